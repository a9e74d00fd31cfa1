#include "router/search/a_star.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "router/search/friction.h"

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
// Up to this many tracks the search is exact.
constexpr size_t kExactTracks = 600;

// Rounds to 1/1024, so that equal routes tie whatever the rounding of their sums.
double Coarse(double cost) {
  constexpr double kShift = 0x1p42;
  return (cost + kShift) - kShift;
}

}  // namespace

std::optional<Sketch> AStar::Search(const Problem& problem, double bound, int64_t most_steps,
                                    Surroundings& surroundings) {
  if (!network_.Build(problem, surroundings) || network_.goals().empty()) return std::nullopt;
  problem_ = &problem;
  itinerary_.Reset(problem.job.connector.vias);
  greed_ = network_.track_count() <= kExactTracks ? 1 : problem.rivals.empty() ? 1.1 : 1.5;
  bound_ = bound;
  best_.reset();
  trails_.clear();
  heap_.clear();
  first_leg_visits_.clear();
  if (!later_visits_.empty()) later_visits_.clear();
  for (int i = 0; i < std::ssize(network_.ports()); ++i) {
    const auto& [side, direction, track, exit] = network_.ports()[i];
    if (side != 0) continue;
    const Axis axis = AxisOf(direction);
    const Point sill = PointOn(axis, exit.sill, network_.track(axis, track).at);
    const int leg = itinerary_.Advance(0, sill, axis);
    Offer({exit.price, 0, exit.sill, exit.sill, 0, 0, track, -1, ~i, leg, direction},
          Estimate(sill, direction, leg));
  }
  int foremost_leg = 0;
  steps_ = 0;
  for (int64_t spent = 0; !heap_.empty() && steps_ < most_steps;) {
    if (best_ && heap_.front().estimate >= Coarse(bound_)) break;
    const int index = heap_.front().trail;
    std::pop_heap(heap_.begin(), heap_.end());
    heap_.pop_back();
    foremost_leg = std::max(foremost_leg, trails_[index].leg);
    if (trails_[index].leg + kLegsInPlay > foremost_leg) Run(index);
    if (steps_ - spent < 1024) continue;
    if (!surroundings.Spend(steps_ - std::exchange(spent, steps_))) return std::nullopt;
  }
  if (!best_) return std::nullopt;
  return Trace();
}

double AStar::Estimate(Point from, Direction heading, int leg) const {
  double least = kInfinity;
  if (leg == itinerary_.last_leg()) {
    for (const Door& door : network_.goals()) {
      least = std::min(least, elbow::Estimate(from, heading, door, problem_->Stub(1),
                                              problem_->options.costs.bend));
    }
    return least;
  }
  const double through_vias = itinerary_.Remaining(leg, from);
  for (const Door& door : network_.goals()) {
    const Point rest = PointOn(AxisOf(door.direction), door.sill, door.middle) - from;
    least = std::min(least, std::abs(rest.x) + std::abs(rest.y) + door.price);
  }
  return through_vias + least;
}

AStar::Visits& AStar::VisitsTo(int stop, int leg) {
  return leg == 0 ? first_leg_visits_[stop] : later_visits_[{stop, leg}];
}

void AStar::Offer(const Trail& trail, double estimate) {
  if (trail.cost + estimate >= bound_) return;
  heap_.push_back({Coarse(trail.cost + greed_ * estimate), static_cast<int>(trails_.size())});
  std::push_heap(heap_.begin(), heap_.end());
  trails_.push_back(trail);
}

