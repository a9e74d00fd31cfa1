#include "router/finish/jumps.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "router/geometry/crossing.h"
#include "router/geometry/pieces.h"

namespace elbow {
namespace {

// Keeps a route within one message. A route with more lists the first, and is out of budget.
constexpr size_t kMostJumps = 8192;
// Routes from one point have yet to part while they are this close.
constexpr double kTogether = 1.5;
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

// Whether all the bends from one end of a route up to its segment lie on another route.
bool Follows(const RouteSegment& segment, Role role, const Path& other) {
  const int bends =
      role == kSource ? segment.index : SegmentCount(segment.path) - 1 - segment.index;
  for (int i = 1; i <= bends; ++i) {
    const Point bend = FromEnd(segment.path, role, i);
    bool close = false;
    for (int j = 0; j < SegmentCount(other) && !close; ++j) {
      close = DistanceToSegment(bend, other[j], other[j + 1]) < kTogether;
    }
    if (!close) return false;
  }
  return true;
}

// Whether two routes come to these segments together from one port. Flattened curves weave there.
bool AtFork(const RouteSegment& a, const RouteSegment& b) {
  for (const Role own : kRoles) {
    for (const Role other : kRoles) {
      if (Distance(Tip(a.path, own), Tip(b.path, other)) < kTogether && Follows(a, own, b.path) &&
          Follows(b, other, a.path)) {
        return true;
      }
    }
  }
  return false;
}

// Both routes ask with the earlier one first, so that rounding cannot make them disagree.
std::optional<Crossing> CrossingOf(const RouteSegment& earlier, const RouteSegment& later) {
  const Point u = earlier.run();
  const Point v = later.run();
  if (std::abs(Cross(u, v)) <= kLeastSine * Norm(u) * Norm(v)) return {};
  const auto [share, later_share] =
      *MeetingShares(earlier.from(), earlier.to(), later.from(), later.to());
  if (!earlier.Passes(share) || !later.Passes(later_share) || AtFork(earlier, later)) return {};
  Point at = earlier.from() + u * share;
  for (const Axis axis : {0, 1}) {
    if (At(v, axis) == 0) At(at, axis) = At(later.from(), axis);
  }
  return Crossing{at, std::abs(u.y) / Norm(u) < std::abs(v.y) / Norm(v) - 1e-6};
}

struct Jump {
  int segment;
  // From the start of the segment.
  double distance;
  Point at;
};

void AddJumps(const RouteSegment& own, const Box& piece, const Rival& rival,
              std::vector<Jump>& jumps) {
  const Box box = SegmentBox(own.path, own.index).Common(piece);
  const bool earlier = Precedes(own.connector, *rival.connector);
  for (int i = 0; i < SegmentCount(*rival.path); ++i) {
    if (!SegmentBox(*rival.path, i).Meets(box)) continue;
    const RouteSegment other = {*rival.connector, *rival.path, i};
    const auto crossing = earlier ? CrossingOf(own, other) : CrossingOf(other, own);
    if (!crossing || crossing->earlier_hops != earlier) continue;
    if (!piece.Grown(kInLine).Holds(Box::Around(crossing->at))) continue;
    jumps.push_back({own.index, Distance(own.from(), crossing->at), crossing->at});
  }
}

}  // namespace

std::vector<Point> FindJumps(const ResolvedConnector& connector, const Path& path,
                             Surroundings& surroundings) {
  thread_local std::vector<Rival> rivals;
  thread_local std::vector<Jump> found;
  std::vector<Point> jumps;
  ForEachPiece(path, [&](const Box& piece, int first, int last) {
    surroundings.FindRivals(piece, rivals);
    found.clear();
    for (const Rival& rival : rivals) {
      for (int i = first; i < last; ++i) AddJumps({connector, path, i}, piece, rival, found);
    }
    std::ranges::stable_sort(
        found, {}, [](const Jump& jump) { return std::pair(jump.segment, jump.distance); });
    for (const Jump& jump : found) {
      // One hop clears all the routes of a trunk.
      if (jumps.empty() || !Coincide(jumps.back(), jump.at)) jumps.push_back(jump.at);
    }
    return surroundings.Spend(std::ssize(rivals) * (last - first) / 4) &&
           jumps.size() <= kMostJumps;
  });
  if (jumps.size() > kMostJumps) {
    jumps.resize(kMostJumps);
    surroundings.GiveUp();
  }
  return jumps;
}

}  // namespace elbow
