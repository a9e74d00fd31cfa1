#include "router/geometry/figure.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "router/geometry/polygon.h"
#include "router/store/heap_bytes.h"

namespace elbow {
namespace {

// The Taylor series of cosine and sine, good to an ulp or two up to an eighth of a turn. Those of
// the C library differ between machines in the last bit, and routes must not.
Point CosineAndSine(double radians) {
  constexpr int kTerms = 10;
  Point sum = {1, 1};
  for (int n = 2 * kTerms; n > 0; n -= 2) {
    sum = {1 - sum.x * radians * radians / (n * (n - 1)),
           1 - sum.y * radians * radians / (n * (n + 1))};
  }
  return {sum.x, sum.y * radians};
}

// Exact for quarter turns, so that a box turned by one is still upright.
Point UnitAt(double degrees) {
  if (degrees == 0) return {1, 0};
  const double turn = std::fmod(degrees, 360);
  const int quarters = static_cast<int>(std::round(turn / 90));
  Point unit = CosineAndSine((turn - 90 * quarters) * std::numbers::pi / 180);
  for (int i = 0; i < (quarters + 4) % 4; ++i) unit = RightOf(unit);
  return unit;
}

Interval SpanOf(std::span<const Point> corners, Axis axis, Interval band) {
  const Axis across = Other(axis);
  Interval span;
  Point a = corners.back();
  for (const Point& b : corners) {
    if (band.Holds(At(b, across))) span = span.Hull({At(b, axis), At(b, axis)});
    for (const double edge : {band.lo, band.hi}) {
      if ((At(a, across) < edge) == (At(b, across) < edge)) continue;
      const double t = (edge - At(a, across)) / (At(b, across) - At(a, across));
      const double along = At(a, axis) + t * (At(b, axis) - At(a, axis));
      span = span.Hull({along, along});
    }
    a = b;
  }
  return span;
}

double DistanceToEdges(std::span<const Point> corners, Point a, Point b) {
  double least = kInfinity;
  Point p = corners.back();
  for (const Point& q : corners) {
    least = std::min({least, DistanceToSegment(q, a, b), DistanceToSegment(a, p, q),
                      DistanceToSegment(b, p, q)});
    p = q;
  }
  return least;
}

}  // namespace

Figure::Figure(const Shape& shape)
    : box_(Box::Between({shape.x, shape.y}, {shape.x + shape.width, shape.y + shape.height})),
      centre_{shape.x + shape.width / 2, shape.y + shape.height / 2},
      pivot_(centre_) {
  const Point unit = UnitAt(shape.rotation);
  right_ = unit * (std::abs(shape.width) / 2);
  down_ = Point{-unit.y, unit.x} * (std::abs(shape.height) / 2);
  const bool flat = shape.width == 0 || shape.height == 0;
  if (flat || shape.outline == Outline::kRectangle) {
    kind_ = unit.x == 0 || unit.y == 0 ? Kind::kUpright : Kind::kRotated;
  } else if (shape.outline == Outline::kPolygon) {
    SetPolygon(shape.polygon);
    return;
  } else {
    kind_ = shape.outline == Outline::kEllipse ? Kind::kEllipse : Kind::kDiamond;
  }
  if (unit.y == 0) return;
  Point reach;
  for (Axis axis : {0, 1}) {
    const double a = std::abs(At(right_, axis));
    const double b = std::abs(At(down_, axis));
    At(reach, axis) = round() ? Norm({a, b}) : kind_ == Kind::kDiamond ? std::max(a, b) : a + b;
  }
  box_ = Box::Between(centre_ - reach, centre_ + reach);
}

void Figure::SetPolygon(std::span<const Point> anchors) {
  std::vector<Point> corners = DistinctCorners(anchors);
  box_ = {};
  for (Point& corner : corners) {
    corner = Place(corner);
    box_ = box_.Hull(Box::Around(corner));
  }
  std::vector<Point> hull = ConvexHull(corners);
  const auto at_box_corner = [this](Point p) {
    return (p.x == box_[0].lo || p.x == box_[0].hi) && (p.y == box_[1].lo || p.y == box_[1].hi);
  };
  // Rounding may leave a tiny polygon with no area.
  if (hull.size() < 3 || (corners.size() == 4 && std::ranges::all_of(corners, at_box_corner))) {
    kind_ = Kind::kUpright;
    centre_ = box_.centre();
    return;
  }
  kind_ = Kind::kPolygon;
  hull_ = std::move(hull);
  if (corners.size() > hull_.size()) notched_ = std::move(corners);
  if (Holds(centre_, kInLine)) return;
  Point sum;
  for (const Point corner : hull_) sum = sum + (corner - pivot_);
  centre_ = pivot_ + sum * (1.0 / static_cast<double>(hull_.size()));
}

size_t Figure::HeapBytes() const { return HeapBytesOf(hull_, notched_); }

Point Figure::Place(Point anchor) const {
  return pivot_ + right_ * (2 * anchor.x - 1) + down_ * (2 * anchor.y - 1);
}

std::span<const Point> Figure::Hull(std::array<Point, 4>& four) const {
  if (kind_ == Kind::kPolygon) return hull_;
  if (kind_ == Kind::kDiamond) {
    four = {centre_ - down_, centre_ + right_, centre_ + down_, centre_ - right_};
  } else if (upright()) {
    const auto& [x, y] = box_.spans;
    four = {{{x.lo, y.lo}, {x.hi, y.lo}, {x.hi, y.hi}, {x.lo, y.hi}}};
  } else {
    four = {Place({0, 0}), Place({1, 0}), Place({1, 1}), Place({0, 1})};
  }
  return four;
}

Figure::Polygon Figure::Corners(int sides) const {
  if (std::array<Point, 4> four; !round()) {
    const std::span<const Point> hull = Hull(four);
    return {hull.begin(), hull.end()};
  }
  const Point turn = UnitAt(360.0 / sides);
  Polygon corners(sides);
  Point unit = {1, 0};
  for (Point& corner : corners) {
    corner = centre_ + right_ * unit.x + down_ * unit.y;
    unit = {unit.x * turn.x - unit.y * turn.y, unit.x * turn.y + unit.y * turn.x};
  }
  return corners;
}

Interval Figure::SlantedSpan(Axis axis, Interval band) const {
  std::array<Point, 4> four;
  return round() ? EllipseSpan(axis, band) : SpanOf(Hull(four), axis, band);
}

Interval Figure::Chord(Axis axis, double across) const {
  return notched_.empty() ? Span(axis, {across, across}) : SpanOf(notched_, axis, {across, across});
}

// The chord at offset s from the centre, as a fraction of the reach across, runs from
// shear * s - waist * sqrt(1 - s * s) to the same with a plus.
Interval Figure::EllipseSpan(Axis axis, Interval band) const {
  const Axis across = Other(axis);
  const Point along_part = {At(right_, axis), At(down_, axis)};
  const Point across_part = {At(right_, across), At(down_, across)};
  const double reach = Norm(across_part);
  if (reach == 0 || Norm(along_part) == 0) return box_[axis];
  const double shear = Dot(along_part, across_part) / reach;
  const double waist = std::abs(Cross(along_part, across_part)) / reach;
  const Interval offsets = {(band.lo - At(centre_, across)) / reach,
                            (band.hi - At(centre_, across)) / reach};
  Interval span;
  for (const bool high : {false, true}) {
    const double sign = high ? 1 : -1;
    const double s = std::clamp(offsets.Clamp(sign * shear / Norm(along_part)), -1.0, 1.0);
    span.end(high) = At(centre_, axis) + shear * s + sign * waist * std::sqrt(1 - s * s);
  }
  return span;
}

Interval Figure::Clip(Point a, Point b, double depth) const {
  if (!box_.Grown(std::max(-2 * depth, 0.0)).Meets(Box::Between(a, b))) return {};
  if (round()) return ClipEllipse(a, b, depth);
  Interval part = {0, 1};
  // Keeps the part where a distance that runs from `from` to `to` is positive.
  const auto keep_positive = [&part](double from, double to) {
    if (from <= 0 && to <= 0) {
      part = {};
    } else if (from < 0) {
      part.lo = std::max(part.lo, from / (from - to));
    } else if (to < 0) {
      part.hi = std::min(part.hi, from / (from - to));
    }
  };
  if (upright()) {
    for (Axis axis : {0, 1}) {
      const Interval core = box_[axis].Grown(-depth);
      keep_positive(At(a, axis) - core.lo, At(b, axis) - core.lo);
      keep_positive(core.hi - At(a, axis), core.hi - At(b, axis));
    }
  } else {
    std::array<Point, 4> four;
    const std::span<const Point> corners = Hull(four);
    Point p = corners.back();
    for (const Point& q : corners) {
      if (part.empty()) return {};
      const double length = Distance(p, q);
      if (length == 0) return {};
      keep_positive(Cross(q - p, a - p) / length - depth, Cross(q - p, b - p) / length - depth);
      p = q;
    }
  }
  return part.lo < part.hi ? part : Interval{};
}

Interval Figure::ClipEllipse(Point a, Point b, double depth) const {
  const Point radii = {Norm(right_), Norm(down_)};
  if (std::min(radii.x, radii.y) <= std::max(depth, 0.0)) return {};
  const auto to_unit_circle = [&](Point v) {
    return Point{Dot(v, right_) / (radii.x * (radii.x - depth)),
                 Dot(v, down_) / (radii.y * (radii.y - depth))};
  };
  const Point start = to_unit_circle(a - centre_);
  const Point run = to_unit_circle(b - a);
  const double squared = Dot(run, run);
  if (squared == 0) return Dot(start, start) < 1 ? Interval{0, 1} : Interval{};
  const double nearest = -Dot(start, run) / squared;
  const Point foot = start + run * nearest;
  if (!(Dot(foot, foot) < 1)) return {};
  const double half = std::sqrt((1 - Dot(foot, foot)) / squared);
  const Interval part = Interval{nearest - half, nearest + half}.Common({0, 1});
  return part.lo < part.hi ? part : Interval{};
}

double Figure::DistanceTo(Point a, Point b) const {
  std::array<Point, 4> four;
  return round() ? DistanceToEdges(Corners(), a, b) : DistanceToEdges(Hull(four), a, b);
}

double Figure::DistanceFrom(Point p) const {
  if (notched_.empty()) return Holds(p, 0) ? 0 : DistanceTo(p, p);
  return Encloses(notched_, p) ? 0 : DistanceToEdges(notched_, p, p);
}

Point ExitPoint(const Figure& figure, Point origin, Point way) {
  if (!figure.notched().empty()) {
    Figure::Polygon turned;
    for (const Point corner : figure.notched())
      turned.push_back({Dot(way, corner - origin), Cross(way, corner - origin)});
    const Interval chord = SpanOf(turned, 0, {0, 0});
    return chord.empty() ? origin : origin + way * chord.hi;
  }
  const Box& box = figure.box();
  const double reach = Distance(origin, figure.centre()) + box[0].length() + box[1].length();
  const Point behind = origin - way * reach;
  const Point ahead = origin + way * reach;
  const Interval inside = figure.Clip(behind, ahead, 0);
  if (inside.empty()) return origin;
  Point exit = origin + way * (reach * (2 * inside.hi - 1));
  if (figure.upright()) {
    // Rounding would leave it a hair off the side.
    for (const Axis axis : {0, 1}) {
      const double side = box[axis].end(At(way, axis) > 0);
      if (std::abs(At(exit, axis) - side) < 1e-6) At(exit, axis) = side;
    }
  }
  return exit;
}

}  // namespace elbow
