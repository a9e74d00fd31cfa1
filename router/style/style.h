// Draws a route in its connector's style.

#ifndef ROUTER_STYLE_STYLE_H_
#define ROUTER_STYLE_STYLE_H_

#include <string>

#include "elbow/scene.h"
#include "router/geometry/plane.h"
#include "router/scene/job.h"
#include "router/scene/surroundings.h"

namespace elbow {

// A route's final geometry.
struct Stroke {
  Path points;
  // SVG path data of a curve.
  std::string curve;

  bool operator==(const Stroke&) const = default;
};

// The route of a valid connector in the straight style, which avoids nothing.
Path StraightPath(const Job& job, const Options& options);

// `skeleton` is the spaced orthogonal route of a searched job, from outline to outline. For any
// other valid job it is the fixed route or the straight path.
Stroke DrawInStyle(const Job& job, const Path& skeleton, Surroundings& surroundings);

}  // namespace elbow

#endif  // ROUTER_STYLE_STYLE_H_
