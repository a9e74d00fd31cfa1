// How two orthogonal paths that run along one line come together and part. This decides which lies
// on which side once they are spaced, and whether they must cross.

#ifndef ROUTER_GEOMETRY_CONTACT_H_
#define ROUTER_GEOMETRY_CONTACT_H_

#include <array>

#include "router/geometry/plane.h"

namespace elbow {

struct Segment {
  const Path* path;
  int index;
};

struct Parting {
  // 1 if the first path must lie at the higher coordinate to part without crossing, -1 if at the
  // lower, and 0 if either will do.
  int side = 0;
  Point at;
  // The corners that they turn together on the way.
  int corners = 0;
  // Whether both paths end there, and if so with which of their ends: 0 is the source.
  bool both_end = false;
  std::array<int, 2> ends{};
};

// Follows two segments on one line in a direction, round any corners that they share.
Parting Follow(Segment first, Segment second, Direction direction);

// Whether the insides of two segments, of any direction, cross.
inline bool Crosses(Point a, Point b, Point c, Point d) {
  const auto straddles = [](Point from, Point to, Point p, Point q) {
    const Point run = to - from;
    const double slack = kInLine * (std::abs(run.x) + std::abs(run.y));
    const Interval sides = Interval::Between(Cross(run, p - from), Cross(run, q - from));
    return sides.lo < -slack && sides.hi > slack;
  };
  return straddles(a, b, c, d) && straddles(c, d, a, b);
}

}  // namespace elbow

#endif  // ROUTER_GEOMETRY_CONTACT_H_
