// Tells whether a route is clear of the shapes, close to one or through one.

#ifndef ROUTER_FINISH_OUTCOME_H_
#define ROUTER_FINISH_OUTCOME_H_

#include <vector>

#include "elbow/scene.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// Sets `route.outcome` and `route.problem`.
void SetOutcome(const ResolvedConnector& connector, const Path& path, Surroundings& surroundings,
                Route& route);

// A stretch of one segment inside a shape that the route should avoid.
struct Trespass {
  int segment;
  const ResolvedShape* shape;
  double length;
};

// From source to target.
std::vector<Trespass> TrespassesOf(const ResolvedConnector& connector, const Path& path,
                                   Surroundings& surroundings);

}  // namespace elbow

#endif  // ROUTER_FINISH_OUTCOME_H_
