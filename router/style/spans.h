// The part of a curve between two points that it passes in given directions.
//
// A span is one cubic where that turns gently enough. Otherwise it is a line with one or two
// corners, each replaced by an arc of an ellipse:
//
//     cubic         .--- b      corner         b      bow        .-- b
//                  /                           |                 |
//         a ---'                    a -------'               a --'

#ifndef ROUTER_STYLE_SPANS_H_
#define ROUTER_STYLE_SPANS_H_

#include "absl/container/inlined_vector.h"
#include "router/geometry/bezier.h"
#include "router/geometry/plane.h"

namespace elbow {

// A point that a curve passes, with its direction there at unit length.
struct Knot {
  Point at;
  Point way;
  // An end or a waypoint, which can be neither moved nor dropped.
  bool required = false;
};

struct SpanShape {
  Spline pieces;
  // In units of length: how much worse it looks than a gentle, even curve.
  double blemish = 0;
};

class SpanShaper {
 public:
  explicit SpanShaper(double smoothness);

  // The shape to take where nothing is in the way. An S is steepest about
  // `step` of the way forward.
  SpanShape Natural(const Knot& a, const Knot& b, double step = 0.5) const;

  // Shapes that swing less or more, or turn sooner or later. The least blemished come first.
  using Shapes = absl::InlinedVector<SpanShape, 14>;
  Shapes Others(const Knot& a, const Knot& b) const;

  // A turn of a smaller radius is a blemish.
  double easy_radius() const { return easy_radius_; }
  double Blemish(const Spline& pieces) const;

 private:
  SpanShape Rated(Spline pieces, double extra) const;
  std::array<double, 2> Handles(const Knot& a, const Knot& b, double scale) const;
  Spline Bow(const Knot& a, const Knot& b, std::array<double, 2> arms) const;
  // Appends the rounded line from `from` by `corner` to `to`, with no arm over `longest`.
  void AddCorner(Point from, Point corner, Point to, double longest, Spline& pieces) const;

  double sweep_;
  double easy_radius_;
};

}  // namespace elbow

#endif  // ROUTER_STYLE_SPANS_H_
