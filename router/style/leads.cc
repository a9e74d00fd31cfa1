#include "router/style/leads.h"

#include <algorithm>
#include <cmath>

#include "router/style/attachments.h"

namespace elbow {
namespace {

// What leaving the skeleton's side costs, since that was chosen with the shape's other ends in
// view, and what each unit off the middle of the new side adds.
constexpr double kMovingCost = 30;
constexpr double kOffMiddleCost = 0.6;
// How far from the middle a second end on a side lies, where the side is long enough.
constexpr double kBesideMiddle = 24;
constexpr double kRoomToTurn = 5;
// A side faces a point that is within about 75 degrees of straight ahead.
constexpr double kFacingCosine = 0.25;

// `run` is how far the route could go straight on.
Lead LeadAlong(const End& end, Point tip, Point way, double run, const Options& options) {
  const double bare = RunNeeded(end, tip, way, 0);
  // The curve needs the rest to turn in.
  const double spare = std::min((run - bare) / 2, run - bare - kRoomToTurn);
  const double stub = std::max(std::min(end.Stub(options), spare), 1.0);
  const double length = std::min(bare + stub, 0.9 * run);
  return {tip, way, std::max(length, end.head_size > 0 ? std::min(bare + end.head_size, run) : 0)};
}

}  // namespace

Lead LeadOfSkeleton(const ResolvedConnector& connector, const Path& skeleton, Role role,
                    const Options& options) {
  const Point tip = Tip(skeleton, role);
  if (IsLoose(connector.ends[role]) && connector.ends[role].head_size == 0) return {tip};
  const Point run = Neck(skeleton, role) - tip;
  return LeadAlong(connector.ends[role], tip, Unit(run), Norm(run), options);
}

Leads LeadsAt(const ResolvedConnector& connector, const Path& skeleton, Role role,
              const Options& options) {
  Leads leads = {LeadOfSkeleton(connector, skeleton, role, options)};
  const End& end = connector.ends[role];
  if (leads[0].way == Point{} || !MayChangeSide(end)) return leads;
  const End& other = connector.ends[Opposite(role)];
  const bool direct = connector.given.vias.empty();
  const Point goal =
      direct && other.inward ? Tip(skeleton, Opposite(role)) : GoalFrom(connector, role);
  // How near the route's next stop comes, along each axis.
  const Box next = direct && !other.inward ? other.bounds() : Box::Around(goal);
  for (Direction direction = 0; direction < kDirections; ++direction) {
    const Point way = StepOf(direction);
    if (!Has(end.preferred, direction) || way == leads[0].way) continue;
    const Axis axis = AxisOf(direction);
    const auto add = [&](Point tip, double cost) {
      const double ahead = SignOf(direction) * (next[axis].end(!Rising(direction)) - At(tip, axis));
      const double run = std::max(ahead / 2, RunNeeded(end, tip, way, end.Stub(options)));
      leads.push_back(LeadAlong(end, tip, way, std::max(run, kShortestSegment), options));
      leads.back().cost = cost;
    };
    if (Dot(way, Unit(goal - end.centre())) < kFacingCosine) continue;
    if (end.pin) {
      add(Tip(skeleton, role), kMovingCost);
      continue;
    }
    const Figure& figure = end.shape->figure;
    add(ExitPoint(figure, figure.centre(), way), kMovingCost);
    if (!figure.upright()) continue;
    const double offset = std::min(kBesideMiddle, 0.3 * figure.box()[Other(axis)].length());
    for (const double sign : {-1, 1}) {
      add(ExitPoint(figure, figure.centre() + RightOf(way) * (sign * offset), way),
          kMovingCost + (1 + kOffMiddleCost) * offset);
    }
  }
  return leads;
}

}  // namespace elbow
