// Places a connector's labels on or beside its route.

#ifndef ROUTER_FINISH_LABELS_H_
#define ROUTER_FINISH_LABELS_H_

#include <vector>

#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// The centre of each label: on the side that it asks for, and as near its position as it can be
// with the least Clutter.
std::vector<Point> PlaceLabels(const ResolvedConnector& connector, const Path& path,
                               Surroundings& surroundings);

}  // namespace elbow

#endif  // ROUTER_FINISH_LABELS_H_
