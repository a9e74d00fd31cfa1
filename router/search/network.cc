#include "router/search/network.h"

#include <algorithm>

#include "router/search/crowd.h"
#include "router/search/friction.h"

namespace elbow {
namespace {

// A line may have moved this far to join another, and still keeps its margin.
constexpr double kDrift = 3 * kInLine;

// The most length that the line from an end pays for in the outer half of one margin.
constexpr double kLongestGraze = 24;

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
  const std::array openings = {OpeningsOf(problem, 0), OpeningsOf(problem, 1)};
  if (!grid_.Build(problem, openings, surroundings)) return false;
  for (Axis axis : {0, 1}) states_[axis].assign(grid_.tracks(axis).size(), {});
  stops_.clear();
  junctions_.clear();
  wall_work_ = 0;
  influences_.clear();
  for (const Obstacle& obstacle : problem.obstacles) {
    const double reach =
        std::max(obstacle.shape->margin - kDrift, Influence(problem.options.costs));
    influences_.push_back(obstacle.shape->figure.box().Grown(reach));
  }
  terminals_.clear();
  next_terminal_.clear();
  goals_.clear();
  for (const Role role : kRoles) FindTerminals(role, openings[role]);

  slanted_rivals_.clear();
  for (const Rival& rival : problem.rivals) {
    if (rival.connector->searched()) continue;
    const Path& path = *rival.path;
    for (int i = 0; i < SegmentCount(path); ++i) {
      if (SegmentBox(path, i).area() > 0) slanted_rivals_.push_back({path[i], path[i + 1]});
    }
  }
  return surroundings.Spend(track_count(0) + track_count(1));
}

void Network::FindTerminals(Role role, const Openings& openings) {
  const Crowd crowd(problem_->connector, role, problem_->rivals, problem_->options);
  for (Opening opening : openings) {
    const Axis axis = AxisOf(opening.direction);
    const std::span<const Track> tracks = grid_.tracks(axis);
    const Interval width = opening.width.Grown(2 * kInLine);
    double least_crowding = kInfinity;
    for (int i = grid_.FirstTrack(axis, width.lo); i < std::ssize(tracks); ++i) {
      const Track& track = tracks[i];
      if (track.at > width.hi) break;
      if (!track.open) continue;
      if (SignOf(opening.direction) *
                  (track.range.end(Rising(opening.direction)) - opening.clear_at) <=
              0 &&
          problem_->connector.ends[role].pin) {
        continue;
      }
      const std::optional<Exit> exit = ExitAt(*problem_, role, opening, track.at);
      if (!exit || !track.range.Grown(kInLine).Holds(exit->clear_at)) continue;
      next_terminal_.push_back(std::exchange(states_[axis][i].first_terminal, terminals_.size()));
      const double crowding =
          crowd.Spread(opening.direction) + crowd.Squeeze(opening.direction, track.at);
      terminals_.push_back({role, opening.direction, i, *exit, crowding});
      least_crowding = std::min(least_crowding, crowding);
    }
    opening.price += least_crowding;
    if (role == kTarget && least_crowding < kInfinity) goals_.push_back(opening);
  }
}

const Terminal* Network::TerminalFacing(const Terminal& source) const {
  for (int i = states_[AxisOf(source.direction)][source.track].first_terminal; i >= 0;
       i = next_terminal_[i]) {
    const Terminal& terminal = terminals_[i];
    const double ahead = SignOf(source.direction) * (terminal.exit.clear_at - source.exit.clear_at);
    if (terminal.role == kTarget && terminal.direction == Reverse(source.direction) && ahead > 0)
      return &terminal;
  }
  return nullptr;
}

void Network::AddStops(Axis axis, const Track& own, TrackState& state) {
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
  for (int terminal = state.first_terminal; terminal >= 0; terminal = next_terminal_[terminal]) {
    const double at = terminals_[terminal].exit.clear_at;
    stops_.insert(std::ranges::upper_bound(stops_.begin() + first, stops_.end(), at, {}, &Stop::at),
                  {.at = at, .terminal = terminal});
  }
  state.stretch = {first, stop_count()};
  state.junctions = row - low;
  for (int i = first; i < stop_count(); ++i) {
    if (stops_[i].terminal < 0) junctions_[state.junctions + stops_[i].crossing_track] = i;
  }
}

Network::StopRange Network::Enter(Axis axis, int index) {
  TrackState& state = states_[axis][index];
  if (state.stretch.first >= 0) return state.stretch;
  const Track& own = track(axis, index);
  AddStops(axis, own, state);
  const std::span<Stop> stops = std::span(stops_).subspan(state.stretch.first);
  const Costs& costs = problem_->options.costs;
  const Box box = Box::On(axis, own.range, {own.at, own.at});
  for (size_t i = 0; i < influences_.size(); ++i) {
    if (influences_[i][Other(axis)].Clamp(own.at) != own.at || !influences_[i].Meets(box)) continue;
    const Obstacle& obstacle = problem_->obstacles[i];
    if (obstacle.container()) {
      PriceWalls(obstacle, axis, own.at, stops);
      ++wall_work_;
    } else {
      PriceObstacle(obstacle, axis, own.at, own.through_end && !obstacle.own, stops);
    }
  }
  for (size_t i = 1; i < stops.size(); ++i) {
    Stop& stop = stops[i - 1];
    for (double& toll : stop.toll)
      toll += costs.tight * std::min(stop.tight, stops[i].at - stop.at);
  }
  if (!problem_->rivals.empty()) MarkRivals(axis, own, stops);
  return state.stretch;
}

void Network::PriceObstacle(const Obstacle& obstacle, Axis axis, double at, bool through_end,
                            std::span<Stop> stops) const {
  const Costs& costs = problem_->options.costs;
  const Figure& figure = obstacle.shape->figure;
  const double margin = obstacle.shape->margin - kDrift;
  const Interval line = {at, at};
  const Interval inside = figure.Span(axis, line.Grown(kClearance));
  const Interval near = figure.Span(axis, line.Grown(margin));
  const double distance = std::max(-figure.box()[Other(axis)].Common(line).length(), 0.0);
  if (inside.empty() && through_end && 2 * distance >= margin) {
    // However long the shape, this costs less than a sidestep to regain the margin would.
    const Interval beside = near.Grown(margin);
    Charge(stops, beside, costs.tight * std::min(kLongestGraze / beside.length(), 1.0));
  } else if (inside.empty()) {
    ChargeBeside(stops, near.Grown(margin), distance, margin, costs);
  } else if (!obstacle.own) {
    // Heading straight for its own shape is how a route ends.
    MarkTight(stops, {near.lo - margin, inside.lo});
    MarkTight(stops, {inside.hi, near.hi + margin});
  }
  if (problem_->pierce && !problem_->InTunnel(axis, inside, at))
    Charge(stops, inside, price::Inside(costs));
  if (costs.proximity > 0 && !obstacle.own && distance < costs.proximity_range) {
    // Squared, so that the sum for two shapes is least midway between them.
    const double nearness = 1 - distance / costs.proximity_range;
    Charge(stops, figure.box()[axis], costs.proximity * nearness * nearness);
  }
}

void Network::PriceWalls(const Obstacle& container, Axis axis, double at,
                         std::span<Stop> stops) const {
  const Costs& costs = problem_->options.costs;
  const Figure& figure = container.shape->figure;
  const double margin = container.shape->margin - kDrift;
  const Interval sides = figure.box()[Other(axis)];
  const double distance = std::min(std::abs(at - sides.lo), std::abs(at - sides.hi));
  if (distance < margin) {
    const Interval wall = figure.Span(axis, Interval{at, at}.Grown(margin));
    ChargeBeside(stops, wall, distance, margin, costs);
    if (distance < kClearance) Charge(stops, wall, price::kOnWall);
  }
  const Interval chord = figure.Span(axis, {at, at});
  if (chord.empty()) return;
  const End& target = problem_->connector.ends[1];
  bool target_inside = container.contains[1];
  if (target.shape == container.shape) {
    target_inside =
        target.inward || (target.pin && std::ranges::any_of(goals_, [&](const Opening& opening) {
                            return figure.Holds(*target.pin + StepOf(opening.direction), 0);
                          }));
  }
  for (const bool high : {false, true}) {
    const double wall = chord.end(high);
    const auto terminal_on_wall = [&](const Stop& stop) {
      return stop.terminal >= 0 && InLine(stop.at, wall);
    };
    Stop* stop = StretchAt(stops, wall);
    if (stop == nullptr || (container.own && std::ranges::any_of(stops, terminal_on_wall)))
      continue;
    // Only the way that leads away from the target is charged: the other has to be taken anyway.
    stop->toll[high == target_inside ? 1 : 0] += price::Wall(costs);
  }
}

void Network::MarkRivals(Axis axis, const Track& own, std::span<Stop> stops) const {
  const Costs& costs = problem_->options.costs;
  const auto mark = [](Stop& stop, Axis along, double at, const LineRequest& request) {
    if (request.rival < 0 || !request.range.Grown(kInLine).Holds(at)) return;
    if (request.range.lo < at - kInLine) stop.arms[Toward(along, false)] |= BitOf(request.rival);
    if (request.range.hi > at + kInLine) stop.arms[Toward(along, true)] |= BitOf(request.rival);
  };
  for (const LineRequest& request : grid_.requests(axis, own)) {
    if (request.rival < 0 || !request.range.Meets(own.range)) continue;
    for (Stop& stop : stops) mark(stop, axis, stop.at, request);
    for (const LineRequest& gap : grid_.requests(axis, own)) {
      if (!gap.pinched ||
          ShareAnyTrunk(problem_->connector, *problem_->rivals[request.rival].connector))
        continue;
      ForStretches(stops, gap.range.Common(request.range),
                   [&](Stop& stop, double length) { stop.rival_toll += length * costs.overlap; });
    }
  }
  for (Stop& stop : stops) {
    if (stop.terminal >= 0 || !track(Other(axis), stop.crossing_track).rivals.Holds(own.at))
      continue;
    for (const LineRequest& request :
         grid_.requests(Other(axis), track(Other(axis), stop.crossing_track))) {
      mark(stop, Other(axis), own.at, request);
    }
  }
  for (const auto& [a, b] : slanted_rivals_) {
    const double t = (own.at - At(a, Other(axis))) / At(b - a, Other(axis));
    if (t <= 0 || t > 1) continue;
    if (Stop* stop = StretchAt(stops, At(a + (b - a) * t, axis)))
      stop->rival_toll += CrossingPrice(costs);
  }
}

void Network::AddPinches(Axis axis, int index, Interval range, std::vector<Box>& pinches) const {
  const Track& own = track(axis, index);
  for (const LineRequest& request : grid_.requests(axis, own)) {
    if (!request.pinched || !request.range.Meets(range)) continue;
    pinches.push_back(Box::On(axis, request.range.Common(range), {own.at, own.at}));
  }
}

double Network::OverlapToll(Axis axis, int index, Interval range) const {
  double toll = 0;
  for (const LineRequest& request : grid_.requests(axis, track(axis, index))) {
    if (!request.anchored ||
        ShareAnyTrunk(problem_->connector, *problem_->rivals[request.rival].connector))
      continue;
    toll += OverlapPrice(request.range.Common(range).length() - kInLine, problem_->options.costs);
  }
  return toll;
}

}  // namespace elbow
