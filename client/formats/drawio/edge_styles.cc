#include "client/formats/drawio/edge_styles.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "client/formats/lines.h"

namespace elbow::formats::drawio {
namespace {

// The editor takes points nearer than this to be in line.
constexpr double kInLine = 1;

// As JavaScript rounds: halves go up.
double Whole(double number) { return std::floor(number + 0.5); }
Vec Tenths(Vec v) { return {Whole(v.x * 10) / 10, Whole(v.y * 10) / 10}; }

void RoundToTenths(Terminals& ends) {
  for (Terminal& end : ends) {
    end.box = {Tenths(end.box.min), Tenths(end.box.min) + Tenths(end.box.size())};
    if (end.fixed) end.fixed = Tenths(*end.fixed);
  }
}

Vec Port(const Terminal& end) { return end.fixed.value_or(end.box.centre()); }
// Where on it an edge may end.
Bounds Range(const Terminal& end) { return end.fixed ? Bounds{*end.fixed, *end.fixed} : end.box; }

bool Spans(const Bounds& box, Vec point, int axis) {
  return box.min[axis] <= point[axis] && point[axis] <= box.max[axis];
}

Vec With(Vec point, int axis, double value) {
  point[axis] = value;
  return point;
}

void Snap(Vec& point, const std::optional<Vec>& to) {
  for (const int axis : {0, 1}) {
    if (to && std::abs(point[axis] - (*to)[axis]) < kInLine) point[axis] = (*to)[axis];
  }
}

// The axis on which the first hint places the first segment: 1 if that is horizontal.
int FirstAcross(const Terminals& ends, Polyline& hints) {
  const Vec first = hints.front();
  const Vec last = hints.back();
  const bool level = Spans(Range(ends[0]), first, 1);
  if (level != Spans(Range(ends[0]), first, 0)) return level ? 1 : 0;
  if (level && ends[0].fixed) hints.erase(hints.begin());
  // Count back from the target.
  const Bounds target = Range(ends[1]);
  if (!Spans(target, last, 0) && !Spans(target, last, 1)) return 1;
  return Spans(target, last, hints.size() % 2 == 0 ? 1 : 0) ? 1 : 0;
}

// Ways are numbered clockwise from the left.
constexpr Vec kWays[] = {{-1, 0}, {0, -1}, {1, 0}, {0, 1}};
constexpr std::string_view kWayLetters = "LURD";

// The steps from the source's jetty, by the side of the source and then that of the target, where
// the target lies up and to the left. Other places are turns of this one. A step is a way, and how
// far to go: until clear of the (s)ource or the (t)arget, until level with the target's (p)ort, or
// half of the (g)ap between the two.
constexpr std::string_view kSteps[4][4] = {
    {"Lg Dt Lt Up", "Lg Us Ug Rt Ut Lp", "Lg Us Ug Dp Rt Up", "Lg Dt Lp Us Ug Rp Dt"},
    {"Ug Ls Lg Dt Lt Up", "Ug Rt Ut Lp", "Ug Rt Up Ls Lg Dp Rt", "Ug Ls Lg Rp Dt Lp"},
    {"Us Ug Ls Lg Dt Lt Up", "Ut Lp", "Us Up Ls Lg Dp Rt", "Us Ug Ls Lg Dt Lp Rp"},
    {"Lt Up", "Ls Lg Us Ug Rt Ut Lp", "Ls Lg Us Ug Rt Up Dp", "Ls Lp Us Ug Rp Dt"},
};

double Furthest(const Bounds& box, int way) { return Dot(way < 2 ? box.min : box.max, kWays[way]); }

// The room between the two, if the target lies that way.
double Gap(const Terminals& ends, int way) {
  return -Furthest(ends[1].box, (way + 2) % 4) - Furthest(ends[0].box, way);
}

bool Allows(const Terminal& end, int way) {
  return end.sides.empty() || std::ranges::count(end.sides, NearestHeading(kWays[way])) > 0;
}

// The side that a connection point is on, where it is on one. Corners count as top and bottom.
std::optional<int> FixedSide(const Terminal& end) {
  if (!end.attached || !end.fixed) return std::nullopt;
  for (const int way : {1, 3, 0, 2}) {
    if (std::abs(Dot(*end.fixed, kWays[way]) - Furthest(end.box, way)) <= kInLine) return way;
  }
  return std::nullopt;
}

// An L where the two are apart on both axes, and otherwise across the gap.
std::array<int, 2> ChooseSides(const Terminals& ends) {
  // For each end, the side that faces the other on each axis.
  int facing[2][2];
  bool apart[2];
  for (const int axis : {0, 1}) {
    const int way = Gap(ends, axis) >= Gap(ends, axis + 2) ? axis : axis + 2;
    apart[axis] = Gap(ends, way) > 0;
    for (const int e : {0, 1}) {
      facing[e][axis] = (way + 2 * e) % 4;
      if (!FixedSide(ends[e]) && !Allows(ends[e], facing[e][axis])) facing[e][axis] ^= 2;
    }
  }
  const auto allows = [&](int e, int axis) { return Allows(ends[e], facing[e][axis]); };
  const int across_gap = apart[0] && !apart[1] ? 0 : 1;
  std::array<int, 2> axes = {across_gap, across_gap};
  for (const int axis : {1, 0}) {
    if (apart[0] && apart[1] && allows(0, axis) && allows(1, 1 - axis)) axes = {axis, 1 - axis};
  }
  std::array<int, 2> sides;
  for (const int e : {0, 1}) {
    sides[e] = FixedSide(ends[e]).value_or(facing[e][allows(e, axes[e]) ? axes[e] : 1 - axes[e]]);
  }
  return sides;
}

// The quarter turns from up and to the left, to where the target is.
int QuarterOf(Vec to_target) {
  if (to_target.x > 0) return to_target.y > 0 ? 2 : 1;
  if (to_target.y < 0) return 0;
  return to_target.x == 0 ? 2 : 3;
}

}  // namespace

Polyline SegmentBends(Terminals ends, Polyline hints) {
  RoundToTenths(ends);
  Polyline bends;
  const auto add = [&](Vec point) {
    const std::optional<Vec> last = bends.empty() ? ends[0].fixed : bends.back();
    point = Tenths(point);
    if (!last || std::abs(last->x - point.x) >= kInLine || std::abs(last->y - point.y) >= kInLine) {
      bends.push_back(point);
    }
  };
  Vec at = Port(ends[0]);
  Vec hint = at;
  int across = 1;
  const bool hinted = !hints.empty();
  if (hinted) {
    Snap(hints.front(), ends[0].fixed);
    Snap(hints.back(), ends[1].fixed);
    hint = hints.front();
    across = FirstAcross(ends, hints);
    at[across] = hint[across];
    if (!Spans(Range(ends[0]), hint, across)) add(at);
    for (const Vec next : hints) {
      hint = next;
      across = 1 - across;
      at[across] = hint[across];
      add(at);
    }
  }
  if (!Spans(Range(ends[1]), hint, across)) add(With(Port(ends[1]), across, hint[across]));

  const auto swallowed = [&](int e, Vec point) {
    return !ends[e].fixed && ends[e].box.Holds(point);
  };
  bends.erase(bends.begin(),
              std::ranges::find_if_not(bends, [&](Vec p) { return swallowed(0, p); }));
  while (!bends.empty() && swallowed(1, bends.back())) bends.pop_back();
  if (hinted && ends[1].fixed && !bends.empty() &&
      Range(ends[1]).Grown(kInLine).Holds(bends.back())) {
    bends.pop_back();
    if (!bends.empty()) Snap(bends.back(), ends[1].fixed);
  }
  return bends;
}

int ElbowAxis(const Terminals& ends, std::optional<Vec> hint, int preferred) {
  if (!ends[0].attached || !ends[1].attached) return preferred;
  if (!hint) {
    const Vec overlap = Overlap(ends[0].box, ends[1].box);
    return overlap.x == 0 ? 1 : overlap.y == 0 ? 0 : preferred;
  }
  const Bounds both =
      BoundsOf({ends[0].box.min, ends[0].box.max, ends[1].box.min, ends[1].box.max});
  return !Spans(both, *hint, 0) ? 0 : !Spans(both, *hint, 1) ? 1 : preferred;
}

Polyline ElbowBends(const Terminals& ends, std::optional<Vec> hint, int axis) {
  const Bounds boxes[] = {Range(ends[0]), Range(ends[1])};
  const int across = 1 - axis;
  Vec middle;
  for (const int a : {0, 1}) {
    middle[a] =
        (std::max(boxes[0].min[a], boxes[1].min[a]) + std::min(boxes[0].max[a], boxes[1].max[a])) /
        2;
  }
  middle = hint.value_or(With(middle, axis, Whole(middle[axis])));
  const auto outside = [&](Vec point) { return !boxes[0].Holds(point) && !boxes[1].Holds(point); };
  Polyline bends;
  for (const Bounds& box : boxes) {
    const Vec bend =
        hint && Spans(box, *hint, across) ? middle : With(middle, across, box.centre()[across]);
    if (outside(bend)) bends.push_back(bend);
  }
  if (bends.empty() && (!hint || outside(middle))) bends.push_back(middle);
  return bends;
}

Polyline EntityRelationBends(const Terminals& ends, double run) {
  const Bounds boxes[] = {Range(ends[0]), Range(ends[1])};
  double ways[2];
  Vec out[2];
  for (const int e : {0, 1}) {
    bool left = ends[0].attached && ends[1].attached ? boxes[1 - e].max.x < boxes[e].min.x : e == 1;
    const bool only_left = Allows(ends[e], 0) && ends[e].sides.size() == 1;
    const bool both = Allows(ends[e], 0) && Allows(ends[e], 2) && ends[e].sides.size() <= 2;
    if (!ends[e].fixed && !both) left = only_left;
    ways[e] = left ? -1 : 1;
    out[e] = {(left ? boxes[e].min.x : boxes[e].max.x) + ways[e] * run, boxes[e].centre().y};
  }
  if (ways[0] == ways[1]) {
    const double x = ways[0] * std::max(ways[0] * out[0].x, ways[0] * out[1].x);
    return {{x, out[0].y}, {x, out[1].y}};
  }
  if ((out[0].x < out[1].x) != (ways[0] < 0)) return {out[0], out[1]};
  const double y = (out[0].y + out[1].y) / 2;
  return {out[0], {out[0].x, y}, {out[1].x, y}, out[1]};
}

Polyline LoopBends(const Terminals& ends, std::optional<Vec> hint, double size) {
  if (ends[0].fixed && ends[1].fixed) return hint ? Polyline{*hint} : Polyline();
  const Bounds& box = ends[0].box;
  if (!hint || box.Holds(*hint)) {
    const Vec tip = {box.max.x + 2 * size, box.centre().y};
    return {tip - Vec{0, size}, tip + Vec{0, size}};
  }
  const int across = Spans(box, *hint, 0) ? 0 : 1;
  const double centre = box.centre()[across];
  const double half = std::max(std::abs((*hint)[across] - centre), size);
  return {With(*hint, across, centre - half), With(*hint, across, centre + half)};
}

Polyline OrthogonalBends(Terminals ends) {
  RoundToTenths(ends);
  const double jetties = ends[0].jetty + ends[1].jetty;
  if (ends[0].fixed && ends[1].fixed && Length(*ends[0].fixed - *ends[1].fixed) < jetties) {
    return SegmentBends(ends, {});
  }
  for (Terminal& end : ends) {
    if (end.rotation == 0) continue;
    v1::Shape shape;
    SetBox(end.box.min, end.box.size(), &shape);
    shape.set_rotation(end.rotation);
    end.box = BoundsOf(shape);
  }
  const std::array<int, 2> sides = ChooseSides(ends);
  const int turns = QuarterOf(ends[1].box.centre() - ends[0].box.centre());

  // Places are measured along a way, so that further is always more.
  const auto clear_of = [&](int e, int way) { return Furthest(ends[e].box, way) + ends[e].jetty; };
  int axis = sides[0] % 2;
  Polyline bends = {With(Port(ends[0]), axis, clear_of(0, sides[0]) * kWays[sides[0]][axis])};
  const std::string_view steps = kSteps[(sides[0] + 4 - turns) % 4][(sides[1] + 4 - turns) % 4];
  for (size_t i = 0; i < steps.size(); i += 3) {
    const int way = (kWayLetters.find(steps[i]) + turns) % 4;
    const int moves = way % 2;
    if (moves != axis) bends.push_back(bends.back());
    const double from = Dot(bends.back(), kWays[way]);
    const char until = steps[i + 1];
    const double to = until == 'g'   ? from + (Gap(ends, way) - jetties) / 2
                      : until == 'p' ? Dot(Port(ends[1]), kWays[way])
                                     : clear_of(until == 's' ? 0 : 1, way);
    if (to > from) bends.back()[moves] = to * kWays[way][moves];
    if (bends.size() > 1 && bends.back()[moves] == bends[bends.size() - 2][moves]) {
      bends.pop_back();
    } else {
      axis = moves;
    }
  }
  // Ends on one axis are joined by an even number of bends.
  if (static_cast<int>(bends.size() % 2) != (sides[0] + sides[1]) % 2) bends.pop_back();
  for (Vec& bend : bends) bend = Tenths(bend);
  return bends;
}

}  // namespace elbow::formats::drawio
