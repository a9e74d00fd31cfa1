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
  // From 0 at `from` to 1 at `to`.
  Point At(double t) const {
    const double u = 1 - t;
    return from + (first - from) * (3 * u * u * t) + (second - from) * (3 * u * t * t) +
           (to - from) * (t * t * t);
  }

  Point from;
  Point first;
  Point second;
  Point to;
};

// Each piece starts where the one before it ends.
using Spline = absl::InlinedVector<Cubic, 4>;

// Appends points, all but `curve.from`, that follow the curve to within a quarter of a unit.
void Flatten(const Cubic& curve, Path& points);

// The least radius of curvature: infinite for a line, and zero at a cusp. It is good to a tenth
// where the curve turns tightly, and may be too large where it is gentle.
double LeastRadius(const Cubic& curve);

// About how far it turns in all, left and right, in radians.
double Turning(const Cubic& curve);

// The arc of an ellipse that rounds a corner from `from` to `to`. It is circular if they are
// equally far from the corner.
Cubic Arc(Point from, Point corner, Point to);

// Replaces each corner by a circular arc, which takes half of either segment at most. An arc
// shrinks from `radius` until `fits` accepts its flattened points and the index of its corner.
Spline RoundCorners(const Path& path, double radius,
                    absl::FunctionRef<bool(const Path&, int)> fits);

// Absolute M, L and C commands, to a thousandth of a unit.
std::string PathData(const Spline& spline);

}  // namespace elbow

#endif  // ROUTER_GEOMETRY_BEZIER_H_
