// A lower bound on what it costs to reach the target: the length, the bends that the headings
// force, and the stub, to the best of its doors.

#ifndef ROUTER_SEARCH_ESTIMATE_H_
#define ROUTER_SEARCH_ESTIMATE_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "router/geometry/plane.h"
#include "router/search/doors.h"

namespace elbow {

// By the direction in which a route is heading.
using Estimates = std::array<double, kDirections>;

class Estimator {
 public:
  void Reset(const Doors& goals, double stub, double bend) {
    goals_ = {};
    for (const Door& door : goals) goals_[door.direction] = door;
    stub_ = stub;
    bend_ = bend;
  }

  Estimates From(Point point) const {
    Estimates least = {kInfinity, kInfinity, kInfinity, kInfinity};
// Unrolled, every index is a constant and the estimates stay in registers.
#pragma GCC unroll 4
    for (Direction direction = 0; direction < kDirections; ++direction) {
      if (!goals_[direction]) continue;
      const Door& door = *goals_[direction];
      const Axis axis = AxisOf(direction);
      const double out = SignOf(direction) * (At(point, axis) - door.sill);
      const double across = At(point, Other(axis));
      const double direct = std::abs(out) + std::abs(across - door.middle) + door.price;
      // The last segment is a stub long, or pays more than it would to make it so.
      const double bent = direct + 2 * std::max(stub_ - std::max(out, 0.0), 0.0);
      const bool in_front = out > -kInLine;
      const bool can_rise = in_front && across < door.width.hi + kInLine;
      const bool can_fall = in_front && across > door.width.lo - kInLine;
      const auto lower = [&least](Direction heading, double cost) {
        least[heading] = std::min(least[heading], cost);
      };
      lower(direction, bent + 2 * bend_);
      lower(Reverse(direction), can_rise && can_fall ? direct : bent + (in_front ? 2 : 4) * bend_);
      lower(Toward(Other(axis), true), bent + (can_rise ? 1 : 3) * bend_);
      lower(Toward(Other(axis), false), bent + (can_fall ? 1 : 3) * bend_);
    }
    return least;
  }

  // The same in any direction, counting length alone.
  double Roughly(Point point) const {
    double least = kInfinity;
    for (const std::optional<Door>& door : goals_) {
      if (!door) continue;
      const Point rest = PointOn(AxisOf(door->direction), door->sill, door->middle) - point;
      least = std::min(least, std::abs(rest.x) + std::abs(rest.y) + door->price);
    }
    return least;
  }

 private:
  std::array<std::optional<Door>, kDirections> goals_;
  double stub_ = 0;
  double bend_ = 0;
};

}  // namespace elbow

#endif  // ROUTER_SEARCH_ESTIMATE_H_
