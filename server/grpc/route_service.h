#ifndef ELBOW_SERVER_GRPC_ROUTE_SERVICE_H_
#define ELBOW_SERVER_GRPC_ROUTE_SERVICE_H_

#include "grpcpp/impl/service_type.h"
#include "server/call/service.h"

namespace elbow {

// Turns each gRPC call of Route into a Call.
class RouteService final : public grpc::Service {
 public:
  explicit RouteService(elbow::Service& service);
};

}  // namespace elbow

#endif  // ELBOW_SERVER_GRPC_ROUTE_SERVICE_H_