// Finds the stop at which a run begins. False if a run as cheap has begun there.
bool AStar::Start(Trail& trail, Network::Stretch stretch) {
  const Stop* first = &network_.stop(stretch.first);
  const std::span stops(first, stretch.end - stretch.first);
  trail.stop =
      stretch.first + (std::ranges::lower_bound(stops, trail.at, {}, &Stop::at) - stops.begin());
  // A port and a crossing may be at one place.
  const bool from_port = trail.before < 0;
  while (from_port ? network_.stop(trail.stop).port != ~trail.before
                   : network_.stop(trail.stop).crossing_track < 0) {
    ++trail.stop;
  }
  double& started = VisitsTo(trail.stop, trail.leg).started[Rising(trail.direction) ? 1 : 0];
  if (started <= trail.cost + kNoise || (greed_ > 1 && started < kInfinity)) return false;
  started = trail.cost;
  return true;
}

// Goes straight on for as long as nothing in the heap looks better.
void AStar::Run(int index) {
  Trail trail = trails_[index];
  const Axis axis = AxisOf(trail.direction);
  const int rising = Rising(trail.direction) ? 1 : 0;
  const int sign = SignOf(trail.direction);
  const Network::Stretch stretch = network_.Enter(axis, trail.track);
  steps_ += 1 + (network_.stop_count() - first_leg_visits_.size()) / 2;
  first_leg_visits_.resize(network_.stop_count());
  if (trail.stop < 0 && !Start(trail, stretch)) return;
  const double line = network_.track(axis, trail.track).at;
  // Until a run is this long, it may yet be charged for being short.
  const double settled = std::max({problem_->Stub(0), problem_->Stub(1), kShortestSegment});
  while ((trail.stop += sign) >= stretch.first && trail.stop < stretch.end) {
    ++steps_;
    const Stop& stop = network_.stop(trail.stop);
    const Stop& behind = network_.stop(trail.stop - rising);
    trail.cost += std::abs(stop.at - trail.at) + behind.toll[rising] + behind.rival_toll;
    trail.friction += behind.rival_toll;
    trail.at = stop.at;
    const Point here = PointOn(axis, stop.at, line);
    trail.leg = itinerary_.Advance(trail.leg, here, axis);
    double& passed = VisitsTo(trail.stop, trail.leg).passed[rising];
    if (passed <= trail.cost + kNoise) return;
    if (std::abs(stop.at - trail.start) >= settled) passed = trail.cost;
    if (stop.port >= 0) {
      Arrive(trail, network_.ports()[stop.port]);
      continue;
    }
    Turn(trail, index, stop);
    Pass(trail, stop, trail.direction);
    const double estimate = Estimate(here, trail.direction, trail.leg);
    if (trail.cost + estimate >= bound_) return;
    if (!heap_.empty() && Coarse(trail.cost + greed_ * estimate) > heap_.front().estimate) {
      return Offer(trail, estimate);
    }
  }
}

// Goes through a crossing of tracks, and pays for the rivals that must be crossed there.
void AStar::Pass(Trail& trail, const Stop& stop, Direction onward) const {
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

void AStar::Turn(const Trail& trail, int index, const Stop& stop) {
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
  corner.stop = -1;
  corner.before = index;
  corner.leg = itinerary_.Advance(trail.leg, here, Other(axis));
  for (const bool rising : {false, true}) {
    const Direction onward = Toward(Other(axis), rising);
    const double estimate = Estimate(here, onward, corner.leg);
    if (corner.cost + estimate >= bound_) continue;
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
  whole.cost += port.exit.price + (length < kShortestSegment ? price::kCramped : 0);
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
  Sketch sketch = {{point_on(last, target.exit.tip)}, last.cost - last.friction, problem_->pierce};
  const Trail* trail = &last;
  for (; trail->before >= 0; trail = &trails_[trail->before]) {
    sketch.path.push_back(point_on(*trail, trail->start));
  }
  const Port& source = network_.ports()[~trail->before];
  sketch.path.push_back(point_on(*trail, source.exit.tip));
  std::ranges::reverse(sketch.path);
  for (const Port& port : {source, target}) {
    const End& end = problem_->job.ends[port.side];
    sketch.cost -= CrowdPrices(end, problem_->rivals, problem_->options)[port.direction];
  }
  return sketch;
}

}  // namespace elbow
