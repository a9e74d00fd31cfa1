// A lower bound on what it costs to reach the target: the length, the bends that the headings
// force, and the stub, to the best of its openings.

#ifndef ROUTER_SEARCH_ESTIMATE_H_
#define ROUTER_SEARCH_ESTIMATE_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "router/geometry/plane.h"
#include "router/search/openings.h"

namespace elbow {

// By the direction in which a route is heading.
using Estimates = std::array<double, kDirections>;

class Estimator {
 public:
  void Reset(const Openings& goals, double stub, double bend) {
    goals_ = {};
    for (const Opening& opening : goals) goals_[opening.direction] = opening;
    stub_ = stub;
    bend_ = bend;
  }

  Estimates From(Point point) const {
    Estimates least = {kInfinity, kInfinity, kInfinity, kInfinity};
// Unrolled, every index is a constant and the estimates stay in registers.
#pragma GCC unroll 4
    for (Direction direction = 0; direction < kDirections; ++direction) {
      if (!goals_[direction]) continue;
      const Opening& opening = *goals_[direction];
      const Axis axis = AxisOf(direction);
      const double out = SignOf(direction) * (At(point, axis) - opening.clear_at);
      const double across = At(point, Other(axis));
      const double direct = std::abs(out) + std::abs(across - opening.middle) + opening.price;
      // The last segment is a stub long, or pays more than it would to make it so.
      const double bent = direct + 2 * std::max(stub_ - std::max(out, 0.0), 0.0);
      const bool in_front = out > -kInLine;
      const bool can_rise = in_front && across < opening.width.hi + kInLine;
      const bool can_fall = in_front && across > opening.width.lo - kInLine;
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
    for (const std::optional<Opening>& opening : goals_) {
      if (!opening) continue;
      const Point rest =
          PointOn(AxisOf(opening->direction), opening->clear_at, opening->middle) - point;
      least = std::min(least, std::abs(rest.x) + std::abs(rest.y) + opening->price);
    }
    return least;
  }

 private:
  std::array<std::optional<Opening>, kDirections> goals_;
  double stub_ = 0;
  double bend_ = 0;
};

}  // namespace elbow

#endif  // ROUTER_SEARCH_ESTIMATE_H_
