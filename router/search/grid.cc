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
double Remoteness(const Box& box, const ResolvedConnector& connector) {
  const auto distance = [&box](const Box& other) {
    const Box common = box.Common(other);
    return std::max(-common[0].length(), -common[1].length());
  };
  double least =
      std::min(distance(connector.ends[0].bounds()), distance(connector.ends[1].bounds()));
  for (const Via& via : connector.given.vias) {
    if (via.x && via.y) least = std::min(least, distance(Box::Around({*via.x, *via.y})));
  }
  return least;
}

}  // namespace

bool Grid::Build(const Problem& problem, const std::array<Openings, 2>& openings,
                 Surroundings& surroundings) {
  limits_ = problem.limits;
  features_.clear();
  for (std::vector<LineRequest>& requests : requests_) requests.clear();
  RequestForObstacles(problem);
  RequestForEnds(problem, openings);
  RequestForVias(problem);
  RequestForRivals(problem);
  ChooseBarriers(problem);
  return RequestForGaps(PinchWidth(problem.options), surroundings) && CutTracks(0, surroundings) &&
         CutTracks(1, surroundings);
}

int Grid::FirstTrack(Axis axis, double at) const {
  return std::ranges::lower_bound(tracks_[axis], at, {}, &Track::at) - tracks_[axis].begin();
}

void Grid::Request(Axis axis, double at, Interval range, LineRequest::Kind kind) {
  if (limits_[Other(axis)].Holds(at)) requests_[axis].push_back({at, range, kind});
}

void Grid::RequestRound(const Box& box, double distance) {
  const Box ring = box.Grown(distance);
  for (Axis axis : {0, 1}) {
    Request(axis, ring[Other(axis)].lo, ring[axis]);
    Request(axis, ring[Other(axis)].hi, ring[axis]);
  }
}

// A step of a route that heads for its target can slide back, at no cost, until it meets a shape.
// So between the ends, the sides that face the target are enough.
void Grid::RequestOnward(const Box& ring, const ResolvedConnector& connector) {
  const Box from = connector.ends[0].bounds();
  const Box to = connector.ends[1].bounds();
  for (Axis axis : {0, 1}) {
    const Interval common = from[axis].Common(to[axis]);
    const Interval between = {common.hi, common.lo};
    const bool onward = to[axis].lo > from[axis].lo;
    for (const bool high : {false, true}) {
      const double at = ring[axis].end(high);
      if (high == onward || !between.Holds(at)) Request(Other(axis), at, ring[Other(axis)]);
    }
  }
}

void Grid::RequestForObstacles(const Problem& problem) {
  const Costs& costs = problem.options.costs;
  for (const Obstacle& obstacle : problem.obstacles) {
    const Box& box = obstacle.shape->figure.box();
    double reach = obstacle.shape->margin;
    if (problem.sparse && !obstacle.own && !obstacle.container()) {
      RequestOnward(box.Grown(reach), problem.connector);
    } else {
      RequestRound(box, reach);
    }
    if (obstacle.container()) {
      if (std::min(box[0].length(), box[1].length()) > 2 * reach) RequestRound(box, -reach);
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
      RequestRound(box, reach);
    }
    features_.push_back({box, box.Grown(reach)});
  }
}

void Grid::RequestForEnds(const Problem& problem, const std::array<Openings, 2>& openings) {
  for (const Role role : kRoles) {
    const End& end = problem.connector.ends[role];
    const double stub = std::max(problem.Stub(role), kShortestSegment);
    for (const Opening& opening : openings[role]) {
      const Axis axis = AxisOf(opening.direction);
      const double stub_end = opening.clear_at + SignOf(opening.direction) * stub;
      Request(axis, opening.middle, Interval::Between(opening.clear_at, stub_end),
              end.pin ? LineRequest::Kind::kExact : LineRequest::Kind::kMiddle);
      Request(Other(axis), stub_end, {opening.middle, opening.middle});
    }
    // With no solid shape to go round, a route still needs lines on which to turn about.
    const bool bare = end.shape == nullptr || !end.shape->solid;
    if (bare || problem.pierce > 0) RequestRound(end.bounds(), stub);
    if (bare || (end.pin && !end.shape->figure.Holds(*end.pin, -kInLine))) {
      const Box place = end.pin ? Box::Around(*end.pin) : end.bounds();
      features_.push_back({place, place.Grown(stub)});
    }
  }
  // Facing sides can be joined by a straight line.
  for (const Opening& from : openings[0]) {
    for (const Opening& to : openings[1]) {
      const Interval facing = from.width.Common(to.width);
      if (from.direction != Reverse(to.direction) || facing.length() <= 0) continue;
      if (SignOf(from.direction) * (to.clear_at - from.clear_at) <= 0) continue;
      Request(AxisOf(from.direction), facing.middle(),
              Interval::Between(from.clear_at, to.clear_at));
    }
  }
}

