#include "router/search/plain.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "router/search/openings.h"

namespace elbow {
namespace {

// Draws an orthogonal line that never turns straight back.
class Pen {
 public:
  Pen(Point start, Direction heading, double sidestep)
      : path_({start}), heading_(heading), sidestep_(sidestep) {}

  const Path& path() const { return path_; }
  Point at() const { return path_.back(); }
  Direction heading() const { return heading_; }

  void GoTo(Point goal) {
    const Axis axis = AxisOf(heading_);
    if (Dot(goal - at(), StepOf(heading_)) < 0) {
      const double across = At(goal, Other(axis));
      Move(Other(axis), across == At(at(), Other(axis)) ? across + sidestep_ : across);
    }
    Move(axis, At(goal, axis));
    Move(Other(axis), At(goal, Other(axis)));
  }

  // Runs a little way along the line on which the coordinate on `axis` is `line`.
  void Follow(Axis axis, double line, Point goal) {
    const Axis along = Other(axis);
    GoTo(PointOn(axis, line, At(at(), along)));
    const bool rising = AxisOf(heading_) == along ? Rising(heading_) : At(goal - at(), along) >= 0;
    Move(along, At(at(), along) + (rising ? sidestep_ : -sidestep_));
  }

 private:
  void Move(Axis axis, double to) {
    Point next = at();
    if (At(next, axis) == to) return;
    const Direction way = Toward(axis, to > At(next, axis));
    if (way == heading_ && path_.size() > 1) path_.pop_back();
    heading_ = way;
    At(next, axis) = to;
    path_.push_back(next);
  }

  Path path_;
  Direction heading_;
  const double sidestep_;
};

}  // namespace

Path PlainRoute(const Problem& problem) {
  std::array<Point, 2> tips;
  std::array<Point, 2> stub_ends;
  std::array<Direction, 2> ways = {};
  for (const Role role : kRoles) {
    const End& end = problem.connector.ends[role];
    Point goal = problem.connector.ends[Opposite(role)].centre();
    if (!problem.vias.empty()) {
      const Via& via = role == kSource ? problem.vias.front() : problem.vias.back();
      goal = {via.x.value_or(goal.x), via.y.value_or(goal.y)};
    }
    double least = kInfinity;
    for (const Opening& opening : OpeningsOf(problem, role)) {
      const Axis axis = AxisOf(opening.direction);
      const Point clear = PointOn(axis, opening.clear_at, opening.middle);
      const Point stub_end =
          clear + StepOf(opening.direction) * std::max(problem.Stub(role), kShortestSegment);
      const double cost = opening.price + Distance(stub_end, goal);
      if (cost >= least) continue;
      least = cost;
      tips[role] = end.pin.value_or(clear);
      stub_ends[role] = stub_end;
      ways[role] = opening.direction;
    }
  }
  const double sidestep = std::max(problem.options.stub, kShortestSegment);
  Pen pen(tips[kSource], ways[kSource], sidestep);
  pen.GoTo(stub_ends[kSource]);
  for (const Via& via : problem.vias) {
    if (via.x && via.y) {
      pen.GoTo({*via.x, *via.y});
    } else {
      pen.Follow(via.x ? 0 : 1, via.x ? *via.x : *via.y, stub_ends[kTarget]);
    }
  }
  pen.GoTo(stub_ends[kTarget]);
  if (pen.heading() == ways[kTarget]) {
    // It has come up from behind, so it goes past and comes round.
    pen.GoTo(stub_ends[kTarget] + StepOf(ways[kTarget]) * sidestep);
    pen.GoTo(stub_ends[kTarget]);
  }
  pen.GoTo(tips[kTarget]);
  return pen.path();
}

}  // namespace elbow
