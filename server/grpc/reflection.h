#ifndef ELBOW_SERVER_GRPC_REFLECTION_H_
#define ELBOW_SERVER_GRPC_REFLECTION_H_

#include <memory>

#include "server/grpc/stream.h"

namespace elbow {

// Their messages are the same. gRPC 1.51's own service has only the second.
inline constexpr char kReflectionMethod[] =
    "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo";
inline constexpr char kAlphaReflectionMethod[] =
    "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";

// Describes the server's services.
std::shared_ptr<Reactor> ServeReflection(Stream& stream);

}  // namespace elbow

#endif  // ELBOW_SERVER_GRPC_REFLECTION_H_
