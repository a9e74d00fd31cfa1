// What the tests of edits share.

#ifndef TESTS_ROUTER_DRAWINGS_H_
#define TESTS_ROUTER_DRAWINGS_H_

#include "elbow/router.h"
#include "tests/server/scene_model.h"

namespace elbow::test {

inline RouteMap RoutesOf(const Drawing& drawing) {
  RouteMap routes;
  for (const Route* route : drawing.routes()) routes[route->connector] = *route;
  return routes;
}

inline Drawing Draw(const Edit& scene, const RunOptions& run = {}) {
  return Drawing().Apply(scene, run).value().drawing;
}

}  // namespace elbow::test

#endif  // TESTS_ROUTER_DRAWINGS_H_
