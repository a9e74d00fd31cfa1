// The way that another route, which is still a skeleton, will most likely take in its style.

#ifndef ROUTER_STYLE_FORECAST_H_
#define ROUTER_STYLE_FORECAST_H_

#include <optional>
#include <vector>

#include "router/geometry/plane.h"
#include "router/scene/surroundings.h"

namespace elbow {

// Its line or its curve in the open. None if it is sure to bend, or one of `obstacles` is in the
// way.
std::optional<Path> OpenCourse(const Rival& rival, const std::vector<Obstacle>& obstacles,
                               const Options& options);

// The curve that keeps to its skeleton, as those of a fan do where they have no room to spread.
Path CloseCourse(const Rival& rival, const Options& options);

}  // namespace elbow

#endif  // ROUTER_STYLE_FORECAST_H_
