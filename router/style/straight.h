// The straight style: from outline to outline through any waypoints, avoiding nothing.

#ifndef ROUTER_STYLE_STRAIGHT_H_
#define ROUTER_STYLE_STRAIGHT_H_

#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// Moves `alone`, the connector's StraightPath, apart from straight connectors between the same
// shapes, or onto the port of its trunk.
Path SpreadStraight(const ResolvedConnector& connector, const Path& alone,
                    Surroundings& surroundings);

}  // namespace elbow

#endif  // ROUTER_STYLE_STRAIGHT_H_
