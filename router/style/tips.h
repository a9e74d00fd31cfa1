// The first and last points of a route.

#ifndef ROUTER_STYLE_TIPS_H_
#define ROUTER_STYLE_TIPS_H_

#include "router/geometry/figure.h"
#include "router/geometry/plane.h"
#include "router/scene/job.h"

namespace elbow {

// The point `index` places from the source (side 0) or from the target (side 1).
inline Point& FromEnd(Path& path, int side, size_t index) {
  return path[side == 0 ? index : path.size() - 1 - index];
}
inline Point FromEnd(const Path& path, int side, size_t index) {
  return path[side == 0 ? index : path.size() - 1 - index];
}

// The direction of `v` at unit length. Zero has none, and stays zero.
inline Point Unit(Point v) {
  const double length = Norm(v);
  return length > 0 ? Point{v.x / length, v.y / length} : Point{};
}

// A quarter turn clockwise, on screen.
inline Point RightOf(Point v) { return {-v.y, v.x}; }

// Where the line through `origin` last leaves the figure, going along the unit vector `way`. Where
// it misses, `origin`.
Point ExitPoint(const Figure& figure, Point origin, Point way);

// Puts the tips of an orthogonal route exactly on their pins, and keeps it orthogonal.
void SnapToPins(const Job& job, Path& path);

// How much of the first and of the last segment the ends' gaps take. Some of each always remains.
std::array<double, 2> GapLengths(const Job& job, const Path& path);

// Shortens the route by its ends' gaps.
void TrimGaps(const Job& job, Path& path);

}  // namespace elbow

#endif  // ROUTER_STYLE_TIPS_H_
