// A window cut into equal tiles, so that what lies in it can be looked up as lines come to it.

#ifndef ROUTER_STYLE_TILING_H_
#define ROUTER_STYLE_TILING_H_

#include <algorithm>
#include <array>
#include <cmath>

#include "router/geometry/plane.h"

namespace elbow {

class Tiling {
 public:
  Tiling() = default;
  explicit Tiling(const Box& window) : window_(window) {
    for (const Axis axis : {0, 1}) {
      const double length = window[axis].length();
      counts_[axis] = static_cast<int>(std::clamp(std::round(length / kSide), 1.0, kMostAcross));
      sides_[axis] = length / counts_[axis];
    }
  }

  const Box& window() const { return window_; }
  int count() const { return counts_[0] * counts_[1]; }
  int TileAt(Point p) const { return Index(0, p.x) + counts_[0] * Index(1, p.y); }
  Box BoxOf(int tile) const { return {{Band(0, tile % counts_[0]), Band(1, tile / counts_[0])}}; }

  // Calls `visit` with each tile that the segment meets, from a to b. Stops, and returns false,
  // once that returns false.
  template <typename Visitor>
  bool Walk(Point a, Point b, Visitor visit) const {
    const Axis along = AxisOf(NearestDirection(b - a));
    const Axis across = Other(along);
    const int first = Index(along, At(a, along));
    const int last = Index(along, At(b, along));
    const double slope = first == last ? 0 : At(b - a, across) / At(b - a, along);
    for (int i = first;; i += first < last ? 1 : -1) {
      Interval span = Interval::Between(At(a, across), At(b, across));
      if (first != last) {
        const Interval band = Band(along, i).Common(Box::Between(a, b)[along]);
        span = Interval::Between(At(a, across) + slope * (band.lo - At(a, along)),
                                 At(a, across) + slope * (band.hi - At(a, along)));
      }
      for (int j = Index(across, span.lo); j <= Index(across, span.hi); ++j) {
        if (!visit(along == 0 ? i + counts_[0] * j : j + counts_[0] * i)) return false;
      }
      if (i == last) return true;
    }
  }

 private:
  // Most routes then need one tile.
  static constexpr double kSide = 600;
  // The tiles of a larger window are larger.
  static constexpr double kMostAcross = 96;

  int Index(Axis axis, double coordinate) const {
    const double place = (coordinate - window_[axis].lo) / sides_[axis];
    return static_cast<int>(std::clamp(place, 0.0, counts_[axis] - 1.0));
  }
  Interval Band(Axis axis, int index) const {
    return {window_[axis].lo + sides_[axis] * index, window_[axis].lo + sides_[axis] * (index + 1)};
  }

  Box window_;
  std::array<int, 2> counts_ = {};
  std::array<double, 2> sides_ = {};
};

}  // namespace elbow

#endif  // ROUTER_STYLE_TILING_H_
