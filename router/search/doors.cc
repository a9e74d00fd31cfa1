#include "router/search/doors.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace elbow {
namespace {

// Deeper than this, a pin is inside its shape and not merely on the outline.
constexpr double kPinDepth = 0.5;
// Far above rounding and far below anything visible: settles ties the same way on every frame.
constexpr double kTieBreak = 1.0 / 256;

Interval Band(double across) { return Interval{across, across}.Grown(kClearance); }

bool Obstructs(const Problem& problem, const Body* body) {
  return body != nullptr && body->solid && !Contains(*body, problem.job.ends[0]) &&
         !Contains(*body, problem.job.ends[1]);
}

// A self-loop's ends stand a little apart on one side, or near the corner between two.
void PlaceLoopEnd(const Problem& problem, int side, Door& door) {
  const End& other = problem.job.ends[1 - side];
  const double half_loop = std::max(0.75 * problem.options.stub, kShortestSegment);
  const double middle = door.middle;
  if (Has(other.preferred, door.direction)) {
    const double offset = std::min(half_loop, door.width.length() / 4);
    const double pin = other.pin ? At(*other.pin, Other(AxisOf(door.direction))) : 0;
    const bool high = other.pin ? pin <= middle : side == 1;
    door.middle = other.pin ? door.width.Clamp(pin + (high ? 2 : -2) * offset)
                            : middle + (high ? offset : -offset);
    if (!other.pin) door.width.end(!high) = middle;
    return;
  }
  const Direction other_way = std::countr_zero(other.preferred);
  if (AxisOf(other_way) == AxisOf(door.direction) || !other.body->figure.upright()) return;
  const double from_corner = std::min(2 * half_loop, door.width.length() / 2);
  door.middle = door.width.end(Rising(other_way)) - SignOf(other_way) * from_corner;
}

// A pin in or on its own shape first leads out of it.
double SillOfPin(const Problem& problem, const End& end, Direction direction) {
  const Axis axis = AxisOf(direction);
  const double along = At(*end.pin, axis);
  if (!Obstructs(problem, end.body)) return along;
  const Interval span = end.body->figure.Span(axis, Band(At(*end.pin, Other(axis))));
  return span.Grown(kInLine).Holds(along) ? span.end(Rising(direction)) : along;
}

}  // namespace

Doors DoorsOf(const Problem& problem, int side) {
  const End& end = problem.job.ends[side];

  Doors doors;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    if (!Has(end.allowed, direction)) continue;
    const Axis axis = AxisOf(direction);
    const double middle = At(end.centre(), Other(axis));
    Door door = {direction, middle, {middle, middle}, 0, 0};
    if (!Has(end.preferred, direction)) door.price += price::LastResort(problem.options.costs);
    if (side == 0) door.price += kTieBreak * (kDirections - 1 - direction);
    if (end.pin) {
      door.sill = SillOfPin(problem, end, direction);
      door.price += std::abs(door.sill - At(*end.pin, axis));
    } else {
      if (end.bundle.empty()) door.width = PortRange(end.body->figure, axis);
      if (problem.job.self_loop()) PlaceLoopEnd(problem, side, door);
      door.sill = TipOf(end, direction, door.middle);
    }
    doors.push_back(door);
  }
  return doors;
}

std::optional<Exit> ExitAt(const Problem& problem, int side, const Door& door, double across) {
  const End& end = problem.job.ends[side];
  const Costs& costs = problem.options.costs;
  const Axis axis = AxisOf(door.direction);
  Exit exit = {door.sill, door.sill, door.price};
  double inside = 0;
  if (end.pin) {
    exit.tip = At(*end.pin, axis);
    const double lead = std::abs(exit.sill - exit.tip);
    if (lead > kInLine && !end.body->figure.Holds(*end.pin, kPinDepth)) {
      // From the outline, the way to the sill runs along the shape or through it.
      const Point sill = PointOn(axis, exit.sill, across);
      const Interval through = end.body->figure.Clip(*end.pin, sill, kPinDepth);
      inside = through.empty() ? 0 : lead * through.length();
      exit.price += lead * costs.tight;
    }
  } else {
    const Figure& figure = end.body->figure;
    const double offset = std::abs(across - door.middle);
    if (offset > kInLine) {
      // Of the straight lines between facing shapes, the best has an end at a middle, or else is
      // about as far from both.
      const double share = offset / figure.box()[Other(axis)].length();
      exit.price +=
          offset * (figure.upright() ? price::kOffMiddle : price::kOffTip) + 2 + 8 * share * share;
      if (figure.upright()) exit.rebate = std::max(offset - price::MostOffMiddle(costs), 0.0);
    }
    if (!figure.upright()) {
      exit.sill = exit.tip = TipOf(end, door.direction, across);
      if (!end.inward) exit.sill = figure.Span(axis, Band(across)).end(Rising(door.direction));
      exit.price += std::abs(exit.sill - exit.tip);
    }
  }
  if (!InLine(exit.tip, exit.sill)) {
    const Interval lead = Interval::Between(exit.tip, exit.sill);
    for (const Obstacle& obstacle : problem.obstacles) {
      if (obstacle.container() || obstacle.body == end.body) continue;
      const Interval span = obstacle.body->figure.Span(axis, Band(across));
      inside += std::max(span.Common(lead).length(), 0.0);
    }
  }
  if (inside > kInLine && problem.pierce == 0) return std::nullopt;
  exit.price += inside * price::Inside(costs);
  return exit;
}

}  // namespace elbow
