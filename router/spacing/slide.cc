#include "router/spacing/slide.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <optional>
#include <utility>

#include "router/scene/comfort.h"

namespace elbow {
namespace {

// How many spacings a segment may be pushed from where it would like to be.
constexpr double kFurthestPush = 12;
// How far to either side a segment first looks for shapes.
constexpr double kFirstLook = 400;
// The space round a label.
constexpr double kLabelClearance = 3;
// What is left of an end segment when its stub has given way entirely.
constexpr double kLeastStub = 1;

bool Inside(const Figure& inner, const Figure& outer) {
  const Box& box = inner.box();
  return std::ranges::all_of(std::array{0, 1, 2, 3}, [&](int corner) {
    return outer.Holds({box[0].end(corner % 2 == 1), box[1].end(corner >= 2)}, 0);
  });
}

// Narrows one slide's freedom, limit by limit.
class SlideMeasurer {
 public:
  SlideMeasurer(const ResolvedConnector& connector, const Path& path, Axis axis,
                const Options& options, Slide& slide)
      : connector_(connector), path_(path), axis_(axis), options_(options), slide_(slide) {}

  void HeedOwnRoute() {
    int arms = 0;
    for (const Role role : kRoles) {
      if (IsEnd(path_, slide_.segment, role)) {
        LimitToSide(role);
      } else {
        arms += LimitByNeighbour(role) ? 1 : -1;
      }
    }
    if (slide_.kind == Slide::Kind::kStep && arms != 0) slide_.kind = Slide::Kind::kHeld;
    // A step may travel to the middle of its gap, which shapes may yet narrow from either side.
    const Interval home = slide_.kind == Slide::Kind::kStep ? gap_ : Interval{slide_.at, slide_.at};
    if (slide_.kind >= Slide::Kind::kHeld) slide_.hard = slide_.hard.Common(home.Grown(Push()));
  }

  void HeedObstacle(const Obstacle& obstacle) {
    Interval band = slide_.extent.Grown(kClearance);
    Interval wide_band = slide_.extent.Grown(obstacle.shape->margin - 4 * kInLine);
    for (const Role role : kRoles) {
      if (!IsEnd(path_, slide_.segment, role)) continue;
      if (connector_.ends[role].shape == obstacle.shape) return;
      // What lies behind a tip is not in the way.
      const bool high = At(Tip(path_, role) - Neck(path_, role), Other(axis_)) > 0;
      band.end(high) = wide_band.end(high) = slide_.extent.Grown(-2 * kInLine).end(high);
    }
    const Figure& figure = obstacle.shape->figure;
    const double margin = obstacle.shape->margin;
    // Moving a step would undo a detour that the search made to keep its distance.
    const double influence = obstacle.own || obstacle.container() ? 0 : Influence(options_.costs);
    if (influence > 0 && slide_.kind == Slide::Kind::kStep &&
        figure.box()[Other(axis_)].Meets(slide_.extent.Grown(influence - kInLine)) &&
        !figure.box()[Other(axis_)].Meets(band)) {
      slide_.kind = Slide::Kind::kHeld;
    }
    Interval span = figure.Span(axis_, band);
    if (span.Holds(slide_.at)) {
      // It may cover the slope beside the tip, though not the tip.
      if (slanted_end_ != nullptr && !obstacle.container() && !Inside(figure, *slanted_end_)) {
        slide_.hard = {slide_.at, slide_.at};
      }
      if (!obstacle.container() && slide_.kind == Slide::Kind::kStep)
        slide_.kind = Slide::Kind::kHeld;
      for (const double end : {band.lo, band.hi}) {
        const Interval chord = figure.Span(axis_, {end, end});
        if (chord.Holds(slide_.at)) span = span.Common(chord);
      }
      for (const bool high : {false, true}) LimitByOutline(high, span.end(high), obstacle);
      return;
    }
    if (!span.empty()) LimitByOutline(span.lo > slide_.at, span.Clamp(slide_.at), obstacle);
    const Interval near = figure.Span(axis_, wide_band);
    if (near.empty() || near.Holds(slide_.at)) return;
    Narrow(slide_.margins, near.lo > slide_.at, near.Clamp(slide_.at), margin);
    KeepRoomy(near.lo > slide_.at, near.Clamp(slide_.at), ComfortableMargin(obstacle));
    Narrow(gap_, near.lo > slide_.at, near.Clamp(slide_.at), 0);
  }

