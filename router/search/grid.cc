#include "router/search/grid.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "router/search/friction.h"

namespace elbow {
namespace {

// Keeps a heap of shapes from drawing a line for every pair of them.
constexpr int kMostGapsPerFeature = 16;

// How far a box is from the nearest end or waypoint.
double Remoteness(const Box& box, const Job& job) {
  const auto distance = [&box](const Box& other) {
    const Box common = box.Common(other);
    return std::max(-common[0].length(), -common[1].length());
  };
  double least = std::min(distance(job.ends[0].bounds()), distance(job.ends[1].bounds()));
  for (const Via& via : job.connector.vias) {
    if (via.x && via.y) least = std::min(least, distance(Box::Around({*via.x, *via.y})));
  }
  return least;
}

}  // namespace

bool Grid::Build(const Problem& problem, const std::array<Doors, 2>& doors,
                 Surroundings& surroundings) {
  limits_ = problem.limits;
  features_.clear();
  for (std::vector<Seed>& seeds : seeds_) seeds.clear();
  SowObstacles(problem);
  SowEnds(problem, doors);
  SowVias(problem);
  SowRivals(problem);
  ChooseBarriers(problem);
  return SowGaps(PinchWidth(problem.options), surroundings) && GrowTracks(0, surroundings) &&
         GrowTracks(1, surroundings);
}

int Grid::FirstTrack(Axis axis, double at) const {
  return std::ranges::lower_bound(tracks_[axis], at, {}, &Track::at) - tracks_[axis].begin();
}

void Grid::Sow(Axis axis, double at, Interval range, Seed::Kind kind) {
  if (limits_[Other(axis)].Holds(at)) seeds_[axis].push_back({at, range, kind});
}

void Grid::SowRound(const Box& box, double distance) {
  const Box ring = box.Grown(distance);
  for (Axis axis : {0, 1}) {
    Sow(axis, ring[Other(axis)].lo, ring[axis]);
    Sow(axis, ring[Other(axis)].hi, ring[axis]);
  }
}

// A step of a route that heads for its target can slide back, at no cost, until it meets a shape.
// So between the ends, the sides that face the target are enough.
void Grid::SowOnward(const Box& ring, const Job& job) {
  const Box from = job.ends[0].bounds();
  const Box to = job.ends[1].bounds();
  for (Axis axis : {0, 1}) {
    const Interval common = from[axis].Common(to[axis]);
    const Interval between = {common.hi, common.lo};
    const bool onward = to[axis].lo > from[axis].lo;
    for (const bool high : {false, true}) {
      const double at = ring[axis].end(high);
      if (high == onward || !between.Holds(at)) Sow(Other(axis), at, ring[Other(axis)]);
    }
  }
}

void Grid::SowObstacles(const Problem& problem) {
  const Costs& costs = problem.options.costs;
  for (const Obstacle& obstacle : problem.obstacles) {
    const Box& box = obstacle.body->figure.box();
    double reach = obstacle.body->margin;
    if (problem.thrifty && !obstacle.own && !obstacle.container()) {
      SowOnward(box.Grown(reach), problem.job);
    } else {
      SowRound(box, reach);
    }
    if (obstacle.container()) {
      if (std::min(box[0].length(), box[1].length()) > 2 * reach) SowRound(box, -reach);
      for (Direction side = 0; side < kDirections; ++side) {
        const Axis axis = AxisOf(side);
        const double at = box[axis].end(Rising(side));
        const Box wall = Box::On(axis, {at, at}, box[Other(axis)]);
        features_.push_back({wall, wall.Grown(reach)});
      }
      continue;
    }
    if (costs.proximity > 0 && costs.proximity_range > reach) {
      reach = costs.proximity_range;
      SowRound(box, reach);
    }
    features_.push_back({box, box.Grown(reach)});
  }
}

void Grid::SowEnds(const Problem& problem, const std::array<Doors, 2>& doors) {
  for (const int side : {0, 1}) {
    const End& end = problem.job.ends[side];
    const double stub = std::max(problem.Stub(side), kShortestSegment);
    for (const Door& door : doors[side]) {
      const Axis axis = AxisOf(door.direction);
      const double stub_end = door.sill + SignOf(door.direction) * stub;
      Sow(axis, door.middle, Interval::Between(door.sill, stub_end),
          end.pin ? Seed::Kind::kExact : Seed::Kind::kMiddle);
      Sow(Other(axis), stub_end, {door.middle, door.middle});
    }
    // With no solid shape to go round, a route still needs lines on which to turn about.
    const bool bare = end.body == nullptr || !end.body->solid;
    if (bare || problem.pierce > 0) SowRound(end.bounds(), stub);
    if (bare || (end.pin && !end.body->figure.Holds(*end.pin, -kInLine))) {
      const Box place = end.pin ? Box::Around(*end.pin) : end.bounds();
      features_.push_back({place, place.Grown(stub)});
    }
  }
  // Facing sides can be joined by a straight line.
  for (const Door& from : doors[0]) {
    for (const Door& to : doors[1]) {
      const Interval facing = from.width.Common(to.width);
      if (from.direction != Reverse(to.direction) || facing.length() <= 0) continue;
      if (SignOf(from.direction) * (to.sill - from.sill) <= 0) continue;
      Sow(AxisOf(from.direction), facing.middle(), Interval::Between(from.sill, to.sill));
    }
  }
}

void Grid::SowVias(const Problem& problem) {
  const double room = std::max(problem.options.stub, kShortestSegment);
  for (const Via& via : problem.job.connector.vias) {
    const std::array place = {via.x, via.y};
    for (Axis axis : {0, 1}) {
      const std::optional<double> along = place[axis];
      const std::optional<double> at = place[Other(axis)];
      if (!at) continue;
      const Interval range = along ? Interval{*along, *along}.Grown(room) : Interval::All();
      Sow(axis, *at, range, Seed::Kind::kExact);
      Sow(axis, *at - room, range);
      Sow(axis, *at + room, range);
    }
    if (via.x && via.y) {
      const Box point = Box::Around({*via.x, *via.y});
      features_.push_back({point, point.Grown(room)});
    }
  }
}

void Grid::SowRivals(const Problem& problem) {
  for (int rival = 0; rival < std::ssize(problem.rivals); ++rival) {
    const auto& [job, path, labels] = problem.rivals[rival];
    const bool neighbour = std::ranges::any_of(job->ends, [&](const End& end) {
      return end.body == problem.job.ends[0].body || end.body == problem.job.ends[1].body;
    });
    const Seed::Kind kind = neighbour ? Seed::Kind::kClearing : Seed::Kind::kStranger;
    for (int i = 0; i < SegmentCount(*path); ++i) {
      const Box box = SegmentBox(*path, i);
      const Axis axis = RunsAlong(*path, i, 0) ? 0 : 1;
      if (!box.Meets(limits_) || !RunsAlong(*path, i, axis)) continue;
      seeds_[axis].push_back(
          {box[Other(axis)].lo, box[axis], kind, Anchored(*job, *path, i), rival});
    }
  }
}

bool Grid::SowGaps(double pinch_width, Surroundings& surroundings) {
  std::ranges::sort(features_, {}, [](const Feature& feature) { return feature.reach[0].lo; });
  for (auto a = features_.begin(); a != features_.end(); ++a) {
    int gaps = 0;
    auto b = a + 1;
    for (; b != features_.end() && b->reach[0].lo < a->reach[0].hi; ++b) {
      if (!a->reach.Meets(b->reach)) continue;
      for (Axis axis : {0, 1}) {
        // The common part of two intervals that do not meet is their gap, reversed.
        const Interval gap = a->box[Other(axis)].Common(b->box[Other(axis)]);
        if (-gap.length() <= 2 * kClearance) continue;
        Sow(axis, gap.middle(), a->reach[axis].Common(b->reach[axis]));
        ++gaps;
        const Interval beside = a->box[axis].Common(b->box[axis]);
        if (-gap.length() < pinch_width && beside.length() > 0) {
          seeds_[axis].push_back({.at = gap.middle(),
                                  .range = beside,
                                  .kind = Seed::Kind::kStranger,
                                  .pinched = true});
        }
      }
      if (gaps >= kMostGapsPerFeature) break;
    }
    if (b - a > 64 && !surroundings.Spend((b - a) / 8)) return false;
  }
  return true;
}

void Grid::ChooseBarriers(const Problem& problem) {
  barriers_.clear();
  for (const Obstacle& obstacle : problem.obstacles) {
    if (!obstacle.container()) barriers_.push_back({&obstacle.body->figure});
  }
  if (problem.pierce == 0) return;
  std::ranges::stable_sort(barriers_, std::greater(), [&](const Barrier& barrier) {
    return Remoteness(barrier.figure->box(), problem.job);
  });
  barriers_.resize(barriers_.size() - std::min(problem.pierce, barriers_.size()));
}

// Sweeps across the lines, keeping the shapes that the current one may meet.
bool Grid::GrowTracks(Axis axis, Surroundings& surroundings) {
  active_.clear();
  tracks_[axis].clear();
  for (Barrier& barrier : barriers_) {
    barrier.across = barrier.figure->box()[Other(axis)].Grown(kClearance);
    barrier.start = barrier.figure->box()[axis].lo;
  }
  std::ranges::sort(barriers_, {}, [](const Barrier& barrier) { return barrier.across.lo; });
  std::vector<Seed>& seeds = seeds_[axis];
  std::ranges::sort(seeds, {}, &Seed::at);
  auto next_barrier = barriers_.begin();
  int64_t work = 0;
  for (int first = 0, end = 0; first < std::ssize(seeds); first = end) {
    int leader = first;
    for (end = first + 1; end < std::ssize(seeds) && InLine(seeds[end].at, seeds[end - 1].at) &&
                          seeds[end].at - seeds[first].at < 2 * kInLine;
         ++end) {
      if (seeds[end].kind > seeds[leader].kind) leader = end;
    }
    const double at = seeds[leader].at;
    for (; next_barrier != barriers_.end() && next_barrier->across.lo <= at; ++next_barrier) {
      active_.insert(std::ranges::upper_bound(active_, next_barrier->start, {}, &Barrier::start),
                     *next_barrier);
    }
    std::erase_if(active_, [at](const Barrier& barrier) { return barrier.across.hi < at; });
    CutLine(axis, {at, limits_[axis], first, end});
    work += std::ssize(active_) * (end - first);
    if (work > 4096 && !surroundings.Spend(std::exchange(work, 0) / 16)) return false;
  }
  return true;
}

// Adds the free stretches of a line that its seeds ask for.
void Grid::CutLine(Axis axis, Track line) {
  const auto add = [&](Interval stretch) {
    stretch = stretch.Common(line.range);
    if (stretch.length() <= 0) return;
    Interval used;
    Interval rivals;
    bool open = false;
    for (const Seed& seed : seeds(axis, line)) {
      if (!seed.range.Meets(stretch)) continue;
      used = used.Hull(seed.range);
      if (seed.rival >= 0) rivals = rivals.Hull(seed.range.Grown(kInLine));
      open = open || seed.kind != Seed::Kind::kStranger;
    }
    if (used.empty()) return;
    if (!open) stretch = stretch.Common(used.Grown(kInLine));
    tracks_[axis].push_back({line.at, stretch, line.first_seed, line.end_seed, open, rivals});
  };
  const Interval band = Interval{line.at, line.at}.Grown(kClearance);
  blocked_.clear();
  for (const Barrier& barrier : active_) {
    const Interval span = barrier.figure->Span(axis, band);
    if (span.empty()) continue;
    // Only slanted outlines put these out of order.
    blocked_.push_back(span);
    for (size_t i = blocked_.size() - 1; i > 0 && blocked_[i].lo < blocked_[i - 1].lo; --i) {
      std::swap(blocked_[i], blocked_[i - 1]);
    }
  }
  double free_from = -kInfinity;
  for (const Interval& span : blocked_) {
    add({free_from, span.lo});
    free_from = std::max(free_from, span.hi);
  }
  add({free_from, kInfinity});
}

}  // namespace elbow
