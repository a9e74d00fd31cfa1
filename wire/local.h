#ifndef ELBOW_WIRE_LOCAL_H_
#define ELBOW_WIRE_LOCAL_H_

#include "absl/status/statusor.h"
#include "elbow/v1/router.pb.h"

namespace elbow {

// Routes a scene in this process, with the routes, hash and errors of a server on its default
// limits. The one response holds the summary and every route, in the order of the connectors.
absl::StatusOr<v1::RouteResponse> RouteLocally(const v1::Scene& scene);

}  // namespace elbow

#endif  // ELBOW_WIRE_LOCAL_H_
