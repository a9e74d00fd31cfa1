// Options.line_jumps.

#ifndef ROUTER_FINISH_JUMPS_H_
#define ROUTER_FINISH_JUMPS_H_

#include <vector>

#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// The crossings at which this route hops, from source to target. Of two routes the more level one
// hops, and of two that are equally steep, the one that comes later.
std::vector<Point> FindJumps(const ResolvedConnector& connector, const Path& path,
                             Surroundings& surroundings);

}  // namespace elbow

#endif  // ROUTER_FINISH_JUMPS_H_
