#include "router/style/octilinear.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "router/style/diagonals.h"
#include "router/style/ports.h"
#include "router/style/siblings.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

constexpr double kHalfRoot = std::numbers::sqrt2 / 2;
constexpr std::array<Point, 8> kCompass = {{{1, 0},
                                            {kHalfRoot, kHalfRoot},
                                            {0, 1},
                                            {-kHalfRoot, kHalfRoot},
                                            {-1, 0},
                                            {-kHalfRoot, -kHalfRoot},
                                            {0, -1},
                                            {kHalfRoot, -kHalfRoot}}};
// What an end pays to leave the skeleton's port: tips and spread ports come first.
constexpr double kMovingCost = 15;

bool IsDiagonal(Point way) { return way.x != 0 && way.y != 0; }

// Whether a line may turn from one direction to another: by a right angle at most.
bool MayTurn(Point from, Point to) { return Dot(from, to) > -0.1; }

// The ports of an end besides the skeleton's. A route leaves an outline squarely, so only a shape
// with slanted sides has diagonal ones.
Ports OtherPorts(const End& end, Point tip, double stub) {
  Ports ports;
  if (IsLoose(end)) {
    for (const Point way : kCompass) ports.push_back({.at = tip, .normal = way, .stub = stub});
  } else if (Roams(end) && !end.body->figure.upright()) {
    const Figure& figure = end.body->figure;
    for (const Point way : kCompass) {
      const Point at = ExitPoint(figure, figure.centre(), way);
      ports.push_back({.at = at,
                       .normal = way,
                       .cost = IsDiagonal(way) ? 2 * kMovingCost : kMovingCost,
                       .stub = stub + end.gap});
    }
  }
  return ports;
}

// The line of one or two segments from port to port that turns by 45 degrees at most, if any.
Path Join(const Port& from, const Port& to, double grid) {
  const Point run = to.at - from.at;
  const Point last_way = to.normal * -1;
  if (from.normal == last_way) {
    const bool in_line = std::abs(Cross(run, last_way)) < kInLine / 2 &&
                         Dot(run, last_way) >= std::max({from.stub, to.stub, kShortestSegment});
    return in_line ? Path{from.at, to.at} : Path{};
  }
  if (Dot(from.normal, last_way) < 0.5) return {};
  const double sine = Cross(from.normal, last_way);
  const double first = Cross(run, last_way) / sine;
  const double second = Cross(from.normal, run) / sine;
  if (first < std::max(from.stub, kShortestSegment) ||
      second < std::max(to.stub, kShortestSegment)) {
    return {};
  }
  // From the level segment, which then stays exactly level.
  const Point bend =
      IsDiagonal(from.normal) ? to.at + to.normal * second : from.at + from.normal * first;
  if (!OnGrid(bend.x, grid) || !OnGrid(bend.y, grid)) return {};
  return {from.at, bend, to.at};
}

class LegDrawer {
 public:
  // `around` holds the directions in which the route reaches the leg and goes on from it, or zero.
  LegDrawer(const Leg& leg, std::array<Point, 2> around, Terrain& terrain)
      : leg_(leg), around_(around), terrain_(terrain), options_(terrain.options()) {}

  Path Draw() {
    const std::array<Ports, 2> ports = {PortsAt(0), PortsAt(1)};
    best_ = CutCorners(leg_, {Kept(0, ports[0][0]), Kept(1, ports[1][0])}, terrain_);
    const bool has_choice = ports[0].size() > 1 || ports[1].size() > 1 || Lanes().count > 1;
    if (!has_choice || !MayLeaveSkeleton()) return best_;
    least_ = BareCost(best_) + terrain_.Toll({best_, leg_.at_tip});
    for (const Port& from : ports[0]) {
      for (const Port& to : ports[1]) Try(Join(from, to, options_.grid), from.cost + to.cost);
    }
    TryDiagonalBetweenShapes();
    return best_;
  }

