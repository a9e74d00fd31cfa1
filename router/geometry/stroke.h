#ifndef ROUTER_GEOMETRY_STROKE_H_
#define ROUTER_GEOMETRY_STROKE_H_

#include <string>

#include "router/geometry/plane.h"

namespace elbow {

// A route's final geometry.
struct Stroke {
  Path points;
  // SVG path data of a curve.
  std::string curve;

  bool operator==(const Stroke&) const = default;
};

}  // namespace elbow

#endif  // ROUTER_GEOMETRY_STROKE_H_
