#include "router/style/octilinear.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "router/style/attachments.h"
#include "router/style/diagonals.h"
#include "router/style/loops.h"
#include "router/style/siblings.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

constexpr double kHalfRoot = std::numbers::sqrt2 / 2;
constexpr std::array<Point, 8> kCompass = {{{1, 0},
                                            {kHalfRoot, kHalfRoot},
                                            {0, 1},
                                            {-kHalfRoot, kHalfRoot},
                                            {-1, 0},
                                            {-kHalfRoot, -kHalfRoot},
                                            {0, -1},
                                            {kHalfRoot, -kHalfRoot}}};
// What an end pays to leave the skeleton's port: tips and spread ports come first.
constexpr double kMovingCost = 15;
// A larger cut would take back the room that the loop was given.
constexpr double kCutOfLabelledLoop = 8;

bool IsDiagonal(Point way) { return way.x != 0 && way.y != 0; }

// Whether a line may turn from one direction to another: by a right angle at most.
bool MayTurn(Point from, Point to) { return Dot(from, to) > -0.1; }

// The ports of an end besides the skeleton's. A route leaves an outline squarely, so only a shape
// with slanted sides has diagonal ones.
Attachments OtherAttachments(const End& end, Point tip, double stub) {
  Attachments attachments;
  if (IsLoose(end)) {
    for (const Point way : kCompass)
      attachments.push_back({.at = tip, .normal = way, .stub = stub});
  } else if (Roams(end) && !end.shape->figure.upright()) {
    const Figure& figure = end.shape->figure;
    for (const Point way : kCompass) {
      const Point at = ExitPoint(figure, figure.centre(), way);
      attachments.push_back({.at = at,
                             .normal = way,
                             .cost = IsDiagonal(way) ? 2 * kMovingCost : kMovingCost,
                             .stub = stub + end.gap});
    }
  }
  return attachments;
}

// The line of one or two segments from port to port that turns by 45 degrees at most, if any.
Path Join(const Attachment& from, const Attachment& to, double grid) {
  const Point run = to.at - from.at;
  const Point last_way = to.normal * -1;
  if (from.normal == last_way) {
    const bool in_line = std::abs(Cross(run, last_way)) < kInLine / 2 &&
                         Dot(run, last_way) >= std::max({from.stub, to.stub, kShortestSegment});
    return in_line ? Path{from.at, to.at} : Path{};
  }
  if (Dot(from.normal, last_way) < 0.5) return {};
  const double sine = Cross(from.normal, last_way);
  const double first = Cross(run, last_way) / sine;
  const double second = Cross(from.normal, run) / sine;
  if (first < std::max(from.stub, kShortestSegment) ||
      second < std::max(to.stub, kShortestSegment)) {
    return {};
  }
  // From the level segment, which then stays exactly level.
  const Point bend =
      IsDiagonal(from.normal) ? to.at + to.normal * second : from.at + from.normal * first;
  if (!OnGrid(bend.x, grid) || !OnGrid(bend.y, grid)) return {};
  return {from.at, bend, to.at};
}

class LegDrawer {
 public:
  // `around` holds the directions in which the route reaches the leg and goes on from it, or zero.
  LegDrawer(const Leg& leg, std::array<Point, 2> around, Pricer& pricer)
      : leg_(leg), around_(around), pricer_(pricer), options_(pricer.options()) {}

  Path Draw() {
    const std::array<Attachments, 2> attachments = {AttachmentsAt(0), AttachmentsAt(1)};
    best_ = CutCorners(leg_, {Kept(0, attachments[0][0]), Kept(1, attachments[1][0])}, pricer_);
    const bool has_choice =
        attachments[0].size() > 1 || attachments[1].size() > 1 || !pricer_.siblings().empty();
    if (!has_choice || !MayLeaveSkeleton()) return best_;
    least_ = BareCost(best_) + pricer_.Toll({best_, leg_.at_tip});
    for (const Attachment& from : attachments[0]) {
      for (const Attachment& to : attachments[1])
        Try(Join(from, to, options_.grid), from.cost + to.cost);
    }
    TryDiagonalBetweenShapes();
    return best_;
  }

 private:
  Attachments AttachmentsAt(Role role) const {
    const Point tip = FromEnd(leg_.skeleton, role, 0);
    const Point way = StepOf(NearestDirection(FromEnd(leg_.skeleton, role, 1) - tip));
    const End& end = pricer_.connector().ends[role];
    Attachments attachments = {{.at = tip, .normal = way}};
    if (leg_.at_tip[role]) {
      attachments[0].stub = RunNeeded(end, tip, way, end.Stub(options_));
      // Siblings stay side by side, at the ports that were spread for them.
      if (!pricer_.siblings().empty()) return attachments;
      for (const Attachment& attachment : OtherAttachments(end, tip, end.Stub(options_)))
        attachments.push_back(attachment);
      return attachments;
    }
    for (const Point other : kCompass) {
      if (MayTurn(around_[role], role == kSource ? other : other * -1))
        attachments.push_back({tip, other});
    }
    return attachments;
  }

