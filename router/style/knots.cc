#include "router/style/knots.h"

#include <vector>

#include "router/style/attachments.h"
#include "router/style/visibility.h"

namespace elbow {
namespace {

// The taut line may turn back a little from a lead, and all but back from a waypoint.
constexpr double kLeadCosine = -0.3;
constexpr double kWaypointCosine = -0.98;

Knot KnotAtNeck(const std::array<Lead, 2>& leads, Role role) {
  return {leads[role].neck(), leads[role].way * (role == kSource ? 1 : -1), true};
}

std::vector<Leg> LegsBetweenNecks(const ResolvedConnector& connector, Path skeleton,
                                  const std::array<Lead, 2>& leads) {
  for (const Role role : kRoles) FromEnd(skeleton, role, 0) = leads[role].neck();
  return SplitAtWaypoints(connector, skeleton);
}

}  // namespace

Knots KnotsAtStops(const ResolvedConnector& connector, const std::array<Lead, 2>& leads) {
  Knots knots = {KnotAtNeck(leads, kSource)};
  for (const Via& via : connector.given.vias) {
    const Point at = {*via.x, *via.y};
    if (!Coincide(at, knots.back().at)) knots.push_back({at, {}, true});
  }
  knots.push_back(KnotAtNeck(leads, kTarget));
  AimKnots(knots);
  return knots;
}

Knots KnotsOfTautLine(const Path& skeleton, const std::array<Lead, 2>& leads, Pricer& pricer) {
  Knots knots = {KnotAtNeck(leads, kSource)};
  for (Leg& leg : LegsBetweenNecks(pricer.connector(), skeleton, leads)) {
    std::array<Attachments, 2> attachments;
    for (const Role role : kRoles) {
      attachments[role] = {
          {Tip(leg.skeleton, role), leg.at_tip[role] ? leads[role].way : Point{}, kLeadCosine}};
    }
    if (knots.size() > 1) {
      attachments[kSource][0].normal = Unit(knots.back().at - knots[knots.size() - 2].at);
      attachments[kSource][0].least_cosine = kWaypointCosine;
    }
    // The leads have already cleared the ends' shapes.
    leg.at_tip = {};
    const Path line = PullTaut(leg, attachments, pricer);
    for (size_t i = 1; i < line.size(); ++i) knots.push_back({line[i], {}, i + 1 == line.size()});
  }
  if (knots.size() == 1) return {};
  knots.back() = KnotAtNeck(leads, kTarget);
  AimKnots(knots);
  return knots;
}

Knots KnotsOfSkeleton(const ResolvedConnector& connector, const Path& skeleton,
                      const std::array<Lead, 2>& leads, double radius) {
  Knots knots = {KnotAtNeck(leads, kSource)};
  const std::vector<Leg> legs = LegsBetweenNecks(connector, skeleton, leads);
  if (legs.empty()) return {};
  for (size_t i = 0; i < legs.size(); ++i) {
    const Path& path = legs[i].skeleton;
    const int last = SegmentCount(path) - 1;
    for (int j = 0; j <= last; ++j) {
      const Point way = Unit(path[j + 1] - path[j]);
      const double length = Distance(path[j], path[j + 1]);
      const int corners = (j > 0 ? 1 : 0) + (j < last ? 1 : 0);
      if (corners == 0 || length < corners * radius + 1) {
        if (corners == 2) knots.push_back({(path[j] + path[j + 1]) * 0.5, way});
        continue;
      }
      if (j > 0) knots.push_back({path[j] + way * radius, way});
      if (j < last) knots.push_back({path[j + 1] - way * radius, way});
    }
    if (i + 1 == legs.size()) break;
    const Path& next = legs[i + 1].skeleton;
    const Point way = Unit(path.back() - Neck(path, kTarget)) + Unit(next[1] - next[0]);
    knots.push_back({path.back(), Unit(way), true});
  }
  knots.push_back(KnotAtNeck(leads, kTarget));
  if (knots.front().way == Point{}) knots.front().way = Unit(skeleton[1] - skeleton[0]);
  if (knots.back().way == Point{})
    knots.back().way = Unit(skeleton.back() - Neck(skeleton, kTarget));
  AimKnots(knots);
  return knots;
}

double StepShare(const Path& skeleton, const std::array<Lead, 2>& leads) {
  if (skeleton.size() != 4) return 0.5;
  const double before = Distance(leads[kSource].neck(), skeleton[1]);
  const double after = Distance(leads[kTarget].neck(), skeleton[2]);
  return before + after > 0 ? before / (before + after) : 0.5;
}

}  // namespace elbow
