#ifndef ELBOW_SERVER_GRPC_REFLECTION_H_
#define ELBOW_SERVER_GRPC_REFLECTION_H_

#include "grpcpp/impl/service_type.h"

namespace elbow {

// Describes the server's services, as v1 and as v1alpha. gRPC 1.51's own has only the latter, and
// keeps threads of its own that compete with the callback threads for every call.
class ReflectionService final : public grpc::Service {
 public:
  ReflectionService();
};

}  // namespace elbow

#endif  // ELBOW_SERVER_GRPC_REFLECTION_H_
