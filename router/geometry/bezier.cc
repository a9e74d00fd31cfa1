#include "router/geometry/bezier.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace elbow {
namespace {

// A curve strays from its chord by three quarters of what its control points do, at most.
constexpr double kFlatControls = 0.32;
constexpr int kMostHalvings = 10;
// A smaller arc cannot be seen.
constexpr double kSmallestArm = 0.05;

void Subdivide(const Cubic& c, int halvings, Path& points) {
  if (halvings == kMostHalvings || (DistanceToSegment(c.first, c.from, c.to) < kFlatControls &&
                                    DistanceToSegment(c.second, c.from, c.to) < kFlatControls)) {
    points.push_back(c.to);
    return;
  }
  const auto middle = [](Point a, Point b) { return (a + b) * 0.5; };
  const Point left = middle(c.from, c.first);
  const Point top = middle(c.first, c.second);
  const Point right = middle(c.second, c.to);
  const Point split = middle(middle(left, top), middle(top, right));
  Subdivide({c.from, left, middle(left, top), split}, halvings + 1, points);
  Subdivide({split, middle(top, right), right, c.to}, halvings + 1, points);
}

struct Bending {
  double t;
  Point velocity;
  // The square of two thirds of the radius.
  double size;
};

// `sides` are those of a cubic's control polygon.
Bending BendingAt(const std::array<Point, 3>& sides, double t) {
  const Point early = sides[0] + (sides[1] - sides[0]) * t;
  const Point late = sides[1] + (sides[2] - sides[1]) * t;
  const Point velocity = early + (late - early) * t;
  const double squared = Dot(velocity, velocity);
  const double turn = Cross(early, late);
  if (squared == 0 || turn == 0) return {t, velocity, squared == 0 ? 0 : kInfinity};
  return {t, velocity, squared * squared * squared / (turn * turn)};
}

// Looks closer wherever the curve turns by more than about 20 degrees.
double LeastSizeBetween(const std::array<Point, 3>& sides, const Bending& a, const Bending& b) {
  if (std::abs(Cross(a.velocity, b.velocity)) < 0.35 * Dot(a.velocity, b.velocity))
    return kInfinity;
  if (b.t - a.t < 1.0 / (1 << kMostHalvings)) return 0;
  const Bending middle = BendingAt(sides, (a.t + b.t) / 2);
  return std::min(
      {middle.size, LeastSizeBetween(sides, a, middle), LeastSizeBetween(sides, middle, b)});
}

void AppendNumber(double value, std::string& text) {
  const int64_t thousandths = std::llround(std::abs(value) * 1000);
  if (value < 0 && thousandths != 0) text += '-';
  std::array<char, 24> digits;
  text.append(digits.data(),
              std::to_chars(digits.data(), digits.data() + digits.size(), thousandths / 1000).ptr);
  int64_t rest = thousandths % 1000;
  if (rest != 0) text += '.';
  for (int64_t place = 100; rest != 0; rest %= place, place /= 10) {
    text += static_cast<char>('0' + rest / place);
  }
}

void AppendPoint(char before, Point p, std::string& text) {
  text += before;
  AppendNumber(p.x, text);
  text += ' ';
  AppendNumber(p.y, text);
}

}  // namespace

void Flatten(const Cubic& curve, Path& points) { Subdivide(curve, 0, points); }

double LeastRadius(const Cubic& curve) {
  if (curve.straight()) return kInfinity;
  const std::array sides = {curve.first - curve.from, curve.second - curve.first,
                            curve.to - curve.second};
  constexpr int kSteps = 4;
  Bending before = BendingAt(sides, 0);
  double least = before.size;
  for (int i = 1; i <= kSteps; ++i) {
    const Bending after = BendingAt(sides, static_cast<double>(i) / kSteps);
    least = std::min({least, after.size, LeastSizeBetween(sides, before, after)});
    before = after;
  }
  return 1.5 * std::sqrt(least);
}

double Turning(const Cubic& curve) {
  if (curve.straight()) return 0;
  const Point middle = Unit(curve.to + curve.second - curve.first - curve.from);
  const auto angle = [middle](Point way) {
    // Close to the angle that this chord of the unit circle spans, up to a third of a turn.
    const double chord = Distance(Unit(way), middle);
    return chord + chord * chord * chord / 20;
  };
  return angle(curve.first - curve.from) + angle(curve.to - curve.second);
}

Cubic Arc(Point from, Point corner, Point to) {
  const double half_turn_cosine = Norm(Unit(corner - from) + Unit(to - corner)) / 2;
  const double share = 4.0 / 3 * half_turn_cosine / (1 + half_turn_cosine);
  return {from, from + (corner - from) * share, to + (corner - to) * share, to};
}

Spline RoundCorners(const Path& path, double radius,
                    absl::FunctionRef<bool(const Path&, int)> fits) {
  Spline spline;
  Point reached = path.front();
  const auto line_to = [&](Point p) {
    if (Distance(reached, p) > 1e-6) spline.push_back(Cubic::Line(reached, p));
    reached = p;
  };
  for (int i = 1; i < SegmentCount(path); ++i) {
    const Point in = Unit(path[i] - path[i - 1]);
    const Point out = Unit(path[i + 1] - path[i]);
    const double room =
        std::min(Distance(path[i - 1], path[i]), Distance(path[i], path[i + 1])) / 2;
    double arm = std::min(radius * Norm(in - out) / std::max(Norm(in + out), 1e-9), room);
    for (; arm >= kSmallestArm; arm *= 0.75) {
      const Cubic arc = Arc(path[i] - in * arm, path[i], path[i] + out * arm);
      Path points = {arc.from};
      Flatten(arc, points);
      if (!fits(points, i)) continue;
      line_to(arc.from);
      spline.push_back(arc);
      reached = arc.to;
      break;
    }
    if (arm < kSmallestArm) line_to(path[i]);
  }
  spline.push_back(Cubic::Line(reached, path.back()));
  return spline;
}

std::string PathData(const Spline& spline) {
  std::string text;
  text.reserve(48 * spline.size());
  AppendPoint('M', spline.front().from, text);
  for (const Cubic& piece : spline) {
    if (!piece.straight()) {
      AppendPoint('C', piece.first, text);
      AppendPoint(' ', piece.second, text);
    }
    AppendPoint(piece.straight() ? 'L' : ' ', piece.to, text);
  }
  return text;
}

}  // namespace elbow