  // How much of the skeleton's segment at an end must stay.
  double Kept(Role role, const Attachment& attachment) const {
    const double stub =
        std::max(leg_.at_tip[role] ? attachment.stub : options_.stub, kShortestSegment);
    const ResolvedConnector& connector = pricer_.connector();
    if (!connector.self_loop() || connector.given.labels.empty() || !connector.given.vias.empty())
      return stub;
    return std::max(stub, Distance(attachment.at, Neck(leg_.skeleton, role)) - kCutOfLabelledLoop);
  }

  bool MayLeaveSkeleton() const {
    for (int i = 0; i < SegmentCount(leg_.skeleton); ++i) {
      if (IsPinned(pricer_.connector(), leg_.skeleton, i)) return false;
    }
    return !pricer_.connector().self_loop() || !pricer_.connector().given.vias.empty();
  }

  // Length and bends, with those at the waypoints on either side.
  double BareCost(const Path& path) const {
    double bends = SegmentCount(path) - 1;
    for (const Role role : kRoles) {
      const Point way = Unit(FromEnd(path, role, 1) - FromEnd(path, role, 0));
      if (leg_.at_tip[role]) continue;
      // The next leg has yet to choose its direction.
      bends +=
          (1 - Dot(around_[role], role == kSource ? way : way * -1)) * (role == kSource ? 1 : 0.25);
    }
    return WeightedLength(path, options_.costs.diagonal) + bends * options_.costs.bend;
  }

  void Try(const Path& path, double attachment_cost) {
    if (path.empty()) return;
    double cost = BareCost(path) + attachment_cost;
    if (cost < least_ - kInLine) cost += pricer_.Toll({path, leg_.at_tip});
    if (cost >= least_ - kInLine) return;
    least_ = cost;
    best_ = path;
  }

  // Round shapes that face each other at about 45 degrees are joined by one straight line.
  void TryDiagonalBetweenShapes() {
    const ResolvedConnector& connector = pricer_.connector();
    const auto& [source, target] = connector.ends;
    if (!Floats(connector) || !Roams(source) || !Roams(target)) return;
    if (source.shape->figure.upright() || target.shape->figure.upright()) return;
    const Point run = target.centre() - source.centre();
    const Point way = {std::copysign(kHalfRoot, run.x), std::copysign(kHalfRoot, run.y)};
    const Point half_miss = RightOf(way) * (Dot(run, RightOf(way)) / 2);
    Path line;
    for (const Role role : kRoles) {
      const Figure& figure = connector.ends[role].shape->figure;
      const double sign = role == kSource ? 1 : -1;
      if (!figure.Holds(figure.centre() + half_miss * 2.5, 0)) return;
      line.push_back(ExitPoint(figure, figure.centre() + half_miss * sign, way * sign));
    }
    const double run_needed = std::max(options_.stub, source.head_size + target.head_size);
    if (Dot(line[1] - line[0], way) < run_needed + source.gap + target.gap + 1) return;
    Try(MoveBesideSiblings(connector, line, options_.spacing, pricer_.siblings()), 2 * kMovingCost);
  }

  const Leg& leg_;
  std::array<Point, 2> around_;
  Pricer& pricer_;
  const Options& options_;
  Path best_;
  double least_ = kInfinity;
};

// With `mind_itself`, each leg keeps off the others as they then stand.
Path DrawLegs(const std::vector<Leg>& legs, bool mind_itself, Pricer& pricer) {
  Path path;
  for (size_t i = 0; i < legs.size(); ++i) {
    std::array<Point, 2> around = {};
    if (i > 0) around[0] = Unit(path.back() - FromEnd(path, 1, 1));
    if (i + 1 < legs.size()) around[1] = Unit(legs[i + 1].skeleton[1] - legs[i + 1].skeleton[0]);
    if (mind_itself) pricer.barriers() = OtherLegs(path, std::span(legs).subspan(i + 1));
    const Path part = LegDrawer(legs[i], around, pricer).Draw();
    path.insert(path.end(), part.begin() + (i > 0 ? 1 : 0), part.end());
  }
  return path;
}

}  // namespace

Path DrawOctilinear(const Path& skeleton, Pricer& pricer) {
  const std::vector<Leg> legs = SplitAtWaypoints(pricer.connector(), skeleton);
  Path path = DrawLegs(legs, false, pricer);
  if (legs.size() > 1 && CrossesItself(path)) {
    // Waypoints may leave no choice.
    const Path careful = DrawLegs(legs, true, pricer);
    if (!CrossesItself(careful)) path = careful;
  }
  return path.empty() ? skeleton : path;
}

}  // namespace elbow
