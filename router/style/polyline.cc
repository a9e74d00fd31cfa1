#include "router/style/polyline.h"

#include <algorithm>
#include <array>
#include <vector>

#include "router/style/attachments.h"
#include "router/style/loops.h"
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
void Aim(Role role, Pricer& pricer, Path& path) {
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
  const Point aside = RightOf(Unit(next - aim)) * std::max(options.spacing, end.head_size);
  const Point before = FromEnd(path, role, 0);
  const double shortest = std::clamp(Distance(before, next), kShortestSegment,
                                     std::max(end.Stub(options) + end.gap, kShortestSegment));
  double least = toll(before) + 1;
  for (const double steps : {0.0, -1.25, 1.25, -2.5, 2.5}) {
    // With siblings to follow, the first keeps to the inside of its bend.
    Point origin = aim + aside * steps;
    if (steps == 0 && path.size() > 2) {
      const double hand = Dot(FromEnd(path, role, 2) - next, aside) > 0 ? 1 : -1;
      const Point outward = Unit(aside) * -hand;
      origin =
          aim +
          outward * LaneOf(pricer.connector(), pricer.siblings(), outward, options.spacing).offset;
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

Attachments AttachmentsAt(Role role, const Path& skeleton, const Pricer& pricer) {
  const ResolvedConnector& connector = pricer.connector();
  absl::InlinedVector<Point, 8> goals;
  for (const RivalPricer::RivalPath& fellow : pricer.rival_pricer().rival_paths()) {
    if (fellow.fork != role) continue;
    const auto apart = [&](Role end) {
      return Distance(Tip(*fellow.rival.path, end), Tip(skeleton, role));
    };
    goals.push_back(
        GoalFrom(*fellow.rival.connector, apart(kSource) <= apart(kTarget) ? kSource : kTarget));
  }
  if (!goals.empty()) goals.push_back(GoalFrom(connector, role));
  return AnyAngleAttachments(connector, skeleton, role, goals, pricer.options());
}

// Pulls each leg taut in turn. With `mind_itself`, it keeps off the others as they then stand.
Path PullLegs(const std::vector<Leg>& legs, const std::array<Attachments, 2>& attachments,
              bool mind_itself, Pricer& pricer) {
  Path path;
  for (size_t i = 0; i < legs.size(); ++i) {
    const Leg& leg = legs[i];
    std::array<Attachments, 2> stops = attachments;
    for (const Role role : kRoles) {
      if (!leg.at_tip[role]) stops[role] = {{.at = Tip(leg.skeleton, role)}};
    }
    if (mind_itself) pricer.barriers() = OtherLegs(path, std::span(legs).subspan(i + 1));
    if (!path.empty()) {
      // It must not go back the way that it came.
      stops[kSource][0].normal = Unit(path.back() - Neck(path, kTarget));
      stops[kSource][0].least_cosine = -0.98;
      path.pop_back();
    }
    const Path part = PullTaut(leg, stops, pricer);
    path.insert(path.end(), part.begin(), part.end());
    pricer.barriers().clear();
  }
  return path;
}

}  // namespace

Path DrawPolyline(const Path& skeleton, Pricer& pricer) {
  const ResolvedConnector& connector = pricer.connector();
  const Options& options = pricer.options();
  const std::array<Attachments, 2> attachments = {AttachmentsAt(kSource, skeleton, pricer),
                                                  AttachmentsAt(kTarget, skeleton, pricer)};
  const bool roams = Roams(connector.ends[0]) && Roams(connector.ends[1]);
  Path line = DirectLine(connector, skeleton);
  if (roams) line = MoveBesideSiblings(connector, line, options.spacing, pricer.siblings());
  const double line_toll = connector.given.vias.empty() && SuitsEnds(line, connector, attachments)
                               ? pricer.Toll({line, {true, true}})
                               : kInfinity;
  if (line_toll == 0) return line;

  const std::vector<Leg> legs = SplitAtWaypoints(connector, skeleton);
  Path path = PullLegs(legs, attachments, false, pricer);
  if (legs.size() > 1 && CrossesItself(path)) {
    // Waypoints may leave no choice.
    const Path careful = PullLegs(legs, attachments, true, pricer);
    if (!CrossesItself(careful)) path = careful;
  }
  if (path.empty()) return skeleton;
  if (line_toll < kInfinity) {
    const double bends = options.costs.bend * (SegmentCount(path) - 1);
    if (line_toll <= pricer.Toll({path, {true, true}}) + bends + kInLine) {
      // Siblings keep their lanes. A lone line may yet be aimed past what it pays for.
      if (!pricer.siblings().empty()) return line;
      path = line;
    }
  }
  Path aimed = path;
  for (const Role role : kRoles) {
    Aim(role, pricer, aimed);
    if (DropIdleBend(role, attachments, pricer, aimed)) Aim(role, pricer, aimed);
  }
  return CrossesItself(aimed) && !CrossesItself(path) ? path : aimed;
}

}  // namespace elbow