  // Lets margins and stubs give way until the segment alone has a place.
  void Settle() {
    Interval& hard = slide_.hard;
    hard = hard.Hull({slide_.at, slide_.at});
    if (slide_.kind == Slide::Kind::kStep) {
      // A bump that goes round nothing is there to part from another route, and is to be seen.
      if (bump_ && gap_.end(*bump_ > slide_.at) == *bump_)
        pinned_pull_ = *bump_ > slide_.at ? -1 : 1;
      slide_.wish = pinned_pull_ == 0 ? gap_.middle() : gap_.end(pinned_pull_ > 0);
    }
    const auto fit = [&](Interval range) {
      if (range.empty()) range = {range.middle(), range.middle()};
      return Interval{hard.Clamp(range.lo), hard.Clamp(range.hi)};
    };
    Interval& margins = slide_.margins = fit(slide_.margins);
    Interval& stubs = slide_.stubs = fit(slide_.stubs);
    if (!margins.Meets(stubs)) {
      // The margin gives way first, but only by half.
      const Interval half = {(margins.lo + hard.lo) / 2, (margins.hi + hard.hi) / 2};
      const double meeting = half.Clamp(stubs.Clamp(margins.middle()));
      margins = margins.Hull({meeting, meeting});
      stubs = stubs.Hull({meeting, meeting});
    }
    const Interval kept = margins.Common(stubs);
    Interval& roomy = slide_.roomy;
    if (roomy.empty()) roomy = {roomy.middle(), roomy.middle()};
    roomy = {kept.Clamp(roomy.lo), kept.Clamp(roomy.hi)};
    slide_.wish = (slide_.kind < Slide::Kind::kHeld ? kept : roomy).Clamp(slide_.wish);
    const Interval reach = Interval::Between(slide_.at, slide_.wish).Grown(Push());
    if (slide_.kind < Slide::Kind::kHeld) return;
    for (Interval* range : {&hard, &margins, &stubs, &roomy}) *range = range->Common(reach);
  }

  // A step that would lie along the edge of a lane or a backdrop stands off it instead.
  void AvoidEdges(const ResolvedShape& backdrop) {
    const Interval room = slide_.margins.Common(slide_.stubs);
    for (const bool high : {false, true}) {
      const double edge = backdrop.figure.box()[axis_].end(high);
      if (std::abs(slide_.wish - edge) >= backdrop.margin) continue;
      const double below = room.Clamp(edge - backdrop.margin);
      const double above = room.Clamp(edge + backdrop.margin);
      const double bias = slide_.wish - edge;
      slide_.wish = above - edge + bias > edge - below - bias ? above : below;
      slide_.roomy = slide_.roomy.Hull({slide_.wish, slide_.wish});
    }
  }

 private:
  double Push() const {
    return kFurthestPush * options_.spacing + options_.grid + options_.margin + options_.stub +
           slide_.label_room;
  }

  // Keeps a range `distance` short of `edge`, which lies at its high or low end.
  static void Narrow(Interval& range, bool high, double edge, double distance) {
    range = range.Common(high ? Interval{-kInfinity, edge - distance}
                              : Interval{edge + distance, kInfinity});
  }

  // An end does not leave its place for comfort.
  void KeepRoomy(bool high, double edge, double distance) {
    if (slide_.kind < Slide::Kind::kHeld || options_.independent) return;
    Narrow(slide_.roomy, high, edge, std::max<double>(distance, slide_.label_room));
  }

  // Round its own shapes, a route keeps in line with the ends of the stubs.
  double ComfortableMargin(const Obstacle& obstacle) const {
    const double comfortable = ComfortableDistance(obstacle.shape->margin);
    return obstacle.own ? std::min(comfortable, options_.stub) : comfortable;
  }

  void LimitByOutline(bool high, double edge, const Obstacle& obstacle) {
    Narrow(gap_, high, edge, 0);
    Narrow(slide_.hard, high, edge, 1);
    Narrow(slide_.margins, high, edge, obstacle.shape->margin);
    KeepRoomy(high, edge, ComfortableMargin(obstacle));
  }