void Grid::RequestForVias(const Problem& problem) {
  const double room = std::max(problem.options.stub, kShortestSegment);
  for (const Via& via : problem.connector.given.vias) {
    const std::array place = {via.x, via.y};
    for (Axis axis : {0, 1}) {
      const std::optional<double> along = place[axis];
      const std::optional<double> at = place[Other(axis)];
      if (!at) continue;
      const Interval range = along ? Interval{*along, *along}.Grown(room) : Interval::All();
      Request(axis, *at, range, LineRequest::Kind::kExact);
      Request(axis, *at - room, range);
      Request(axis, *at + room, range);
    }
    if (via.x && via.y) {
      const Box point = Box::Around({*via.x, *via.y});
      features_.push_back({point, point.Grown(room)});
    }
  }
}

void Grid::RequestForRivals(const Problem& problem) {
  for (int rival = 0; rival < std::ssize(problem.rivals); ++rival) {
    const auto& [connector, path, labels] = problem.rivals[rival];
    const bool neighbour = std::ranges::any_of(connector->ends, [&](const End& end) {
      return end.shape == problem.connector.ends[0].shape ||
             end.shape == problem.connector.ends[1].shape;
    });
    const LineRequest::Kind kind =
        neighbour ? LineRequest::Kind::kClearing : LineRequest::Kind::kStranger;
    for (int i = 0; i < SegmentCount(*path); ++i) {
      const Box box = SegmentBox(*path, i);
      const Axis axis = RunsAlong(*path, i, 0) ? 0 : 1;
      if (!box.Meets(limits_) || !RunsAlong(*path, i, axis)) continue;
      requests_[axis].push_back(
          {box[Other(axis)].lo, box[axis], kind, Anchored(*connector, *path, i), rival});
    }
  }
}

bool Grid::RequestForGaps(double pinch_width, Surroundings& surroundings) {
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
        Request(axis, gap.middle(), a->reach[axis].Common(b->reach[axis]));
        ++gaps;
        const Interval beside = a->box[axis].Common(b->box[axis]);
        if (-gap.length() < pinch_width && beside.length() > 0) {
          requests_[axis].push_back({.at = gap.middle(),
                                     .range = beside,
                                     .kind = LineRequest::Kind::kStranger,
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
    if (!obstacle.container()) barriers_.push_back({&obstacle.shape->figure});
  }
  if (problem.pierce == 0) return;
  std::ranges::stable_sort(barriers_, std::greater(), [&](const Barrier& barrier) {
    return Remoteness(barrier.figure->box(), problem.connector);
  });
  barriers_.resize(barriers_.size() - std::min(problem.pierce, barriers_.size()));
}

// Sweeps across the lines, keeping the shapes that the current one may meet.
bool Grid::CutTracks(Axis axis, Surroundings& surroundings) {
  active_.clear();
  tracks_[axis].clear();
  for (Barrier& barrier : barriers_) {
    barrier.across = barrier.figure->box()[Other(axis)].Grown(kClearance);
    barrier.start = barrier.figure->box()[axis].lo;
  }
  std::ranges::sort(barriers_, {}, [](const Barrier& barrier) { return barrier.across.lo; });
  std::vector<LineRequest>& requests = requests_[axis];
  std::ranges::sort(requests, {}, &LineRequest::at);
  auto next_barrier = barriers_.begin();
  int64_t work = 0;
  for (int first = 0, end = 0; first < std::ssize(requests); first = end) {
    int leader = first;
    for (end = first + 1;
         end < std::ssize(requests) && InLine(requests[end].at, requests[end - 1].at) &&
         requests[end].at - requests[first].at < 2 * kInLine;
         ++end) {
      if (requests[end].kind > requests[leader].kind) leader = end;
    }
    const double at = requests[leader].at;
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

// Adds the free stretches of a line that its requests ask for.
void Grid::CutLine(Axis axis, Track line) {
  const auto add = [&](Interval stretch) {
    stretch = stretch.Common(line.range);
    if (stretch.length() <= 0) return;
    Interval used;
    Interval rivals;
    bool open = false;
    for (const LineRequest& request : requests(axis, line)) {
      if (!request.range.Meets(stretch)) continue;
      used = used.Hull(request.range);
      if (request.rival >= 0) rivals = rivals.Hull(request.range.Grown(kInLine));
      open = open || request.kind != LineRequest::Kind::kStranger;
    }
    if (used.empty()) return;
    if (!open) stretch = stretch.Common(used.Grown(kInLine));
    tracks_[axis].push_back({line.at, stretch, line.first_request, line.end_request, open, rivals});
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
