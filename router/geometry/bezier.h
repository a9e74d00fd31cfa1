// Cubic Bézier curves: flattening, rounded corners and SVG path data.

#ifndef ROUTER_GEOMETRY_BEZIER_H_
#define ROUTER_GEOMETRY_BEZIER_H_

#include <string>

#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "router/geometry/plane.h"

namespace elbow {

struct Cubic {
  static Cubic Line(Point from, Point to) { return {from, from, to, to}; }

  bool straight() const { return first == from && second == to; }

  Point from;
  Point first;
  Point second;
  Point to;
};

// Each piece starts where the one before it ends.
using Spline = absl::InlinedVector<Cubic, 4>;

// Appends points, all but `curve.from`, that follow the curve to within a quarter of a unit.
void Flatten(const Cubic& curve, Path& points);

// Replaces each corner by a circular arc, which takes half of either segment at most. An arc
// shrinks from `radius` until `fits` accepts its flattened points and the index of its corner.
Spline RoundCorners(const Path& path, double radius,
                    absl::FunctionRef<bool(const Path&, int)> fits);

// Absolute M, L and C commands, to a thousandth of a unit.
std::string PathData(const Spline& spline);

}  // namespace elbow

#endif  // ROUTER_GEOMETRY_BEZIER_H_
