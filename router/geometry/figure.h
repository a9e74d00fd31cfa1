// A shape after rotation. As an obstacle it is convex: a polygon is taken by its hull. Chord,
// DistanceFrom and ExitPoint, which place ends, follow the true outline.

#ifndef ROUTER_GEOMETRY_FIGURE_H_
#define ROUTER_GEOMETRY_FIGURE_H_

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "elbow/scene.h"
#include "router/geometry/plane.h"

namespace elbow {

class Figure {
 public:
  using Polygon = absl::InlinedVector<Point, 4>;
  static constexpr int kFineSides = 128;

  explicit Figure(const Shape& shape);

  const Box& box() const { return box_; }
  // That of the shape's box, unless a polygon leaves it outside the hull.
  Point centre() const { return centre_; }
  // Whether the outline is the box.
  bool upright() const { return kind_ == Kind::kUpright; }
  bool round() const { return kind_ == Kind::kEllipse; }

  // The point at an anchor: (0, 0) to (1, 1) span the box before rotation.
  Point Place(Point anchor) const;

  // How far the figure reaches along `axis` within a band of the other axis. May be empty.
  Interval Span(Axis axis, Interval band) const {
    if (!box_[Other(axis)].Meets(band)) return {};
    return upright() ? box_[axis] : SlantedSpan(axis, band);
  }

  // Where a line along `axis` first meets the true outline, and where it last does. May be empty.
  Interval Chord(Axis axis, double across) const;

  // The part of segment ab, from 0 at a to 1 at b, that is more than `depth` inside. May be empty.
  // A negative depth grows the figure.
  Interval Clip(Point a, Point b, double depth) const;
  bool Holds(Point p, double depth) const { return !Clip(p, p, depth).empty(); }

  // The distance from the outline to a segment that does not cross it.
  double DistanceTo(Point a, Point b) const;

  // The distance from a point to the true outline, or zero inside it.
  double DistanceFrom(Point p) const;

  // Clockwise on screen. An ellipse gives `sides` points on its outline.
  Polygon Corners(int sides = kFineSides) const;

  // The corners of a polygon that has a notch. Empty for any other figure.
  std::span<const Point> notched() const { return notched_; }

  size_t HeapBytes() const;

 private:
  enum class Kind : uint8_t { kUpright, kRotated, kDiamond, kEllipse, kPolygon };

  void SetPolygon(std::span<const Point> anchors);
  // The corners of a figure that is not round, which are put in `four` unless it is a polygon.
  std::span<const Point> Hull(std::array<Point, 4>& four) const;
  Interval SlantedSpan(Axis axis, Interval band) const;
  Interval EllipseSpan(Axis axis, Interval band) const;
  Interval ClipEllipse(Point a, Point b, double depth) const;

  Box box_;
  Point centre_;
  // The centre of the shape's box.
  Point pivot_;
  // From the centre to the middles of what were the right and bottom sides before rotation.
  Point right_;
  Point down_;
  Kind kind_;
  std::vector<Point> hull_;
  std::vector<Point> notched_;
};

// Where the line through `origin` last leaves the figure, going along the unit vector `way`. Where
// it misses, `origin`.
Point ExitPoint(const Figure& figure, Point origin, Point way);

}  // namespace elbow

#endif  // ROUTER_GEOMETRY_FIGURE_H_
