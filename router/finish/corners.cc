#include "router/finish/corners.h"

#include <algorithm>
#include <span>
#include <vector>

#include "router/geometry/bezier.h"

namespace elbow {
namespace {

// More than an arc strays from its flattened points.
constexpr double kArcClearance = 0.5;

bool Touches(const Figure& figure, std::span<const Point> points, double reach) {
  for (size_t i = 0; i + 1 < points.size(); ++i) {
    if (!figure.Clip(points[i], points[i + 1], -reach).empty()) return true;
  }
  return false;
}

}  // namespace

std::string RoundedPathData(const Path& path, Surroundings& surroundings) {
  thread_local std::vector<Obstacle> obstacles;
  const auto fits = [&](const Path& arc, int corner) {
    surroundings.FindObstacles(BoundsOf(arc), obstacles);
    const std::array<Point, 3> square = {arc.front(), path[corner], arc.back()};
    return std::ranges::none_of(obstacles, [&](const Obstacle& obstacle) {
      const Figure& figure = obstacle.shape->figure;
      // Rounding does no harm to a shape that the corner is in already.
      return Touches(figure, arc, kArcClearance) && !Touches(figure, square, -kInLine);
    });
  };
  return PathData(RoundCorners(path, surroundings.options().corner_radius, fits));
}

}  // namespace elbow
