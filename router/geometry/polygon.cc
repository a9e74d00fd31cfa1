#include "router/geometry/polygon.h"

#include <algorithm>
#include <cstddef>
#include <tuple>

namespace elbow {
namespace {

// Whether c and d lie strictly to one side of the line through a and b.
bool ToOneSide(Point a, Point b, Point c, Point d) {
  const double first = Cross(b - a, c - a);
  const double second = Cross(b - a, d - a);
  return (first > 0 && second > 0) || (first < 0 && second < 0);
}

bool Touch(Point a, Point b, Point c, Point d) {
  return Box::Between(a, b).Meets(Box::Between(c, d)) && !ToOneSide(a, b, c, d) &&
         !ToOneSide(c, d, a, b);
}

}  // namespace

std::vector<Point> DistinctCorners(std::span<const Point> corners) {
  std::vector<Point> distinct(corners.begin(), corners.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  if (distinct.size() > 1 && distinct.front() == distinct.back()) distinct.pop_back();
  return distinct;
}

bool IsSimple(std::span<const Point> corners) {
  const size_t count = corners.size();
  if (count < 3) return false;
  const auto after = [&](size_t i) { return corners[i + 1 < count ? i + 1 : 0]; };
  for (size_t i = 0; i < count; ++i) {
    const Point in = corners[i] - corners[(i + count - 1) % count];
    const Point out = after(i) - corners[i];
    if (Cross(in, out) == 0 && Dot(in, out) < 0) return false;
    for (size_t j = i + 2; j < (i == 0 ? count - 1 : count); ++j) {
      if (Touch(corners[i], after(i), corners[j], after(j))) return false;
    }
  }
  return true;
}

std::vector<Point> ConvexHull(std::vector<Point> points) {
  std::ranges::sort(points,
                    [](Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
  std::vector<Point> hull;
  for (int half = 0; half < 2; ++half) {
    const size_t first = hull.size();
    for (const Point p : points) {
      while (hull.size() >= first + 2 && Cross(hull.back() - hull.end()[-2], p - hull.back()) <= 0)
        hull.pop_back();
      hull.push_back(p);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

bool Encloses(std::span<const Point> corners, Point p) {
  bool inside = false;
  Point a = corners.back();
  for (const Point b : corners) {
    if ((a.y < p.y) != (b.y < p.y) && (Cross(b - a, p - a) > 0) == (a.y < b.y)) inside = !inside;
    a = b;
  }
  return inside;
}

}  // namespace elbow
