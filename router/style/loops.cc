#include "router/style/loops.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "router/geometry/crossing.h"

namespace elbow {
namespace {

bool SegmentsTouch(Point a, Point b, Point c, Point d) {
  if (!Box::Between(a, b).Meets(Box::Between(c, d))) return false;
  constexpr Interval kWhole = {-1e-9, 1 + 1e-9};
  const auto shares = MeetingShares(a, b, c, d);
  return shares && kWhole.Holds((*shares)[0]) && kWhole.Holds((*shares)[1]);
}

}  // namespace

bool Touch(std::span<const Point> a, std::span<const Point> b) {
  for (size_t i = 0; i + 1 < a.size(); ++i) {
    for (size_t j = 0; j + 1 < b.size(); ++j) {
      if (SegmentsTouch(a[i], a[i + 1], b[j], b[j + 1])) return true;
    }
  }
  return false;
}

bool CrossesItself(const Path& path) {
  // Segments are compared a group at a time, since most groups are far apart.
  constexpr int kGroup = 16;
  const int count = SegmentCount(path);
  if (count < 3) return false;
  absl::InlinedVector<Box, 8> groups((count + kGroup - 1) / kGroup);
  for (int i = 0; i < count; ++i) groups[i / kGroup] = groups[i / kGroup].Hull(SegmentBox(path, i));
  for (int i = 0; i < count; ++i) {
    const Box box = SegmentBox(path, i);
    for (int j = i + 2; j < count; ++j) {
      if (!groups[j / kGroup].Meets(box)) {
        j += kGroup - 1 - j % kGroup;
      } else if (SegmentsTouch(path[i], path[i + 1], path[j], path[j + 1])) {
        return true;
      }
    }
  }
  return false;
}

int CountReversals(const Path& path, Axis axis) {
  // A smaller retreat does not show.
  constexpr double kLeastRetreat = 2;
  int reversals = 0;
  double sign = 0;
  double furthest = At(path.front(), axis);
  for (const Point p : path) {
    const double step = At(p, axis) - furthest;
    if (step * sign <= 0) {
      if (std::abs(step) < kLeastRetreat) continue;
      if (sign != 0) ++reversals;
      sign = std::copysign(1.0, step);
    }
    furthest = At(p, axis);
  }
  return reversals;
}

}  // namespace elbow
