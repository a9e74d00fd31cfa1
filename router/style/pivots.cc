#include "router/style/pivots.h"

#include <algorithm>
#include <cmath>

#include "router/style/tips.h"

namespace elbow {
namespace {

// A route with more points than this is a curve, or too tangled to follow.
constexpr size_t kMostBendsFollowed = 12;

// The outline, or an octagon round an ellipse.
Figure::Polygon Hull(const Figure& figure) {
  if (!figure.round()) return figure.Corners();
  constexpr double kNear = 0.29289321881345254;
  constexpr double kFar = 1 - kNear;
  Figure::Polygon corners = {{kNear, 0}, {kFar, 0},  {1, kNear}, {1, kFar},
                             {kFar, 1},  {kNear, 1}, {0, kFar},  {0, kNear}};
  for (Point& corner : corners) corner = figure.Place(corner);
  return corners;
}

// The move that takes the corner at `b` one unit away from both of its sides. Zero if it is none.
Point Mitre(Point a, Point b, Point c) {
  const Point in = Unit(b - a);
  const Point out = Unit(c - b);
  const double half_turn_cosine = Norm(in + out) / 2;
  return Unit(in - out) * (1 / std::max(half_turn_cosine, 0.25));
}

// How far from `corner` a line passes best, given the shapes next to it.
double RoomAt(Point corner, Point mitre, const ResolvedShape& shape, Pricer& pricer) {
  const Point pivot = corner + mitre * shape.margin;
  double room = shape.margin;
  for (const int index : pricer.HazardsNear(pivot)) {
    const Pricer::Hazard& hazard = pricer.hazards()[index];
    const ResolvedShape& other = *hazard.obstacle.shape;
    if (&other == &shape || !hazard.reach.Meets(Box::Around(pivot))) continue;
    if (!other.figure.Holds(pivot, -other.margin)) continue;
    if (hazard.obstacle.container() && other.figure.Holds(pivot, other.margin)) continue;
    room = std::min(room, other.figure.DistanceTo(corner, corner) / 2);
  }
  return room;
}

}  // namespace

Point OutToGrid(const Pivot& pivot, double grid) {
  Point snapped = pivot.at;
  if (grid == 0) return snapped;
  for (const Axis axis : {0, 1}) {
    const double lines = At(pivot.at, axis) / grid;
    const double inward = At(pivot.inward, axis);
    const bool either = std::abs(inward) < 0.1 || std::abs(lines - std::round(lines)) < 1e-6;
    At(snapped, axis) = grid * (either       ? std::round(lines)
                                : inward > 0 ? std::floor(lines)
                                             : std::ceil(lines));
  }
  return snapped;
}

Pivots PivotsRound(const ResolvedShape& shape, Pricer& pricer) {
  const Costs& costs = pricer.options().costs;
  const Figure::Polygon corners = Hull(shape.figure);
  const size_t count = corners.size();
  Pivots pivots;
  for (size_t i = 0; i < count; ++i) {
    const Point corner = corners[i];
    const Point mitre = Mitre(corners[(i + count - 1) % count], corner, corners[(i + 1) % count]);
    const Point inward = Unit(mitre) * -1;
    const double room = RoomAt(corner, mitre, shape, pricer);
    pivots.push_back({corner + mitre * (room >= kClearance ? room : shape.margin), inward});
    if (costs.proximity > 0 && costs.proximity_range > shape.margin) {
      pivots.push_back({corner + mitre * costs.proximity_range, inward});
    }
  }
  return pivots;
}

Pivots PivotsRound(const Path& path, double spacing) {
  Pivots pivots;
  if (path.size() < 2 || path.size() > kMostBendsFollowed) return pivots;
  for (size_t i = 1; i + 1 < path.size(); ++i) {
    const Point mitre = Mitre(path[i - 1], path[i], path[i + 1]);
    pivots.push_back({path[i] + mitre * spacing, Unit(mitre) * -1});
  }
  return pivots;
}

Pivots PivotsRound(const Rival& rival, double spacing) {
  const Path& path = *rival.path;
  Pivots pivots = PivotsRound(path, spacing);
  for (const Role role : kRoles) {
    if (rival.connector->ends[role].shape != nullptr) continue;
    const Point inward = Unit(FromEnd(path, role, 1) - FromEnd(path, role, 0));
    for (const double hand : {-1, 1}) {
      const Point mitre = RightOf(inward) * hand - inward;
      pivots.push_back({FromEnd(path, role, 0) + mitre * spacing, Unit(mitre) * -1});
    }
  }
  return pivots;
}

}  // namespace elbow
