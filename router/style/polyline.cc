#include "router/style/polyline.h"

#include <algorithm>
#include <array>

#include "router/style/ports.h"
#include "router/style/siblings.h"
#include "router/style/tips.h"
#include "router/style/visibility.h"

namespace elbow {
namespace {

// Whether a line between the ends' places suits them, and leaves room for the arrowheads.
bool SuitsEnds(const Path& line, const Job& job, const std::array<Ports, 2>& ports) {
  for (const int side : {0, 1}) {
    const Point run = line[1 - side] - line[side];
    if (Norm(run) < std::max(ports[side][0].stub, kShortestSegment)) return false;
    const End& end = job.ends[side];
    const auto admits = [&](const Port& port) {
      return port.at == line[side] && port.Admits(Unit(run));
    };
    // The line between overlapping shapes runs backwards, through both.
    const bool suits = Roams(end) ? Dot(run, line[side] - end.centre()) > 0
                                  : std::ranges::any_of(ports[side], admits);
    if (!suits) return false;
  }
  return true;
}

// Turns an end segment to point at its shape, or just beside that, unless its toll would rise.
void Aim(int side, Lane lane, Terrain& terrain, Path& path) {
  const End& end = terrain.job().ends[side];
  if (!Roams(end)) return;
  const Figure& figure = end.body->figure;
  const Options& options = terrain.options();
  const Point next = FromEnd(path, side, 1);
  const auto toll = [&](Point tip) {
    const bool whole = path.size() == 2;
    const std::array<Point, 2> points = {side == 0 ? tip : next, side == 0 ? next : tip};
    return terrain.Toll({points, {side == 0 || whole, side == 1 || whole}});
  };
  // The other end's port was chosen for the line as it is.
  if (path.size() == 2 && !Roams(terrain.job().ends[1 - side])) return;
  const Point aim = AimPoint(figure, next);
  const Point aside = RightOf(Unit(next - aim)) * options.spacing;
  const Point before = FromEnd(path, side, 0);
  const double shortest = std::clamp(Distance(before, next), kShortestSegment,
                                     std::max(options.stub + end.gap, kShortestSegment));
  double least = toll(before) + 1;
  for (const double lanes : {0.0, -1.25, 1.25, -2.5, 2.5}) {
    // With siblings to follow, the first keeps to the inside of its bend.
    Point origin = aim + aside * lanes;
    if (lanes == 0 && lane.count > 1 && path.size() > 2) {
      const double hand = Dot(FromEnd(path, side, 2) - next, aside) > 0 ? 1 : -1;
      origin = aim + aside * (hand * ((lane.count - 1) / 2.0 - lane.index));
    }
    if (!figure.Holds(origin, 0) || figure.Holds(next, 0)) continue;
    const Point tip = ExitPoint(figure, origin, Unit(next - origin));
    if (Distance(tip, next) < shortest) continue;
    if (path.size() > 2 && Dot(Unit(next - tip), Unit(FromEnd(path, side, 2) - next)) < -0.8)
      continue;
    if (const double paid = toll(tip); paid < least) {
      FromEnd(path, side, 0) = tip;
      if (paid == 0) return;
      least = paid - 1;
    }
  }
}

// Drops the bend next to an end if aiming has left it with nothing to go round.
bool DropIdleBend(int side, const std::array<Ports, 2>& ports, Terrain& terrain, Path& path) {
  const Job& job = terrain.job();
  if (path.size() < 3 || !Roams(job.ends[side]) || !job.connector.vias.empty()) return false;
  Path trial = path;
  trial.erase(side == 0 ? trial.begin() + 1 : trial.end() - 2);
  if (trial.size() == 2 && !SuitsEnds(trial, job, ports)) return false;
  if (terrain.Toll({trial, {true, true}}) > terrain.Toll({path, {true, true}})) return false;
  path = trial;
  return true;
}

}  // namespace

Path DrawPolyline(const Path& skeleton, Terrain& terrain) {
  const Job& job = terrain.job();
  const Options& options = terrain.options();
  const std::array<Ports, 2> ports = {AnyAnglePorts(job, skeleton, 0, options),
                                      AnyAnglePorts(job, skeleton, 1, options)};
  const Lane lane = LaneOf(job, terrain.traffic().rivals());
  const bool roams = Roams(job.ends[0]) && Roams(job.ends[1]);
  Path line = DirectLine(job, skeleton);
  if (roams) line = MoveIntoLane(job, line, options.spacing, lane);
  const double line_toll = job.connector.vias.empty() && SuitsEnds(line, job, ports)
                               ? terrain.Toll({line, {true, true}})
                               : kInfinity;
  if (line_toll == 0) return line;

  Path path;
  for (const Leg& leg : SplitAtWaypoints(job, skeleton)) {
    std::array<Ports, 2> stops = ports;
    for (const int side : {0, 1}) {
      if (!leg.at_tip[side]) stops[side] = {{.at = FromEnd(leg.skeleton, side, 0)}};
    }
    if (!path.empty()) {
      // It must not go back the way that it came.
      stops[0][0].normal = Unit(path.back() - FromEnd(path, 1, 1));
      stops[0][0].least_cosine = -0.98;
      path.pop_back();
    }
    const Path part = PullTaut(leg, stops, terrain);
    path.insert(path.end(), part.begin(), part.end());
  }
  if (path.empty()) return skeleton;
  if (line_toll < kInfinity) {
    const double bends = options.costs.bend * (SegmentCount(path) - 1);
    if (line_toll <= terrain.Toll({path, {true, true}}) + bends + kInLine) return line;
  }
  for (const int side : {0, 1}) {
    Aim(side, lane, terrain, path);
    if (DropIdleBend(side, ports, terrain, path)) Aim(side, lane, terrain, path);
  }
  return path;
}

}  // namespace elbow
