#include "router/search/network.h"

#include <algorithm>

#include "router/search/crowd.h"
#include "router/search/friction.h"

namespace elbow {
namespace {

// A line may have moved this far to join another, and still keeps its margin.
constexpr double kDrift = 3 * kInLine;

// Calls `visit(stop, length)` for each stretch between stops that `range` covers some of.
template <typename Visitor>
void ForStretches(std::span<Stop> stops, Interval range, Visitor visit) {
  if (range.empty()) return;
  size_t i = std::ranges::upper_bound(stops, range.lo, {}, &Stop::at) - stops.begin();
  for (i = std::max<size_t>(i, 1); i < stops.size() && stops[i - 1].at < range.hi; ++i) {
    visit(stops[i - 1], range.Common({stops[i - 1].at, stops[i].at}).length());
  }
}

void Charge(std::span<Stop> stops, Interval range, double rate) {
  ForStretches(stops, range, [rate](Stop& stop, double length) {
    for (double& toll : stop.toll) toll += rate * length;
  });
}

// The stop at which the stretch that holds a place starts, or null.
Stop* StretchAt(std::span<Stop> stops, double at) {
  const auto after = std::ranges::upper_bound(stops, at, {}, &Stop::at);
  return after == stops.begin() || after == stops.end() ? nullptr : &*(after - 1);
}

// Margins that overlap are paid for once, and so are gathered before they are charged.
void MarkTight(std::span<Stop> stops, Interval range) {
  ForStretches(stops, range, [](Stop& stop, double length) { stop.tight += length; });
}

// A stretch that runs beside an outline. Within half the margin it pays up to as much again, so
// that a roomy gap is worth more than a pinched one.
void ChargeBeside(std::span<Stop> stops, Interval range, double distance, double margin,
                  const Costs& costs) {
  MarkTight(stops, range);
  if (2 * distance < margin) Charge(stops, range, costs.tight * (1 - 2 * distance / margin));
}

}  // namespace

bool Network::Build(const Problem& problem, Surroundings& surroundings) {
  problem_ = &problem;
  const std::array doors = {DoorsOf(problem, 0), DoorsOf(problem, 1)};
  if (!grid_.Build(problem, doors, surroundings)) return false;
  for (Axis axis : {0, 1}) lanes_[axis].assign(grid_.tracks(axis).size(), {});
  stops_.clear();
  junctions_.clear();
  wall_work_ = 0;
  influences_.clear();
  for (const Obstacle& obstacle : problem.obstacles) {
    const double reach = std::max(obstacle.body->margin - kDrift, Influence(problem.options.costs));
    influences_.push_back(obstacle.body->figure.box().Grown(reach));
  }
  ports_.clear();
  next_port_.clear();
  goals_.clear();
  for (const int side : {0, 1}) FindPorts(side, doors[side]);

  slanted_rivals_.clear();
  for (const Rival& rival : problem.rivals) {
    if (rival.job->searched()) continue;
    const Path& path = *rival.path;
    for (int i = 0; i < SegmentCount(path); ++i) {
      if (SegmentBox(path, i).area() > 0) slanted_rivals_.push_back({path[i], path[i + 1]});
    }
  }
  return surroundings.Spend(track_count());
}

void Network::FindPorts(int side, const Doors& doors) {
  const Crowd crowd(problem_->job.ends[side], problem_->rivals, problem_->options);
  for (Door door : doors) {
    const Axis axis = AxisOf(door.direction);
    const std::span<const Track> tracks = grid_.tracks(axis);
    const Interval width = door.width.Grown(2 * kInLine);
    double least_crowding = kInfinity;
    for (int i = grid_.FirstTrack(axis, width.lo); i < std::ssize(tracks); ++i) {
      const Track& track = tracks[i];
      if (track.at > width.hi) break;
      if (!track.open) continue;
      if (SignOf(door.direction) * (track.range.end(Rising(door.direction)) - door.sill) <= 0 &&
          problem_->job.ends[side].pin) {
        continue;
      }
      const std::optional<Exit> exit = ExitAt(*problem_, side, door, track.at);
      if (!exit || !track.range.Grown(kInLine).Holds(exit->sill)) continue;
      next_port_.push_back(std::exchange(lanes_[axis][i].first_port, ports_.size()));
      const double crowding =
          crowd.Spread(door.direction) + crowd.Squeeze(door.direction, track.at);
      ports_.push_back({side, door.direction, i, *exit, crowding});
      least_crowding = std::min(least_crowding, crowding);
    }
    door.price += least_crowding;
    if (side == 1 && least_crowding < kInfinity) goals_.push_back(door);
  }
}

const Port* Network::PortFacing(const Port& source) const {
  for (int i = lanes_[AxisOf(source.direction)][source.track].first_port; i >= 0;
       i = next_port_[i]) {
    const Port& port = ports_[i];
    const double ahead = SignOf(source.direction) * (port.exit.sill - source.exit.sill);
    if (port.side == 1 && port.direction == Reverse(source.direction) && ahead > 0) return &port;
  }
  return nullptr;
}

void Network::AddStops(Axis axis, const Track& own, Lane& lane) {
  const std::span<const Track> crossing = grid_.tracks(Other(axis));
  const int low = grid_.FirstTrack(Other(axis), own.range.lo);
  const int high =
      std::ranges::upper_bound(crossing, own.range.hi, {}, &Track::at) - crossing.begin();
  const int row = static_cast<int>(junctions_.size());
  junctions_.resize(row + high - low);
  // The row first lists the tracks that reach this one, which needs no branch to mispredict.
  int listed = row;
  for (int i = low; i < high; ++i) {
    junctions_[listed] = i;
    listed += crossing[i].range.Clamp(own.at) == own.at ? 1 : 0;
  }
  const int first = stop_count();
  for (const int i : std::span(junctions_).subspan(row, listed - row)) {
    Stop& stop = stops_.emplace_back();
    stop.at = crossing[i].at;
    stop.crossing_track = i;
    stop.open = crossing[i].open;
  }
  for (int port = lane.first_port; port >= 0; port = next_port_[port]) {
    const double at = ports_[port].exit.sill;
    stops_.insert(std::ranges::upper_bound(stops_.begin() + first, stops_.end(), at, {}, &Stop::at),
                  {.at = at, .port = port});
  }
  lane.stretch = {first, stop_count()};
  lane.junctions = row - low;
  for (int i = first; i < stop_count(); ++i) {
    if (stops_[i].port < 0) junctions_[lane.junctions + stops_[i].crossing_track] = i;
  }
}

Network::Stretch Network::Enter(Axis axis, int index) {
  Lane& lane = lanes_[axis][index];
  if (lane.stretch.first >= 0) return lane.stretch;
  const Track& own = track(axis, index);
  AddStops(axis, own, lane);
  const std::span<Stop> stops = std::span(stops_).subspan(lane.stretch.first);
  const Costs& costs = problem_->options.costs;
  const Box box = Box::On(axis, own.range, {own.at, own.at});
  for (size_t i = 0; i < influences_.size(); ++i) {
    if (influences_[i][Other(axis)].Clamp(own.at) != own.at || !influences_[i].Meets(box)) continue;
    const Obstacle& obstacle = problem_->obstacles[i];
    if (obstacle.container()) {
      PriceWalls(obstacle, axis, own.at, stops);
      ++wall_work_;
    } else {
      PriceObstacle(obstacle, axis, own.at, stops);
    }
  }
  for (size_t i = 1; i < stops.size(); ++i) {
    Stop& stop = stops[i - 1];
    for (double& toll : stop.toll)
      toll += costs.tight * std::min(stop.tight, stops[i].at - stop.at);
  }
  if (!problem_->rivals.empty()) MarkRivals(axis, own, stops);
  return lane.stretch;
}

void Network::PriceObstacle(const Obstacle& obstacle, Axis axis, double at,
                            std::span<Stop> stops) const {
  const Costs& costs = problem_->options.costs;
  const Figure& figure = obstacle.body->figure;
  const double margin = obstacle.body->margin - kDrift;
  const Interval line = {at, at};
  const Interval inside = figure.Span(axis, line.Grown(kClearance));
  const Interval near = figure.Span(axis, line.Grown(margin));
  const double distance = std::max(-figure.box()[Other(axis)].Common(line).length(), 0.0);
  if (inside.empty()) {
    ChargeBeside(stops, near.Grown(margin), distance, margin, costs);
  } else if (!obstacle.own) {
    // Heading straight for its own shape is how a route ends.
    MarkTight(stops, {near.lo - margin, inside.lo});
    MarkTight(stops, {inside.hi, near.hi + margin});
  }
  if (problem_->pierce > 0) Charge(stops, inside, price::Inside(costs));
  if (costs.proximity > 0 && !obstacle.own && distance < costs.proximity_range) {
    // Squared, so that the sum for two shapes is least midway between them.
    const double nearness = 1 - distance / costs.proximity_range;
    Charge(stops, figure.box()[axis], costs.proximity * nearness * nearness);
  }
}

void Network::PriceWalls(const Obstacle& container, Axis axis, double at,
                         std::span<Stop> stops) const {
  const Costs& costs = problem_->options.costs;
  const Figure& figure = container.body->figure;
  const double margin = container.body->margin - kDrift;
  const Interval sides = figure.box()[Other(axis)];
  const double distance = std::min(std::abs(at - sides.lo), std::abs(at - sides.hi));
  if (distance < margin) {
    const Interval wall = figure.Span(axis, Interval{at, at}.Grown(margin));
    ChargeBeside(stops, wall, distance, margin, costs);
    if (distance < kClearance) Charge(stops, wall, price::kOnWall);
  }
  const Interval chord = figure.Span(axis, {at, at});
  if (chord.empty()) return;
  const End& target = problem_->job.ends[1];
  bool target_inside = container.contains[1];
  if (target.body == container.body) {
    target_inside =
        target.inward || (target.pin && std::ranges::any_of(goals_, [&](const Door& door) {
                            return figure.Holds(*target.pin + StepOf(door.direction), 0);
                          }));
  }
  for (const bool high : {false, true}) {
    const double wall = chord.end(high);
    const auto port_on_wall = [&](const Stop& stop) {
      return stop.port >= 0 && InLine(stop.at, wall);
    };
    Stop* stop = StretchAt(stops, wall);
    if (stop == nullptr || (container.own && std::ranges::any_of(stops, port_on_wall))) continue;
    // Only the way that leads away from the target is charged: the other has to be taken anyway.
    stop->toll[high == target_inside ? 1 : 0] += price::Wall(costs);
  }
}

void Network::MarkRivals(Axis axis, const Track& own, std::span<Stop> stops) const {
  const Costs& costs = problem_->options.costs;
  const auto mark = [](Stop& stop, Axis along, double at, const Seed& seed) {
    if (seed.rival < 0 || !seed.range.Grown(kInLine).Holds(at)) return;
    if (seed.range.lo < at - kInLine) stop.arms[Toward(along, false)] |= BitOf(seed.rival);
    if (seed.range.hi > at + kInLine) stop.arms[Toward(along, true)] |= BitOf(seed.rival);
  };
  for (const Seed& seed : grid_.seeds(axis, own)) {
    if (seed.rival < 0 || !seed.range.Meets(own.range)) continue;
    for (Stop& stop : stops) mark(stop, axis, stop.at, seed);
    for (const Seed& gap : grid_.seeds(axis, own)) {
      if (!gap.pinched || ShareAnyTrunk(problem_->job, *problem_->rivals[seed.rival].job)) continue;
      ForStretches(stops, gap.range.Common(seed.range),
                   [&](Stop& stop, double length) { stop.rival_toll += length * costs.overlap; });
    }
  }
  for (Stop& stop : stops) {
    if (stop.port >= 0 || !track(Other(axis), stop.crossing_track).rivals.Holds(own.at)) continue;
    for (const Seed& seed : grid_.seeds(Other(axis), track(Other(axis), stop.crossing_track))) {
      mark(stop, Other(axis), own.at, seed);
    }
  }
  for (const auto& [a, b] : slanted_rivals_) {
    const double t = (own.at - At(a, Other(axis))) / At(b - a, Other(axis));
    if (t <= 0 || t > 1) continue;
    if (Stop* stop = StretchAt(stops, At(a + (b - a) * t, axis)))
      stop->rival_toll += costs.crossing;
  }
}

void Network::AddPinches(Axis axis, int index, Interval range, std::vector<Box>& pinches) const {
  const Track& own = track(axis, index);
  for (const Seed& seed : grid_.seeds(axis, own)) {
    if (!seed.pinched || !seed.range.Meets(range)) continue;
    pinches.push_back(Box::On(axis, seed.range.Common(range), {own.at, own.at}));
  }
}

double Network::OverlapToll(Axis axis, int index, Interval range) const {
  double toll = 0;
  for (const Seed& seed : grid_.seeds(axis, track(axis, index))) {
    if (!seed.anchored || ShareAnyTrunk(problem_->job, *problem_->rivals[seed.rival].job)) continue;
    toll += OverlapPrice(seed.range.Common(range).length() - kInLine, problem_->options.costs);
  }
  return toll;
}

}  // namespace elbow