 private:
  Ports PortsAt(int side) const {
    const Point tip = FromEnd(leg_.skeleton, side, 0);
    const Point way = StepOf(NearestDirection(FromEnd(leg_.skeleton, side, 1) - tip));
    const End& end = terrain_.job().ends[side];
    Ports ports = {{.at = tip, .normal = way}};
    if (leg_.at_tip[side]) {
      ports[0].stub = RunNeeded(end, tip, way, options_.stub);
      // Siblings stay side by side, at the ports that were spread for them.
      if (Lanes().count > 1) return ports;
      for (const Port& port : OtherPorts(end, tip, options_.stub)) ports.push_back(port);
      return ports;
    }
    for (const Point other : kCompass) {
      if (MayTurn(around_[side], side == 0 ? other : other * -1)) ports.push_back({tip, other});
    }
    return ports;
  }

  // How much of the skeleton's segment at an end must stay.
  double Kept(int side, const Port& port) const {
    return std::max(leg_.at_tip[side] ? port.stub : options_.stub, kShortestSegment);
  }

  Lane Lanes() const { return LaneOf(terrain_.job(), terrain_.traffic().rivals()); }

  bool MayLeaveSkeleton() const {
    for (int i = 0; i < SegmentCount(leg_.skeleton); ++i) {
      if (IsPinned(terrain_.job(), leg_.skeleton, i)) return false;
    }
    return !terrain_.job().self_loop() || !terrain_.job().connector.vias.empty();
  }

  // Length and bends, with those at the waypoints on either side.
  double BareCost(const Path& path) const {
    double bends = SegmentCount(path) - 1;
    for (const int side : {0, 1}) {
      const Point way = Unit(FromEnd(path, side, 1) - FromEnd(path, side, 0));
      if (leg_.at_tip[side]) continue;
      // The next leg has yet to choose its direction.
      bends += (1 - Dot(around_[side], side == 0 ? way : way * -1)) * (side == 0 ? 1 : 0.25);
    }
    return WeightedLength(path, options_.costs.diagonal) + bends * options_.costs.bend;
  }

  void Try(const Path& path, double port_cost) {
    if (path.empty()) return;
    double cost = BareCost(path) + port_cost;
    if (cost < least_ - kInLine) cost += terrain_.Toll({path, leg_.at_tip});
    if (cost >= least_ - kInLine) return;
    least_ = cost;
    best_ = path;
  }

  // Round shapes that face each other at about 45 degrees are joined by one straight line.
  void TryDiagonalBetweenShapes() {
    const Job& job = terrain_.job();
    const auto& [source, target] = job.ends;
    if (!Floats(job) || !Roams(source) || !Roams(target)) return;
    if (source.body->figure.upright() || target.body->figure.upright()) return;
    const Point run = target.centre() - source.centre();
    const Point way = {std::copysign(kHalfRoot, run.x), std::copysign(kHalfRoot, run.y)};
    const Point half_miss = RightOf(way) * (Dot(run, RightOf(way)) / 2);
    Path line;
    for (const int side : {0, 1}) {
      const Figure& figure = job.ends[side].body->figure;
      const double sign = side == 0 ? 1 : -1;
      if (!figure.Holds(figure.centre() + half_miss * 2.5, 0)) return;
      line.push_back(ExitPoint(figure, figure.centre() + half_miss * sign, way * sign));
    }
    if (Dot(line[1] - line[0], way) < options_.stub + source.gap + target.gap + 1) return;
    Try(MoveIntoLane(job, line, options_.spacing, Lanes()), 2 * kMovingCost);
  }

  const Leg& leg_;
  std::array<Point, 2> around_;
  Terrain& terrain_;
  const Options& options_;
  Path best_;
  double least_ = kInfinity;
};

}  // namespace

Path DrawOctilinear(const Path& skeleton, Terrain& terrain) {
  const std::vector<Leg> legs = SplitAtWaypoints(terrain.job(), skeleton);
  Path path;
  for (size_t i = 0; i < legs.size(); ++i) {
    std::array<Point, 2> around = {};
    if (i > 0) around[0] = Unit(path.back() - FromEnd(path, 1, 1));
    if (i + 1 < legs.size()) around[1] = Unit(legs[i + 1].skeleton[1] - legs[i + 1].skeleton[0]);
    const Path part = LegDrawer(legs[i], around, terrain).Draw();
    path.insert(path.end(), part.begin() + (i > 0 ? 1 : 0), part.end());
  }
  return path.empty() ? skeleton : path;
}

}  // namespace elbow
