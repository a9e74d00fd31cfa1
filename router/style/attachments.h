// Where a route may start and stop, once it need not keep to its skeleton's ports.

#ifndef ROUTER_STYLE_ATTACHMENTS_H_
#define ROUTER_STYLE_ATTACHMENTS_H_

#include <array>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

struct Attachment {
  // Whether the route may lead away along the unit vector `way`.
  bool Admits(Point way) const { return Dot(way, normal) >= least_cosine; }

  Point at;
  // A unit vector, or zero if any way will do.
  Point normal;
  double least_cosine = -1;
  double cost = 0;
  // A first segment shorter than this pays for it.
  double stub = 0;
  // And one that is too short for the arrowhead pays far more.
  double head = 0;
};

using Attachments = absl::InlinedVector<Attachment, 4>;

// The part of a route between two stops: its ends and its waypoints.
struct Leg {
  Path skeleton;
  // Whether it starts at the route's source, and whether it ends at its target.
  std::array<bool, 2> at_tip;
};

// Whether segment ab passes a waypoint, or lies on a pinned line.
bool Visits(const Via& via, Point a, Point b);

// Cuts a skeleton at its connector's waypoints. Empty if it misses one.
std::vector<Leg> SplitAtWaypoints(const ResolvedConnector& connector, const Path& skeleton);

// What a leg should not cross: the route as drawn up to it, and the skeletons of the later legs.
std::vector<Path> OtherLegs(const Path& drawn, std::span<const Leg> later);

// Whether a style may lead the end away in another direction than its skeleton does.
inline bool MayChangeSide(const End& end) {
  return !end.inward && !end.on_trunk() && end.hides_label == 0;
}

// Whether the router may put the end anywhere on its outline.
inline bool Roams(const End& end) {
  return !end.pin && MayChangeSide(end) && end.allowed == kAnyDirection;
}

// Whether the end is a bare point, which a route may leave in any direction.
inline bool IsLoose(const End& end) { return end.shape == nullptr && end.allowed == kAnyDirection; }

// Whether a tip lies in a notch of its polygon, from which a slanted line could cut through it.
bool InNotch(const End& end, Point tip);

// The straight run that an end needs: out of its shape, across its gap, and then the stub.
double RunNeeded(const End& end, Point tip, Point way, double stub);

// The point of a shape that a line from `goal` aims at: its centre, unless the shape is so long
// that the line would then graze its side.
Point AimPoint(const Figure& figure, Point goal);

// The line between the ends, aimed at the shapes of those that roam. Others keep the skeleton's
// tip.
Path DirectLine(const ResolvedConnector& connector, const Path& skeleton);

// Whether a skeleton is one line that the connector's style draws as it is. A polyline between
// shapes that barely face each other is aimed instead, or it would cut across the lines that are.
bool StaysLevel(const ResolvedConnector& connector, const Path& skeleton);

// The ports that a polyline may take at one end. The first is the skeleton's. `goals` are where the
// routes that share that port go next, if any do.
Attachments AnyAngleAttachments(const ResolvedConnector& connector, const Path& skeleton, Role role,
                                std::span<const Point> goals, const Options& options);

// Where a route goes next from one end: its nearest waypoint, or else its other end.
Point GoalFrom(const ResolvedConnector& connector, Role role);

}  // namespace elbow

#endif  // ROUTER_STYLE_ATTACHMENTS_H_
