#include "router/finish/jumps.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "router/geometry/crossing.h"

namespace elbow {
namespace {

// Keeps a route's message small, and the work on a pile of routes bounded.
constexpr size_t kMostJumps = 8192;
// Segments at a smaller angle run together.
constexpr double kLeastSine = 0.02;

struct RouteSegment {
  Point from() const { return path[index]; }
  Point to() const { return path[index + 1]; }
  Point run() const { return path[index + 1] - path[index]; }

  // Whether the route goes on to both sides of the point at `share` of this segment. The points of
  // a curve are no bends, so each counts as part of the segment after it.
  bool Passes(double share) const {
    const double slack = kInLine / Norm(run());
    const bool smooth = connector.style == Style::kCurved && !connector.fixed();
    return (smooth && index > 0 ? share >= -1e-9 : share > slack) &&
           (smooth && index + 1 < SegmentCount(path) ? share < 1 - 1e-9 : share < 1 - slack);
  }

  const ResolvedConnector& connector;
  const Path& path;
  int index;
};

struct Crossing {
  Point at;
  bool earlier_hops;
};

// Both routes ask with the earlier one first, so that rounding cannot make them disagree.
std::optional<Crossing> CrossingOf(const RouteSegment& earlier, const RouteSegment& later) {
  const Point u = earlier.run();
  const Point v = later.run();
  if (std::abs(Cross(u, v)) <= kLeastSine * Norm(u) * Norm(v)) return {};
  const auto [share, later_share] =
      *MeetingShares(earlier.from(), earlier.to(), later.from(), later.to());
  if (!earlier.Passes(share) || !later.Passes(later_share)) return {};
  Point at = earlier.from() + u * share;
  for (const Axis axis : {0, 1}) {
    if (At(v, axis) == 0) At(at, axis) = At(later.from(), axis);
  }
  return Crossing{at, std::abs(u.y) / Norm(u) < std::abs(v.y) / Norm(v) - 1e-6};
}

void AddJumps(const RouteSegment& own, const Rival& rival, std::vector<Point>& jumps) {
  const Box box = SegmentBox(own.path, own.index);
  const bool earlier = Precedes(own.connector, *rival.connector);
  for (int i = 0; i < SegmentCount(*rival.path); ++i) {
    if (!SegmentBox(*rival.path, i).Meets(box)) continue;
    const RouteSegment other = {*rival.connector, *rival.path, i};
    const auto crossing = earlier ? CrossingOf(own, other) : CrossingOf(other, own);
    if (crossing && crossing->earlier_hops == earlier) jumps.push_back(crossing->at);
  }
}

}  // namespace

std::vector<Point> FindJumps(const ResolvedConnector& connector, const Path& path,
                             Surroundings& surroundings) {
  thread_local std::vector<Rival> rivals;
  std::vector<Point> jumps;
  for (int i = 0; i < SegmentCount(path) && jumps.size() < kMostJumps; ++i) {
    surroundings.FindRivals(SegmentBox(path, i), rivals);
    if (!surroundings.Spend(static_cast<int64_t>(rivals.size()))) break;
    const int before = static_cast<int>(jumps.size());
    for (const Rival& rival : rivals) AddJumps({connector, path, i}, rival, jumps);
    std::ranges::stable_sort(jumps.begin() + before, jumps.end(), {},
                             [&](Point p) { return Distance(path[i], p); });
  }
  // One hop clears all the routes of a trunk.
  jumps.erase(std::unique(jumps.begin(), jumps.end(), Coincide), jumps.end());
  jumps.resize(std::min(jumps.size(), kMostJumps));
  return jumps;
}

}  // namespace elbow
