#ifndef ROUTER_SEARCH_OBSTACLES_H_
#define ROUTER_SEARCH_OBSTACLES_H_

#include <cstddef>
#include <vector>

#include "router/geometry/region.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// Finds the obstacles that bear on a route within a region. Unless it may pass through shapes, that
// leaves out those that lie well inside another. Returns the count with them.
size_t FindObstaclesInReach(const ResolvedConnector& connector, const Region& region,
                            Surroundings& surroundings, std::vector<Obstacle>& found);

}  // namespace elbow

#endif  // ROUTER_SEARCH_OBSTACLES_H_
