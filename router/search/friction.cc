#include "router/search/friction.h"

#include <algorithm>
#include <cmath>

#include "router/geometry/contact.h"
#include "router/search/crowd.h"

namespace elbow {
namespace {

// For segments that share a stretch of one line.
double PriceOfCompany(const Job& job, Segment mine, const Job& rival, Segment theirs, Axis axis,
                      double length, const Costs& costs) {
  const Path& path = *mine.path;
  const Direction forward = Toward(axis, At(path[mine.index + 1] - path[mine.index], axis) > 0);
  // A stretch that goes round corners is judged once, at its first segment.
  const Parting behind = Follow(mine, theirs, Reverse(forward));
  const bool cross =
      behind.corners == 0 && behind.side != 0 && Follow(mine, theirs, forward).side == -behind.side;
  const bool overlap = Anchored(job, path, mine.index) &&
                       Anchored(rival, *theirs.path, theirs.index) && !ShareAnyTrunk(job, rival);
  return (cross ? costs.crossing : 0) + (overlap ? OverlapPrice(length, costs) : 0);
}

}  // namespace

bool Anchored(const Job& job, const Path& path, int segment) {
  if (!job.searched() || (IsEnd(path, segment, 0) && job.ends[0].pin) ||
      (IsEnd(path, segment, 1) && job.ends[1].pin)) {
    return true;
  }
  const Point a = path[segment];
  const Point b = path[segment + 1];
  return std::ranges::any_of(job.connector.vias, [&](const Via& via) {
    if (via.x && via.y) return DistanceToSegment({*via.x, *via.y}, a, b) < 2 * kInLine;
    return via.x ? a.x == b.x && InLine(a.x, *via.x) : a.y == b.y && InLine(a.y, *via.y);
  });
}

bool ShareAnyTrunk(const Job& a, const Job& b) {
  return std::ranges::any_of(a.ends, [&](const End& end) {
    return ShareTrunk(end, b.ends[0]) || ShareTrunk(end, b.ends[1]);
  });
}

double OverlapPrice(double length, const Costs& costs) {
  // However short, an overlap reads as a junction, which is as bad as a crossing.
  return length > 0 && costs.overlap > 0 ? costs.crossing + costs.overlap * length : 0;
}

double FrictionWith(const Job& job, const Sketch& sketch, const Rival& rival, const Costs& costs) {
  const Path& path = sketch.path;
  const Path& other = *rival.path;
  const Box theirs = BoundsOf(other).Grown(2 * kInLine);
  double price = 0;
  for (int i = 0; i < SegmentCount(path); ++i) {
    const Box box = SegmentBox(path, i);
    if (!box.Meets(theirs)) continue;
    const Axis axis = RunsAlong(path, i, 0) ? 0 : 1;
    for (int j = 0; j < SegmentCount(other); ++j) {
      const Box other_box = SegmentBox(other, j);
      if (!box.Grown(kInLine).Meets(other_box)) continue;
      if (!RunsAlong(other, j, axis)) {
        if (Crosses(path[i], path[i + 1], other[j], other[j + 1])) price += costs.crossing;
        continue;
      }
      const Interval shared = box[axis].Common(other_box[axis]);
      if (shared.length() <= kInLine) continue;
      price +=
          PriceOfCompany(job, {&path, i}, *rival.job, {&other, j}, axis, shared.length(), costs);
      for (const Box& pinch : sketch.pinches) {
        if (!pinch.Grown(kInLine).Meets(other_box) || ShareAnyTrunk(job, *rival.job)) continue;
        price += costs.overlap * std::max(pinch[axis].Common(shared).length(), 0.0);
      }
    }
  }
  return price;
}

Friction FrictionOf(const Job& job, const Sketch& sketch, std::span<const Rival> rivals,
                    const Options& options) {
  const Path& path = sketch.path;
  Friction friction;
  for (const Rival& rival : rivals)
    friction.total += FrictionWith(job, sketch, rival, options.costs);
  for (const int side : {0, 1}) {
    const Crowd crowd(job.ends[side], rivals, options);
    const Direction direction = LeavingDirection(path, side);
    friction.mild += crowd.Spread(direction);
    friction.total += crowd.Spread(direction) +
                      crowd.Squeeze(direction, At(Tip(path, side), Other(AxisOf(direction))));
  }
  return friction;
}

}  // namespace elbow
