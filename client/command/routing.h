// Routes a scene, in this process or on a server.

#ifndef ELBOW_CLIENT_COMMAND_ROUTING_H_
#define ELBOW_CLIENT_COMMAND_ROUTING_H_

#include "absl/status/statusor.h"
#include "client/command/arguments.h"
#include "elbow/v1/router.pb.h"

namespace elbow::command {

// The routes come in the order of the scene's connectors.
absl::StatusOr<v1::RouteResponse> RouteScene(const v1::Scene& scene, const ServerArguments& server);

}  // namespace elbow::command

#endif  // ELBOW_CLIENT_COMMAND_ROUTING_H_
