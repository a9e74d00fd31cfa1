#include "router/search/a_star.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

namespace elbow {
namespace {

constexpr std::array<Direction, kDirections> kLeftOf = {3, 2, 0, 1};
// Costs closer than this are equal.
constexpr double kNoise = 1e-6;
// An end segment must be long enough to keep its heading when its tip is put exactly on the pin.
constexpr double kShortestEnd = 0.25;
// A straight line shorter than this, between shapes that all but touch, cannot be seen.
constexpr double kShortestVisible = 2;
// Trails this many vias behind the foremost are given up.
constexpr int kLegsInPlay = 3;
// Up to this many tracks the search is exact. Past it, greed grows with the grid.
constexpr size_t kExactTracks = 600;
constexpr double kTracksPerGreed = 12'000;
// A search that needs more memory than this is refused.
constexpr size_t kMostBytes = size_t{128} << 20;

double LeastGreed(size_t tracks) {
  return tracks <= kExactTracks ? 1 : 1 + std::clamp(tracks / kTracksPerGreed, 0.1, 1.5);
}

}  // namespace

std::optional<Sketch> AStar::Search(const Problem& problem, double bound, int64_t most_steps,
                                    Surroundings& surroundings) {
  if (!network_.Build(problem, surroundings) || network_.goals().empty()) return std::nullopt;
  problem_ = &problem;
  itinerary_.Reset(problem.job.connector.vias);
  greed_ = std::max(problem.greed, LeastGreed(network_.track_count()));
  doubt_ = 1 + (problem.greed - 1) / 2;
  bound_ = bound;
  best_.reset();
  trails_.clear();
  frontier_.Clear();
  estimator_.Reset(network_.goals(), problem.Stub(1), problem.options.costs.bend);
  first_leg_visits_.clear();
  if (!later_visits_.empty()) later_visits_.clear();
  const std::span<const Port> ports = network_.ports();
  // Sources come first.
  const int sources = std::ranges::count(ports, 0, &Port::side);
  for (int i = 0; i < sources && itinerary_.last_leg() == 0; ++i) {
    if (const Port* target = network_.PortFacing(ports[i])) RunStraight(Departure(i), *target);
  }
  for (int i = 0; i < sources; ++i) {
    const Trail trail = Departure(i);
    Offer(trail, EstimateFrom(PointOf(trail), trail.leg)[trail.direction]);
  }
  int foremost_leg = 0;
  steps_ = 0;
  for (int64_t spent = 0; !frontier_.empty() && steps_ < most_steps;) {
    if (best_ && frontier_.best_rank() >= Frontier::RankOf(bound_)) break;
    const int index = frontier_.Pop();
    foremost_leg = std::max(foremost_leg, trails_[index].leg);
    if (trails_[index].leg + kLegsInPlay > foremost_leg) Run(index);
    if (steps_ - spent < 1024) continue;
    if (network_.bytes() + trails_.size() * sizeof(Trail) > kMostBytes) surroundings.GiveUp();
    if (!surroundings.Spend(steps_ - std::exchange(spent, steps_) + network_.TakeWallWork()))
      return std::nullopt;
  }
  if (!best_) return std::nullopt;
  return Trace();
}

AStar::Trail AStar::Departure(int port) const {
  const auto& [side, direction, track, exit, crowding] = network_.ports()[port];
  Trail trail = {
      exit.price + crowding, crowding, exit.sill, exit.sill, 0, 0, track, -1, ~port, 0, direction};
  trail.leg = itinerary_.Advance(0, PointOf(trail), AxisOf(direction));
  return trail;
}

Point AStar::PointOf(const Trail& trail) const {
  const Axis axis = AxisOf(trail.direction);
  return PointOn(axis, trail.at, network_.track(axis, trail.track).at);
}

inline Estimates AStar::EstimateFrom(Point from, int leg) const {
  if (leg == itinerary_.last_leg()) return estimator_.From(from);
  const double through_vias = itinerary_.Remaining(leg, from);
  const double least = through_vias + estimator_.Roughly(from);
  return {least, least, least, least};
}

inline AStar::Visits& AStar::VisitsTo(int stop, int leg) {
  return leg == 0 ? first_leg_visits_[stop] : later_visits_[{stop, leg}];
}

inline void AStar::Offer(const Trail& trail, double estimate) {
  if (trail.cost + doubt_ * estimate >= bound_ || std::ssize(trails_) == Frontier::kCapacity)
    return;
  frontier_.Push(Frontier::RankOf(trail.cost + greed_ * estimate),
                 static_cast<int>(trails_.size()));
  trails_.push_back(trail);
}

// Finds the stop at which a run begins.
inline void AStar::Board(Trail& trail, Network::Stretch stretch) const {
  if (trail.before >= 0) {
    trail.stop = network_.StopAt(AxisOf(trail.direction), trail.track, ~trail.stop);
    return;
  }
  for (trail.stop = stretch.first; network_.stop(trail.stop).port != ~trail.before;) ++trail.stop;
}

// Goes to the next stop, which must exist.
inline const Stop& AStar::Step(Trail& trail) const {
  const int rising = Rising(trail.direction) ? 1 : 0;
  trail.stop += SignOf(trail.direction);
  const Stop& stop = network_.stop(trail.stop);
  const Stop& behind = network_.stop(trail.stop - rising);
  trail.cost += std::abs(stop.at - trail.at) + behind.toll[rising] + behind.rival_toll;
  trail.friction += behind.rival_toll;
  trail.at = stop.at;
  return stop;
}

// Prices the straight line between two ports on one track. Where it is good, it bounds the search
// so tightly that little is left to do.
void AStar::RunStraight(Trail trail, const Port& target) {
  trail.cost -= network_.ports()[~trail.before].exit.rebate + target.exit.rebate;
  if (trail.cost + std::abs(target.exit.sill - trail.at) + target.exit.price >= bound_) return;
  Board(trail, network_.Enter(AxisOf(trail.direction), trail.track));
  while (true) {
    const Stop& stop = Step(trail);
    if (stop.port < 0) {
      Pass(trail, stop, trail.direction);
    } else if (&network_.ports()[stop.port] == &target) {
      return Arrive(trail, target);
    }
  }
}

// Whether a run that began here at this cost would do no better than one that has been made.
inline bool AStar::Outdone(const Visits& visits, bool rising, double cost) const {
  const double started = visits.started[rising ? 1 : 0];
  return started <= cost + kNoise || (greed_ > 1 && started < kInfinity);
}

// Goes straight on for as long as nothing in the heap looks better.
void AStar::Run(int index) {
  Trail trail = trails_[index];
  const Axis axis = AxisOf(trail.direction);
  const int rising = Rising(trail.direction) ? 1 : 0;
  const Network::Stretch stretch = network_.Enter(axis, trail.track);
  steps_ += 1 + (network_.stop_count() - first_leg_visits_.size()) / 2;
  first_leg_visits_.resize(network_.stop_count());
  if (trail.stop < 0) {
    Board(trail, stretch);
    Visits& visits = VisitsTo(trail.stop, trail.leg);
    if (Outdone(visits, rising != 0, trail.cost)) return;
    visits.started[rising] = trail.cost;
  }
  const double line = network_.track(axis, trail.track).at;
  // Until a run is this long, it may yet be charged for being short.
  const double settled = std::max({problem_->Stub(0), problem_->Stub(1), kShortestSegment});
  const int terminus = rising != 0 ? stretch.end - 1 : stretch.first;
  while (trail.stop != terminus) {
    ++steps_;
    const Stop& stop = Step(trail);
    const Point here = PointOn(axis, stop.at, line);
    trail.leg = itinerary_.Advance(trail.leg, here, axis);
    double& passed = VisitsTo(trail.stop, trail.leg).passed[rising];
    if (passed <= trail.cost + kNoise) return;
    if (std::abs(stop.at - trail.start) >= settled) passed = trail.cost;
    if (stop.port >= 0) {
      Arrive(trail, network_.ports()[stop.port]);
      continue;
    }
    if (!stop.open) {
      Pass(trail, stop, trail.direction);
      continue;
    }
    const Estimates estimates = EstimateFrom(here, trail.leg);
    Turn(trail, index, stop, estimates);
    Pass(trail, stop, trail.direction);
    const double estimate = estimates[trail.direction];
    if (trail.cost + doubt_ * estimate >= bound_) return;
    if (!frontier_.empty() &&
        Frontier::RankOf(trail.cost + greed_ * estimate) > frontier_.best_rank())
      return Offer(trail, estimate);
  }
}

// Goes through a crossing of tracks, and pays for the rivals that must be crossed there.
inline void AStar::Pass(Trail& trail, const Stop& stop, Direction onward) const {
  const auto& arms = stop.arms;
  if ((arms[0] | arms[1] | arms[2] | arms[3]) == 0) {
    trail.left = trail.right = 0;
    return;
  }
  const Direction ahead = trail.direction;
  const Direction left = kLeftOf[ahead];
  const Direction right = Reverse(left);
  const RivalSet on_left = onward == left ? 0 : arms[left] | (onward == right ? arms[ahead] : 0);
  const RivalSet on_right = onward == right ? 0 : arms[right] | (onward == left ? arms[ahead] : 0);
  const RivalSet crossed = (on_left & (on_right | trail.right)) | (on_right & trail.left);
  if (crossed != 0) {
    const double price = std::popcount(crossed) * problem_->options.costs.crossing;
    trail.cost += price;
    trail.friction += price;
  }
  trail.left = (trail.left | on_left) & arms[onward];
  trail.right = (trail.right | on_right) & arms[onward];
}

void AStar::PayOverlap(Trail& trail, int side) const {
  if (problem_->rivals.empty() || !problem_->job.ends[side].pin) return;
  const double toll = network_.OverlapToll(AxisOf(trail.direction), trail.track,
                                           Interval::Between(trail.start, trail.at));
  trail.cost += toll;
  trail.friction += toll;
}

inline void AStar::Turn(const Trail& trail, int index, const Stop& stop,
                        const Estimates& estimates) {
  const Axis axis = AxisOf(trail.direction);
  const double length = std::abs(trail.at - trail.start);
  Trail corner = trail;
  corner.cost += problem_->options.costs.bend + (length < kShortestSegment ? price::kCramped : 0);
  if (trail.before < 0) {
    if (length < kShortestEnd) return;
    corner.cost += price::kShortStub * std::max(problem_->Stub(0) - length, 0.0);
    PayOverlap(corner, 0);
  }
  const double line = network_.track(axis, trail.track).at;
  const Point here = PointOn(axis, stop.at, line);
  corner.start = corner.at = line;
  corner.track = stop.crossing_track;
  corner.stop = ~trail.track;
  corner.before = index;
  corner.leg = itinerary_.Advance(trail.leg, here, Other(axis));
  const int junction = network_.StopAt(Other(axis), corner.track, trail.track);
  for (const bool rising : {false, true}) {
    if (junction >= 0 && Outdone(VisitsTo(junction, corner.leg), rising, corner.cost)) continue;
    const Direction onward = Toward(Other(axis), rising);
    const double estimate = estimates[onward];
    if (corner.cost + doubt_ * estimate >= bound_) continue;
    Trail turned = corner;
    Pass(turned, stop, onward);
    turned.direction = onward;
    Offer(turned, estimate);
  }
}

void AStar::Arrive(const Trail& trail, const Port& port) {
  if (port.side != 1 || port.direction != Reverse(trail.direction)) return;
  if (trail.leg != itinerary_.last_leg()) return;
  const double length = std::abs(trail.at - trail.start);
  const bool straight = trail.before < 0;
  if (length < (straight ? kInLine : kShortestEnd)) return;
  const auto& [source, target] = problem_->job.ends;
  Trail whole = trail;
  whole.friction += port.crowding;
  whole.cost += port.exit.price + port.crowding + (length < kShortestSegment ? price::kCramped : 0);
  if (!straight) {
    whole.cost += price::kShortStub * std::max(problem_->Stub(1) - length, 0.0);
  } else if (length - source.gap - target.gap < kShortestVisible && !(source.pin && target.pin)) {
    whole.cost += price::LastResort(problem_->options.costs);
  }
  PayOverlap(whole, straight && source.pin ? 0 : 1);
  if (whole.cost >= bound_) return;
  bound_ = whole.cost - kNoise;
  best_ = {whole, port};
}

Sketch AStar::Trace() const {
  const auto& [last, target] = *best_;
  const auto point_on = [&](const Trail& trail, double along) {
    const Axis axis = AxisOf(trail.direction);
    return PointOn(axis, along, network_.track(axis, trail.track).at);
  };
  Sketch sketch = {
      {point_on(last, target.exit.tip)}, last.cost - last.friction, problem_->pierce > 0};
  for (const Trail* trail = &last;; trail = &trails_[trail->before]) {
    const Axis axis = AxisOf(trail->direction);
    const bool first = trail->before < 0;
    const double start = first ? network_.ports()[~trail->before].exit.tip : trail->start;
    network_.AddPinches(axis, trail->track, Interval::Between(start, At(sketch.path.back(), axis)),
                        sketch.pinches);
    sketch.path.push_back(point_on(*trail, start));
    if (first) break;
  }
  std::ranges::reverse(sketch.path);
  return sketch;
}

}  // namespace elbow