  void LimitToSide(Role role) {
    const End& end = connector_.ends[role];
    const Figure& figure = end.shape->figure;
    const Axis along = Other(axis_);
    Interval range = PortRange(figure, along);
    if (!figure.upright()) {
      slide_.snaps_to_grid = false;
      slanted_end_ = &figure;
      // A straight line keeps the tip, and those that bend make way.
      if (slide_.kind == Slide::Kind::kStraight && end.advice.own_tip)
        slide_.roomy = {slide_.at, slide_.at};
      const Direction direction = LeavingDirection(path_, role);
      // The outline could overtake a bend that lies within the shape's box.
      if (end.inward || figure.box()[along].Holds(At(Neck(path_, role), along))) {
        range = {slide_.at, slide_.at};
      }
      for (const double across : {range.lo, range.hi}) {
        const double tip = TipOf(end, direction, across);
        slide_.extent = slide_.extent.Hull({tip, tip});
      }
    }
    slide_.hard = slide_.hard.Common(range);
    slide_.roomy =
        slide_.roomy.Common(AwayFromCorners(figure.box()[axis_]).Hull({slide_.at, slide_.at}));
  }

  // The segment next to it must not shrink away. Returns whether that leads to the high side.
  bool LimitByNeighbour(Role role) {
    const int neighbour = slide_.segment + (role == kSource ? -1 : 1);
    const Point far = path_[role == kSource ? neighbour : neighbour + 1];
    const bool high = At(far, axis_) > slide_.at;
    const bool is_end = IsEnd(path_, neighbour, role);
    const double gap = is_end ? connector_.ends[role].gap : 0;
    Narrow(gap_, high, At(far, axis_), gap);
    Narrow(slide_.hard, high, At(far, axis_), is_end ? gap + kLeastStub : kShortestSegment);
    if (!is_end) {
      const Point beyond = path_[role == kSource ? neighbour - 1 : neighbour + 2];
      const bool turns_back =
          slide_.extent.Holds((At(beyond, Other(axis_)) + At(far, Other(axis_))) / 2);
      if (turns_back && connector_.ends[kSource].pin && connector_.ends[kTarget].pin &&
          connector_.given.vias.empty())
        bump_ = At(far, axis_);
      // Spacing must not make a jog of a step.
      Narrow(slide_.roomy, high, At(far, axis_),
             std::min(kShortestSidestep, std::abs(At(far, axis_) - slide_.at)));
    } else {
      const double head = std::max(connector_.ends[role].head_size, kUsualHeadLength);
      if (slide_.label_room > 0) KeepRoomy(high, At(far, axis_), gap + head + slide_.label_room);
      Narrow(slide_.stubs, high, At(far, axis_),
             gap + std::max(connector_.ends[role].Stub(options_), kShortestSegment));
    }
    for (const Via& via : connector_.given.vias) {
      if (!via.x || !via.y) {
        const std::optional<double> pinned = axis_ == 0 ? via.y : via.x;
        if (pinned && InLine(*pinned, At(far, Other(axis_)))) pinned_pull_ += high ? -1 : 1;
        continue;
      }
      const Point waypoint = {*via.x, *via.y};
      if (DistanceToSegment(waypoint, path_[neighbour], path_[neighbour + 1]) > 2 * kInLine)
        continue;
      Narrow(gap_, high, At(waypoint, axis_), 0);
      Narrow(slide_.hard, high, At(waypoint, axis_), 0);
    }
    return high;
  }

