#include "router/style/attachments.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "router/style/tips.h"

namespace elbow {
namespace {

// How far a line may lean from its port's normal: 45 degrees under a heading, else 65.
constexpr double kHeadedCosine = 0.7072;
constexpr double kUnheadedCosine = 0.42;
constexpr double kSquareCosine = 1 - 1e-9;
// What leaving the skeleton's port costs, since the others on its side were spread round it.
constexpr double kMovingCost = 12;

}  // namespace

bool Visits(const Via& via, Point a, Point b) {
  if (via.x && via.y) return DistanceToSegment({*via.x, *via.y}, a, b) < 0.1;
  return via.x ? InLine(a.x, *via.x) && InLine(b.x, *via.x)
               : InLine(a.y, *via.y) && InLine(b.y, *via.y);
}

std::vector<Leg> SplitAtWaypoints(const ResolvedConnector& connector, const Path& skeleton) {
  std::vector<Leg> legs = {{.skeleton = {skeleton[0]}, .at_tip = {true, false}}};
  size_t next = 1;
  const auto extend = [&legs](Point p) {
    if (!Coincide(legs.back().skeleton.back(), p)) legs.back().skeleton.push_back(p);
  };
  for (const Via& via : connector.given.vias) {
    while (next < skeleton.size() && !Visits(via, legs.back().skeleton.back(), skeleton[next])) {
      extend(skeleton[next++]);
    }
    if (next == skeleton.size()) return {};
    if (!via.x || !via.y) continue;
    // On the skeleton exactly, so that each leg is orthogonal.
    const Box segment = Box::Between(skeleton[next - 1], skeleton[next]);
    Point stop = {segment[0].Clamp(*via.x), segment[1].Clamp(*via.y)};
    if (Coincide(stop, skeleton.back())) continue;
    if (Coincide(stop, skeleton[next])) stop = skeleton[next];
    extend(stop);
    if (legs.back().skeleton.size() > 1) legs.push_back({.skeleton = {stop}, .at_tip = {}});
  }
  while (next < skeleton.size()) extend(skeleton[next++]);
  legs.back().at_tip[1] = true;
  if (legs.back().skeleton.size() < 2) return {};
  return legs;
}

std::vector<Path> OtherLegs(const Path& drawn, std::span<const Leg> later) {
  std::vector<Path> others;
  // Each stops a little short of where the next leg joins it.
  const auto add = [&others](Role joined, Path path) {
    FromEnd(path, joined, 0) =
        Tip(path, joined) + Unit(Neck(path, joined) - Tip(path, joined)) * kInLine;
    others.push_back(std::move(path));
  };
  if (!drawn.empty()) add(kTarget, drawn);
  for (const Leg& leg : later) add(kSource, leg.skeleton);
  return others;
}

bool InNotch(const End& end, Point tip) {
  return end.shape != nullptr && !end.inward && !end.shape->figure.notched().empty() &&
         end.shape->figure.Holds(tip, kInLine);
}

double RunNeeded(const End& end, Point tip, Point way, double stub) {
  const bool inside =
      end.shape != nullptr && !end.inward && end.pin && end.shape->figure.Holds(tip, 0);
  if (!inside && !InNotch(end, tip)) return stub + end.gap;
  // Out of the hull, which is what routes avoid.
  const Figure& figure = end.shape->figure;
  const double reach = figure.box()[0].length() + figure.box()[1].length();
  const Interval within = figure.Clip(tip, tip + way * reach, 0);
  return stub + std::max(within.empty() ? 0 : within.hi * reach, end.gap);
}

Point AimPoint(const Figure& figure, Point goal) {
  const Point centre = figure.centre();
  Point major = figure.Place({1, 0.5}) - centre;
  Point minor = figure.Place({0.5, 1}) - centre;
  if (Dot(major, major) < Dot(minor, minor)) std::swap(major, minor);
  // From the ends of this spine, a line meets the long sides at 30 degrees or more.
  const double spine = Norm(major) - std::numbers::sqrt3 * Norm(minor);
  if (spine <= 0) return centre;
  const Point way = Unit(major);
  return centre + way * std::clamp(Dot(goal - centre, way), -spine, spine);
}

Path DirectLine(const ResolvedConnector& connector, const Path& skeleton) {
  Path aims = {skeleton.front(), skeleton.back()};
  for (const Role role : kRoles) {
    if (!Roams(connector.ends[role])) continue;
    const End& other = connector.ends[Opposite(role)];
    aims[role] = AimPoint(connector.ends[role].shape->figure,
                          Roams(other) ? other.centre() : FromEnd(skeleton, Opposite(role), 0));
  }
  Path line = aims;
  for (const Role role : kRoles) {
    if (!Roams(connector.ends[role]) || aims[0] == aims[1]) continue;
    line[role] = ExitPoint(connector.ends[role].shape->figure, aims[role],
                           Unit(aims[Opposite(role)] - aims[role]));
  }
  return line;
}

bool StaysLevel(const ResolvedConnector& connector, const Path& skeleton) {
  if (skeleton.size() != 2) return false;
  const auto& [source, target] = connector.ends;
  if (connector.style != Style::kPolyline || !connector.given.vias.empty() || !Roams(source) ||
      !Roams(target)) {
    return true;
  }
  const Axis across = RunsAlong(skeleton, 0, 0) ? 1 : 0;
  const Point miss = AimPoint(source.shape->figure, target.centre()) -
                     AimPoint(target.shape->figure, source.centre());
  const double side = std::max(source.bounds()[across].length(), target.bounds()[across].length());
  return std::abs(At(miss, across)) <= side / 4;
}

Point GoalFrom(const ResolvedConnector& connector, Role role) {
  const Point other = connector.ends[Opposite(role)].centre();
  if (connector.given.vias.empty()) return other;
  const Via& via = role == kSource ? connector.given.vias.front() : connector.given.vias.back();
  return {via.x.value_or(other.x), via.y.value_or(other.y)};
}

Attachments AnyAngleAttachments(const ResolvedConnector& connector, const Path& skeleton, Role role,
                                std::span<const Point> goals, const Options& options) {
  const End& end = connector.ends[role];
  const Point tip = FromEnd(skeleton, role, 0);
  if (IsLoose(end)) return {{.at = tip, .stub = end.Stub(options), .head = end.head_size}};
  const Direction taken = NearestDirection(FromEnd(skeleton, role, 1) - tip);
  const double cosine = end.allowed == kAnyDirection ? kUnheadedCosine : kHeadedCosine;
  const auto attachment = [&](Point at, Direction direction, double cost) {
    const Point way = StepOf(direction);
    const double bare = RunNeeded(end, at, way, 0);
    return Attachment{.at = at,
                      .normal = way,
                      .least_cosine = InNotch(end, at) ? kSquareCosine : cosine,
                      .cost = cost,
                      .stub = bare + end.Stub(options),
                      .head = end.head_size > 0 ? bare + end.head_size : 0};
  };
  Attachments attachments = {attachment(tip, taken, 0)};
  // A trunk is the stub that its routes share. A fan that is too wide to leave as rays
  // from its port needs one too: rays from the end of the stub cannot cross.
  const auto admitted = [&](Point goal) { return attachments[0].Admits(Unit(goal - tip)); };
  const bool forks = end.on_trunk() || !std::ranges::all_of(goals, admitted);
  if (forks) attachments[0].least_cosine = kSquareCosine;
  if (forks || !MayChangeSide(end)) return attachments;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    if (!Has(end.preferred, direction)) continue;
    if (end.pin) {
      if (direction != taken) attachments.push_back(attachment(tip, direction, 0));
      continue;
    }
    const Figure& figure = end.shape->figure;
    const Point way = StepOf(direction);
    const double width = figure.box()[Other(AxisOf(direction))].length();
    for (const double offset : {0.0, -0.3 * width, 0.3 * width}) {
      const Point at = ExitPoint(figure, figure.centre() + RightOf(way) * offset, way);
      if (!Coincide(at, tip))
        attachments.push_back(attachment(at, direction, kMovingCost + std::abs(offset)));
      if (width == 0) break;
    }
  }
  return attachments;
}

}  // namespace elbow
