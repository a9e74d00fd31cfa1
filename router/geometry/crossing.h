// Where segments meet each other, and boxes.

#ifndef ROUTER_GEOMETRY_CROSSING_H_
#define ROUTER_GEOMETRY_CROSSING_H_

#include <array>
#include <cmath>
#include <optional>

#include "router/geometry/plane.h"

namespace elbow {

// Where the lines through ab and cd meet, as a share of each segment: 0 at its first point and 1 at
// its second. None if they are parallel. Swapping the segments swaps the shares exactly. A share's
// relative error is a few ulps over the sine of the angle between the lines.
inline std::optional<std::array<double, 2>> MeetingShares(Point a, Point b, Point c, Point d) {
  const double area = Cross(b - a, d - c);
  if (area == 0) return std::nullopt;
  return {{Cross(c - a, d - c) / area, Cross(c - a, b - a) / area}};
}

// Whether the point at a share of segment ab is further than kInLine from both its ends.
inline bool WellInside(double share, Point a, Point b) {
  const double slack = kInLine / Distance(a, b);
  return share > slack && share < 1 - slack;
}

// Whether two segments, of any direction, cross away from their ends.
inline bool Crosses(Point a, Point b, Point c, Point d) {
  const auto shares = MeetingShares(a, b, c, d);
  return shares && WellInside((*shares)[0], a, b) && WellInside((*shares)[1], c, d);
}

// Whether the whole line through a and b meets a box.
inline bool LineMeets(Point a, Point b, const Box& box) {
  const Point run = b - a;
  return 2 * std::abs(Cross(run, box.centre() - a)) <=
         std::abs(run.x) * box[1].length() + std::abs(run.y) * box[0].length();
}

inline bool SegmentMeets(Point a, Point b, const Box& box) {
  return Box::Between(a, b).Meets(box) && LineMeets(a, b, box);
}

}  // namespace elbow

#endif  // ROUTER_GEOMETRY_CROSSING_H_
