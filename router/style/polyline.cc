#include "router/style/polyline.h"

#include <algorithm>
#include <array>

#include "router/style/attachments.h"
#include "router/style/siblings.h"
#include "router/style/tips.h"
#include "router/style/visibility.h"

namespace elbow {
namespace {

// Whether a line between the ends' places suits them, and leaves room for the arrowheads.
bool SuitsEnds(const Path& line, const ResolvedConnector& connector,
               const std::array<Attachments, 2>& attachments) {
  for (const Role role : kRoles) {
    const Point run = line[Opposite(role)] - line[role];
    if (Norm(run) < std::max(attachments[role][0].stub, kShortestSegment)) return false;
    const End& end = connector.ends[role];
    const auto admits = [&](const Attachment& attachment) {
      return attachment.at == line[role] && attachment.Admits(Unit(run));
    };
    // The line between overlapping shapes runs backwards, through both.
    const bool suits = Roams(end) ? Dot(run, line[role] - end.centre()) > 0
                                  : std::ranges::any_of(attachments[role], admits);
    if (!suits) return false;
  }
  return true;
}

// Turns an end segment to point at its shape, or just beside that, unless its toll would rise.
void Aim(Role role, SiblingPlace place, Pricer& pricer, Path& path) {
  const End& end = pricer.connector().ends[role];
  if (!Roams(end)) return;
  const Figure& figure = end.shape->figure;
  const Options& options = pricer.options();
  const Point next = FromEnd(path, role, 1);
  const auto toll = [&](Point tip) {
    const bool whole = path.size() == 2;
    const std::array<Point, 2> points = {role == kSource ? tip : next,
                                         role == kSource ? next : tip};
    return pricer.Toll({points, {role == kSource || whole, role == kTarget || whole}});
  };
  // The other end's port was chosen for the line as it is.
  if (path.size() == 2 && !Roams(pricer.connector().ends[Opposite(role)])) return;
  const Point aim = AimPoint(figure, next);
  const Point aside = RightOf(Unit(next - aim)) * options.spacing;
  const Point before = FromEnd(path, role, 0);
  const double shortest = std::clamp(Distance(before, next), kShortestSegment,
                                     std::max(options.stub + end.gap, kShortestSegment));
  double least = toll(before) + 1;
  for (const double steps : {0.0, -1.25, 1.25, -2.5, 2.5}) {
    // With siblings to follow, the first keeps to the inside of its bend.
    Point origin = aim + aside * steps;
    if (steps == 0 && place.count > 1 && path.size() > 2) {
      const double hand = Dot(FromEnd(path, role, 2) - next, aside) > 0 ? 1 : -1;
      origin = aim + aside * (hand * ((place.count - 1) / 2.0 - place.index));
    }
    if (!figure.Holds(origin, 0) || figure.Holds(next, 0)) continue;
    const Point tip = ExitPoint(figure, origin, Unit(next - origin));
    if (Distance(tip, next) < shortest) continue;
    if (path.size() > 2 && Dot(Unit(next - tip), Unit(FromEnd(path, role, 2) - next)) < -0.8)
      continue;
    if (const double paid = toll(tip); paid < least) {
      FromEnd(path, role, 0) = tip;
      if (paid == 0) return;
      least = paid - 1;
    }
  }
}

// Drops the bend next to an end if aiming has left it with nothing to go round.
bool DropIdleBend(Role role, const std::array<Attachments, 2>& attachments, Pricer& pricer,
                  Path& path) {
  const ResolvedConnector& connector = pricer.connector();
  if (path.size() < 3 || !Roams(connector.ends[role]) || !connector.given.vias.empty())
    return false;
  Path trial = path;
  trial.erase(role == kSource ? trial.begin() + 1 : trial.end() - 2);
  if (trial.size() == 2 && !SuitsEnds(trial, connector, attachments)) return false;
  if (pricer.Toll({trial, {true, true}}) > pricer.Toll({path, {true, true}})) return false;
  path = trial;
  return true;
}

}  // namespace

Path DrawPolyline(const Path& skeleton, Pricer& pricer) {
  const ResolvedConnector& connector = pricer.connector();
  const Options& options = pricer.options();
  const std::array<Attachments, 2> attachments = {
      AnyAngleAttachments(connector, skeleton, 0, options),
      AnyAngleAttachments(connector, skeleton, 1, options)};
  const SiblingPlace place = SiblingPlaceOf(connector, pricer.siblings());
  const bool roams = Roams(connector.ends[0]) && Roams(connector.ends[1]);
  Path line = DirectLine(connector, skeleton);
  if (roams) line = MoveBesideSiblings(connector, line, options.spacing, place);
  const double line_toll = connector.given.vias.empty() && SuitsEnds(line, connector, attachments)
                               ? pricer.Toll({line, {true, true}})
                               : kInfinity;
  if (line_toll == 0) return line;

  Path path;
  for (const Leg& leg : SplitAtWaypoints(connector, skeleton)) {
    std::array<Attachments, 2> stops = attachments;
    for (const Role role : kRoles) {
      if (!leg.at_tip[role]) stops[role] = {{.at = FromEnd(leg.skeleton, role, 0)}};
    }
    if (!path.empty()) {
      // It must not go back the way that it came.
      stops[0][0].normal = Unit(path.back() - FromEnd(path, 1, 1));
      stops[0][0].least_cosine = -0.98;
      path.pop_back();
    }
    const Path part = PullTaut(leg, stops, pricer);
    path.insert(path.end(), part.begin(), part.end());
  }
  if (path.empty()) return skeleton;
  if (line_toll < kInfinity) {
    const double bends = options.costs.bend * (SegmentCount(path) - 1);
    if (line_toll <= pricer.Toll({path, {true, true}}) + bends + kInLine) return line;
  }
  for (const Role role : kRoles) {
    Aim(role, place, pricer, path);
    if (DropIdleBend(role, attachments, pricer, path)) Aim(role, place, pricer, path);
  }
  return path;
}

}  // namespace elbow
