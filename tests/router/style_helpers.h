// What the tests of styles, labels and jumps share.

#ifndef TESTS_ROUTER_STYLE_HELPERS_H_
#define TESTS_ROUTER_STYLE_HELPERS_H_

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "tests/router/test_scene.h"

namespace elbow::test {

inline Connector& Fixed(TestScene& scene, const Polyline& line) {
  Connector& connector = scene.Join(Endpoint{}, Endpoint{});
  connector.fixed_route = line;
  return connector;
}

inline Shape BoxOf(const Label& label, Point centre) {
  return {"", centre.x - label.width / 2, centre.y - label.height / 2, label.width, label.height};
}

inline bool Overlap(const Shape& a, const Shape& b) {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height &&
         b.y <= a.y + a.height;
}

// The least radius of a path's turns, from points along it. Tiny at a corner.
inline double LeastRadiusOf(const std::string& path) {
  const Polyline line = Trace(ParsePath(path));
  const std::vector<double> turns = TurnsOf(line);
  double least = INFINITY;
  for (size_t i = 0; i < turns.size(); ++i) {
    const double radians = std::abs(turns[i]) * std::numbers::pi / 180;
    least = std::min(least, radians > 0.6 ? 0 : Apart(line[i], line[i + 2]) / 2 / radians);
  }
  return least;
}

inline bool CrossesItself(const Polyline& line) {
  for (size_t i = 1; i + 2 < line.size(); ++i) {
    const Polyline rest(line.begin() + static_cast<int>(i) + 1, line.end());
    if (!CrossingsOf({line[i - 1], line[i]}, rest).empty()) return true;
  }
  return false;
}

// Whether a line, having parted from another that starts with it, closes up with it again.
inline bool ClosesUp(const Polyline& line, const Polyline& other) {
  double widest = 0;
  for (size_t i = 1; i < line.size(); ++i) {
    const int steps = 1 + static_cast<int>(Apart(line[i - 1], line[i]));
    for (int step = 1; step <= steps; ++step) {
      const double t = static_cast<double>(step) / steps;
      const double apart = DistanceTo(
          other, {std::lerp(line[i - 1].x, line[i].x, t), std::lerp(line[i - 1].y, line[i].y, t)});
      widest = std::max(widest, apart);
      if (widest > 2 && apart < std::min(4.0, widest / 4)) return true;
    }
  }
  return false;
}

}  // namespace elbow::test

#endif  // TESTS_ROUTER_STYLE_HELPERS_H_
