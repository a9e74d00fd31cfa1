#include "router/search/direct.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "router/search/openings.h"

namespace elbow {
namespace {

// A way between two openings, by where it goes through each.
struct Way {
  // No route between these openings costs less.
  double cost = kInfinity;
  int bends = 0;
  std::array<const Opening*, 2> openings{};
  std::array<double, 2> across{};
};

// How far a place along an opening's direction lies in front of it.
double Ahead(const Opening& opening, double along) {
  return SignOf(opening.direction) * (along - opening.clear_at);
}

// Whether some of an opening's width lies in front of another, which is at right angles to it.
bool InFront(const Opening& opening, const Opening& other) {
  return Ahead(other, opening.width.end(Rising(other.direction))) > 0;
}

Way BentWay(const Problem& problem, const Opening& from, const Opening& to) {
  Way way = {from.price + to.price, 2, {&from, &to}, {from.middle, to.middle}};
  if (AxisOf(from.direction) == AxisOf(to.direction)) {
    way.cost += std::abs(to.clear_at - from.clear_at) + std::abs(to.middle - from.middle);
    if (from.direction == to.direction) {
      way.cost += 2 * std::min(problem.Stub(0), problem.Stub(1));
    } else if (Ahead(from, to.clear_at) <= 0) {
      way.bends = 4;
    }
  } else {
    way.cost += std::abs(to.middle - from.clear_at) + std::abs(from.middle - to.clear_at);
    way.bends = InFront(to, from) && InFront(from, to) ? 1 : 3;
  }
  way.cost += way.bends * problem.options.costs.bend;
  return way;
}

// Tries the lines that the grid would have: through either middle, or midway along what is shared.
void TryStraightWays(const Problem& problem, const Opening& from, const Opening& to, Way& best) {
  const Interval shared = SharedWidth(from, to);
  if (from.direction != Reverse(to.direction) || Ahead(from, to.clear_at) <= 0) return;
  for (const double across : {from.middle, to.middle, shared.middle()}) {
    if (!from.width.Common(to.width).Grown(kInLine / 2).Holds(across)) continue;
    const std::optional<Exit> out = ExitAt(problem, 0, from, across);
    const std::optional<Exit> in = ExitAt(problem, 1, to, across);
    if (!out || !in) continue;
    const double cost =
        out->price - out->rebate + in->price - in->rebate + std::abs(in->clear_at - out->clear_at);
    if (cost < best.cost) best = {cost, 0, {&from, &to}, {across, across}};
    if (InLine(from.middle, to.middle)) return;
  }
}

// Whether segment i, from clear point to clear point, pays nothing on account of an obstacle.
bool IsFree(const Problem& problem, const Path& path, int i, const Obstacle& obstacle) {
  const Figure& figure = obstacle.shape->figure;
  const Box box = SegmentBox(path, i);
  const double reach = std::max(
      {obstacle.shape->margin, Influence(problem.options.costs), PinchWidth(problem.options) / 2});
  if (!figure.box().Grown(reach).Meets(box)) return true;
  const Axis axis = RunsAlong(path, i, 0) ? 0 : 1;
  const Interval line = box[Other(axis)];
  if (obstacle.container()) {
    return !obstacle.own && figure.upright() && figure.box()[Other(axis)].Grown(-reach).Holds(line);
  }
  const auto leaves_it = [&](Role role) {
    return problem.connector.ends[role].shape == obstacle.shape && IsEnd(path, i, role);
  };
  const Interval span = figure.Span(axis, line.Grown(kClearance));
  return (leaves_it(0) || leaves_it(1)) && !span.empty() && !span.Meets(box[axis].Grown(-kInLine));
}

std::optional<DraftRoute> Draw(const Problem& problem, const Way& way) {
  const auto& [from, to] = way.openings;
  if (way.bends > 2 || from->direction == to->direction) return std::nullopt;
  std::array<Exit, 2> exits;
  std::array<Point, 2> clear_points;
  for (const Role role : kRoles) {
    const std::optional<Exit> exit = ExitAt(problem, role, *way.openings[role], way.across[role]);
    if (!exit) return std::nullopt;
    exits[role] = *exit;
    clear_points[role] =
        PointOn(AxisOf(way.openings[role]->direction), exit->clear_at, way.across[role]);
  }
  const Axis axis = AxisOf(from->direction);
  Path path = {clear_points[0]};
  if (way.bends == 1) path.push_back(PointOn(axis, to->middle, from->middle));
  if (way.bends == 2) {
    // Spacing will centre the step. Until then it shares the line of others that fan out with it.
    const Role hub = problem.connector.ends[kTarget].forks ? kTarget : kSource;
    const Opening& fork = *way.openings[hub];
    const double step =
        fork.clear_at + SignOf(fork.direction) * std::max(problem.Stub(hub), kShortestSegment);
    path.insert(path.end(), {PointOn(axis, step, from->middle), PointOn(axis, step, to->middle)});
    if (std::abs(to->middle - from->middle) < kShortestSidestep) return std::nullopt;
  }
  path.push_back(clear_points[1]);
  double cost = way.bends * problem.options.costs.bend;
  for (int i = 0; i < SegmentCount(path); ++i) cost += Distance(path[i], path[i + 1]);

  for (const Role role : kRoles) {
    const double run =
        Dot(Neck(path, role) - Tip(path, role), StepOf(way.openings[role]->direction));
    const double wanted = way.bends > 0 ? problem.Stub(role)
                                        : problem.connector.ends[0].gap +
                                              problem.connector.ends[1].gap + kShortestSegment;
    if (run < std::max(wanted, kShortestSegment) - kInLine) return std::nullopt;
    cost += exits[role].price - exits[role].rebate;
  }
  if (cost > way.cost + kInLine) return std::nullopt;
  for (const Obstacle& obstacle : problem.obstacles) {
    for (int i = 0; i < SegmentCount(path); ++i) {
      if (!IsFree(problem, path, i, obstacle)) return std::nullopt;
    }
  }
  At(path.front(), axis) = exits[0].tip;
  At(path.back(), AxisOf(to->direction)) = exits[1].tip;
  return DraftRoute{path, cost, problem.pierce};
}

}  // namespace

std::optional<DraftRoute> DirectRoute(const Problem& problem) {
  if (problem.connector.self_loop() || !problem.vias.empty()) return std::nullopt;
  const std::array openings = {OpeningsOf(problem, 0), OpeningsOf(problem, 1)};
  Way best;
  for (const Opening& from : openings[0]) {
    for (const Opening& to : openings[1]) {
      if (const Way way = BentWay(problem, from, to); way.cost < best.cost) best = way;
      TryStraightWays(problem, from, to, best);
    }
  }
  return Draw(problem, best);
}

}  // namespace elbow
