#ifndef ELBOW_SERVER_GRPC_ROUTE_SERVICE_H_
#define ELBOW_SERVER_GRPC_ROUTE_SERVICE_H_

#include <memory>

#include "server/call/service.h"
#include "server/grpc/stream.h"

namespace elbow {

// Turns the stream into a Call, which is authenticated, admitted and timed before its request is
// read.
std::shared_ptr<Reactor> ServeRoute(Service& service, Stream& stream);

}  // namespace elbow

#endif  // ELBOW_SERVER_GRPC_ROUTE_SERVICE_H_
