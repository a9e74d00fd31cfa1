#include "router/choice/current.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "absl/container/flat_hash_set.h"
#include "router/choice/places.h"
#include "router/search/friction.h"

namespace elbow {
namespace {

// Files round their coordinates, so a route this near a pin or a pinned segment is on it.
constexpr double kAtPin = 0.1;
// A flattened curve strays from the true one.
constexpr double kAtWaypoint = 0.5;
// An end may stop this far short of its shape, beyond its gap.
constexpr double kAtOutline = 8;
// Where no way is clear, a route may be inside shapes for this much longer than the best one is.
constexpr double kInsideFactor = 1.25;

bool IsAttached(const ResolvedConnector& open, Role role, const Site& site, Point tip,
                Choice::ForEnd& found) {
  const End& end = open.ends[role];
  const Endpoint& endpoint = EndpointOf(open.given, role);
  if (end.hosted) {
    found.pin = tip;
    return IsOnHost(endpoint, *site.route, tip);
  }
  if (end.pin) return Distance(*end.pin, tip) <= kAtPin;
  const Figure& figure = end.shape->figure;
  if (endpoint.ports.empty()) return figure.DistanceFrom(tip) <= kAtOutline + end.gap + kInLine;
  for (uint32_t i = 0; i < endpoint.ports.size(); ++i) {
    const Point pin = figure.Place(endpoint.ports[i].anchor);
    if (Distance(pin, tip) > kAtPin) continue;
    found = {pin, DirectionsOf(endpoint.ports[i].headings), i};
    return true;
  }
  return false;
}

bool Visits(const Via& via, Point a, Point b) {
  if (via.x && via.y) return DistanceToSegment({*via.x, *via.y}, a, b) < kAtWaypoint;
  const Axis axis = via.x ? 0 : 1;
  const double line = via.x ? *via.x : *via.y;
  return std::abs(At(a, axis) - line) <= kAtPin && std::abs(At(b, axis) - line) <= kAtPin;
}

double LengthInside(const std::vector<Trespass>& trespasses) {
  double length = 0;
  for (const Trespass& trespass : trespasses) length += trespass.length;
  return length;
}

// Whether it is a route such as the straight style draws.
bool IsDrawnStraight(const ResolvedConnector& open, const Diagnosis& current) {
  const auto starts_inside = [&](Role role) {
    const End& end = open.ends[role];
    return !end.pin && !current.pins.ends[role].pin && end.shape->figure.notched().empty() &&
           !end.inward && end.shape->figure.Holds(Tip(current.path, role), kAtOutline);
  };
  return (open.self_loop() || current.path.size() <= open.given.vias.size() + 2) &&
         !std::ranges::any_of(kRoles, starts_inside);
}

}  // namespace

Diagnosis Diagnose(const ResolvedConnector& open, Setting& setting) {
  Diagnosis current = {.path = {open.given.current_route.begin(), open.given.current_route.end()}};
  Path& path = current.path;
  Simplify(path);
  for (const Role role : kRoles) {
    current.attached[role] =
        IsAttached(open, role, setting.sites[role], Tip(path, role), current.pins.ends[role]);
  }
  int segment = 0;
  for (const Via& via : open.given.vias) {
    while (segment < SegmentCount(path) && !Visits(via, path[segment], path[segment + 1]))
      ++segment;
    if (segment < SegmentCount(path)) current.via_segments.push_back(segment);
  }
  current.visits_vias = current.via_segments.size() == open.given.vias.size();
  const ResolvedConnector connector(open, current.pins);
  current.trespasses = TrespassesOf(connector, path, setting.SeenBy(connector));
  setting.SeenBy(open);
  return current;
}

double CostOf(const ResolvedConnector& open, const Diagnosis& current, const Costs& costs) {
  const Path& path = current.path;
  // The points of a curve are no bends.
  const int bends = SegmentCount(path) - 1;
  double cost = costs.bend * (open.style == Style::kCurved ? std::min(bends, 2) : bends);
  for (int i = 0; i < SegmentCount(path); ++i) {
    cost += std::abs(path[i + 1].x - path[i].x) + std::abs(path[i + 1].y - path[i].y);
  }
  return cost;
}

bool EntersNoOther(const std::vector<Trespass>& route, const std::vector<Trespass>& other) {
  absl::flat_hash_set<const ResolvedShape*> entered;
  for (const Trespass& trespass : other) entered.insert(trespass.shape);
  return std::ranges::all_of(route, [&](const Trespass& t) { return entered.contains(t.shape); });
}

bool IsExcused(const ResolvedConnector& open, const Diagnosis& current, const Trial& afresh,
               const Costs& costs) {
  if (!open.searched()) return IsDrawnStraight(open, current);
  if (EntersNoOther(current.trespasses, afresh.trespasses)) return true;
  const double inside = LengthInside(current.trespasses);
  if (!costs.shape) return inside <= kInsideFactor * LengthInside(afresh.trespasses);
  // The router too may go through a shape, to save a crossing or two.
  return CostOf(open, current, costs) + *costs.shape * inside <=
         afresh.cost + 2 * CrossingPrice(costs);
}

}  // namespace elbow
