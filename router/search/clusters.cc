#include "router/search/clusters.h"

#include <algorithm>

#include "router/geometry/region.h"

namespace elbow {
namespace {

// What a look at one shape's neighbours counts as.
constexpr int64_t kStepsPerShape = 20;

// What touches this leaves no way between itself and the shape.
Box Surround(const Obstacle& obstacle) {
  return obstacle.shape->figure.box().Grown(2 * kClearance);
}

}  // namespace

Clusters::Clusters(const ResolvedConnector& connector, Surroundings& surroundings)
    : connector_(connector), surroundings_(surroundings) {
  const auto& [source, target] = connector.ends;
  for (const End& end : connector.ends) {
    if (end.shape == nullptr || !end.shape->solid || !seen_.insert(end.shape).second) continue;
    blockers_.push_back(
        {end.shape, {Contains(*end.shape, source), Contains(*end.shape, target)}, true});
  }
}

bool Clusters::Meet(const Path& path, size_t most) {
  const size_t known = blockers_.size();
  islands_.clear();
  seen_.clear();
  for (const Obstacle& blocker : blockers_) seen_.insert(blocker.shape);
  std::vector<Obstacle> near;
  for (int i = 0; i < SegmentCount(path); ++i) {
    const Box band = SegmentBox(path, i).Grown(kClearance);
    surroundings_.FindExposedObstacles(Region(band), near);
    for (const Obstacle& obstacle : near) {
      if (obstacle.container() || !obstacle.shape->figure.box().Meets(band)) continue;
      if (seen_.insert(obstacle.shape).second) Explore(obstacle, most);
    }
  }
  return blockers_.size() > known;
}

// Breadth first, so that the part that it sees of a large cluster lies round the path.
void Clusters::Explore(const Obstacle& first, size_t most) {
  members_ = {first};
  Box bounds;
  // One that touches a shape seen before is part of a blocker, since islands are seen whole.
  bool blocks = false;
  for (size_t i = 0; i < members_.size(); ++i) {
    if (members_.size() >= most || !surroundings_.Spend(kStepsPerShape)) {
      blocks = true;
      break;
    }
    const Box surround = Surround(members_[i]);
    bounds = bounds.Hull(surround);
    surroundings_.FindExposedObstacles(Region(surround), neighbours_);
    for (const Obstacle& other : neighbours_) {
      if (other.container() || !other.shape->figure.box().Meets(surround)) continue;
      if (seen_.insert(other.shape).second) {
        members_.push_back(other);
      } else if (!blocks) {
        blocks = std::ranges::find(members_, other.shape, &Obstacle::shape) == members_.end();
      }
    }
  }
  if (blocks || ReachesStop(bounds)) {
    blockers_.insert(blockers_.end(), members_.begin(), members_.end());
  } else {
    islands_.push_back(bounds);
  }
}

bool Clusters::ReachesStop(const Box& bounds) const {
  return std::ranges::any_of(connector_.ends,
                             [&](const End& end) {
                               return bounds.Meets(end.pin ? Box::Around(*end.pin) : end.bounds());
                             }) ||
         std::ranges::any_of(connector_.given.vias, [&](const Via& via) {
           return via.x && via.y && bounds.Meets(Box::Around({*via.x, *via.y}));
         });
}

std::vector<Box> Clusters::TunnelsOf(const Path& path) const {
  std::vector<Box> tunnels;
  for (int i = 0; i < SegmentCount(path); ++i) {
    const Axis axis = RunsAlong(path, i, 0) ? 0 : 1;
    const Box segment = SegmentBox(path, i);
    for (const Obstacle& blocker : blockers_) {
      const auto leads_out = [&](Role role) {
        const End& end = connector_.ends[role];
        return end.shape == blocker.shape && IsEnd(path, i, role) &&
               (!end.pin || blocker.shape->figure.Holds(*end.pin, kClearance)) &&
               !blocker.shape->figure.Holds(Neck(path, role), -kClearance);
      };
      if (blocker.container() || leads_out(kSource) || leads_out(kTarget)) continue;
      const Interval span =
          blocker.shape->figure.Span(axis, segment[Other(axis)].Grown(kClearance));
      const Interval inside = span.Common(segment[axis]);
      if (inside.length() <= kInLine) continue;
      tunnels.push_back(Box::On(axis, inside.Grown(3 * kInLine), segment[Other(axis)]));
      // A search visits a waypoint only where two tracks cross.
      for (const Via& via : connector_.given.vias) {
        if (!via.x || !via.y) continue;
        const Point waypoint = {*via.x, *via.y};
        if (!inside.Holds(At(waypoint, axis)) ||
            !InLine(At(waypoint, Other(axis)), segment[Other(axis)].lo))
          continue;
        tunnels.push_back(
            Box::On(axis, Box::Around(waypoint)[axis], segment[Other(axis)].Grown(3 * kInLine)));
      }
    }
  }
  return tunnels;
}

}  // namespace elbow
