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

// The arc that starts `arm` before a corner and ends as far after it.
Cubic Arc(Point corner, Point in, Point out, double arm) {
  const double half_turn_cosine = Norm(in + out) / 2;
  const double rest = arm * (1 - 4.0 / 3 * half_turn_cosine / (1 + half_turn_cosine));
  return {corner - in * arm, corner - in * rest, corner + out * rest, corner + out * arm};
}

void AppendNumber(double value, std::string& text) {
  const int64_t thousandths = std::llround(std::abs(value) * 1000);
  if (value < 0 && thousandths != 0) text += '-';
  std::array<char, 24> digits;
  text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), thousandths / 1000).ptr);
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
      const Cubic arc = Arc(path[i], in, out, arm);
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
