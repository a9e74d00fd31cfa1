// Whether a route runs into itself, or back on itself.

#ifndef ROUTER_STYLE_LOOPS_H_
#define ROUTER_STYLE_LOOPS_H_

#include <span>

#include "router/geometry/plane.h"

namespace elbow {

// Whether two lines cross, or one has a bend or an end on the other.
bool Touch(std::span<const Point> a, std::span<const Point> b);

// The same for any two segments of a line that are not next to each other.
bool CrossesItself(const Path& path);

// How often a line turns round and goes back along an axis.
int CountReversals(const Path& path, Axis axis);

}  // namespace elbow

#endif  // ROUTER_STYLE_LOOPS_H_
