// Covers a route with small boxes, so that looking up what is near it costs what lies along it,
// and not what lies within its bounds.

#ifndef ROUTER_GEOMETRY_PIECES_H_
#define ROUTER_GEOMETRY_PIECES_H_

#include <algorithm>
#include <cmath>

#include "router/geometry/plane.h"

namespace elbow {

// Calls visit(box, first, last) from source to target, until it returns false. The box holds the
// segments from `first` to `last - 1`, or else one part of a long slanted segment, which then comes
// once for each part.
template <typename Visitor>
void ForEachPiece(const Path& path, Visitor visit) {
  constexpr double kLargestArea = 400 * 400;
  // The parts of a longer segment are larger.
  constexpr double kMostParts = 128;
  for (int first = 0, last = 0; first < SegmentCount(path); first = last) {
    Box box = SegmentBox(path, last++);
    for (; last < SegmentCount(path); ++last) {
      const Box larger = box.Hull(SegmentBox(path, last));
      if (larger.area() > kLargestArea) break;
      box = larger;
    }
    if (box.area() <= kLargestArea) {
      if (!visit(box, first, last)) return;
      continue;
    }
    const double parts = std::min(std::ceil(std::sqrt(box.area() / kLargestArea)), kMostParts);
    const auto at = [&](int part) {
      return path[first] + (path[last] - path[first]) * (part / parts);
    };
    for (int part = 0; part < parts; ++part) {
      if (!visit(Box::Between(at(part), at(part + 1)).Grown(kInLine), first, last)) return;
    }
  }
}

}  // namespace elbow

#endif  // ROUTER_GEOMETRY_PIECES_H_