  const ResolvedConnector& connector_;
  const Path& path_;
  const Axis axis_;
  const Options& options_;
  Slide& slide_;
  // The space between what lies to either side, whose middle a step takes.
  Interval gap_ = Interval::All();
  // The sign of the way that lengthens a pinned segment next to it, which is there to be seen.
  int pinned_pull_ = 0;
  // Where the other leg is, if this is one of a U between two pins.
  std::optional<double> bump_;
  // The outline that a tip follows as the segment moves, if it is not square to it.
  const Figure* slanted_end_ = nullptr;
};

double HeadRoom(const ResolvedConnector& connector, const Path& path, int segment) {
  double room = 0;
  for (const Role role : kRoles) {
    if (IsEnd(path, segment, role)) room = std::max(room, connector.ends[role].head_size / 2);
  }
  return room;
}

// How far along `axis` the labels whose positions lie on a segment reach from it.
double LabelRoom(const ResolvedConnector& connector, const Path& path, int segment, Axis axis) {
  if (connector.given.labels.empty()) return 0;
  Interval part;
  double length = 0;
  for (int i = 0; i < SegmentCount(path); ++i) {
    const double start = std::exchange(length, length + Distance(path[i], path[i + 1]));
    if (i == segment) part = {start, length};
  }
  double room = 0;
  for (const Label& label : connector.given.labels) {
    if (!part.Holds(label.position * length)) continue;
    const bool beside = label.side != LabelSide::kOn && label.side != LabelSide::kAny;
    const double breadth = axis == 0 ? label.width : label.height;
    room = std::max(room, (beside ? breadth + kLabelClearance : breadth / 2) + kLabelClearance);
  }
  return room;
}

Slide::Kind KindOf(const ResolvedConnector& connector, const Path& path, int segment) {
  if (Anchored(connector, path, segment)) return Slide::Kind::kAnchored;
  if (SegmentCount(path) == 1) return Slide::Kind::kStraight;
  if (IsEnd(path, segment, 0) || IsEnd(path, segment, 1)) return Slide::Kind::kPort;
  return Slide::Kind::kStep;
}

}  // namespace

Slides MeasureSlides(const ResolvedConnector& connector, const Path& path, Axis axis,
                     Surroundings& surroundings, std::vector<Obstacle>& scratch) {
  Slides slides;
  for (int i = 0; i < SegmentCount(path); ++i) {
    if (!RunsAlong(path, i, Other(axis))) continue;
    const double at = At(path[i], axis);
    const Slide::Kind kind = KindOf(connector, path, i);
    const Interval range = kind == Slide::Kind::kAnchored ? Interval{at, at} : Interval::All();
    slides.push_back({i, kind, kind >= Slide::Kind::kPort && connector.style != Style::kCurved,
                      SegmentBox(path, i)[Other(axis)], at, at, range, range, range, range});
    slides.back().head_room = HeadRoom(connector, path, i);
    slides.back().label_room = LabelRoom(connector, path, i, axis);
    if (kind == Slide::Kind::kAnchored) continue;
    Slide& slide = slides.back();
    SlideMeasurer measurer(connector, path, axis, surroundings.options(), slide);
    measurer.HeedOwnRoute();
    const Interval extent = slide.extent.Grown(Influence(surroundings.options().costs));
    // Outwards only as far as the first shape on either side, however wide its gap would be.
    Interval seen;
    for (double reach = kFirstLook; !seen.Holds(slide.hard.Hull({at, at})); reach *= 4) {
      seen = seen.Hull(slide.hard.Hull({at, at}).Common(Interval{at, at}.Grown(reach)));
      surroundings.FindObstacles(Box::On(axis, seen.Grown(kShortestSidestep), extent), scratch);
      for (const Obstacle& obstacle : scratch) measurer.HeedObstacle(obstacle);
    }
    measurer.Settle();
    assert(slide.hard.Holds(at) && slide.hard.Holds(slide.margins) &&
           slide.hard.Holds(slide.stubs));
    if (slide.kind != Slide::Kind::kStep) continue;
    surroundings.FindBackdrops(Box::On(axis, {slide.wish, slide.wish}, slide.extent), scratch);
    for (const Obstacle& backdrop : scratch) measurer.AvoidEdges(*backdrop.shape);
  }
  return slides;
}

void MoveSegment(const ResolvedConnector& connector, int segment, Axis axis, double to,
                 Path& path) {
  if (At(path[segment], axis) == to) return;
  At(path[segment], axis) = At(path[segment + 1], axis) = to;
  for (const Role role : kRoles) {
    if (!IsEnd(path, segment, role) || connector.ends[role].pin) continue;
    const Direction direction = LeavingDirection(path, role);
    At(role == kSource ? path.front() : path.back(), Other(axis)) =
        TipOf(connector.ends[role], direction, to);
  }
}

}  // namespace elbow
