// Options.corner_radius.

#ifndef ROUTER_FINISH_CORNERS_H_
#define ROUTER_FINISH_CORNERS_H_

#include <string>

#include "router/geometry/plane.h"
#include "router/scene/surroundings.h"

namespace elbow {

// SVG path data with the corners rounded, each as far as its segments and the shapes allow.
std::string RoundedPathData(const Path& path, Surroundings& surroundings);

}  // namespace elbow

#endif  // ROUTER_FINISH_CORNERS_H_
