// Places a connector's labels on its route.

#ifndef ROUTER_FINISH_LABELS_H_
#define ROUTER_FINISH_LABELS_H_

#include <vector>

#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// The centre of each label: as near its position as it can be while clear of shapes, of labels and
// of other routes, in that order of importance.
std::vector<Point> PlaceLabels(const ResolvedConnector& connector, const Path& path,
                               Surroundings& surroundings);

}  // namespace elbow

#endif  // ROUTER_FINISH_LABELS_H_
