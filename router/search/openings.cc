#include "router/search/openings.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace elbow {
namespace {

// Deeper than this, a pin is inside its shape and not merely on the outline.
constexpr double kPinDepth = 0.5;
// An end this near a tip seems to be at it, and is better than a sidestep so small.
constexpr double kNearTip = kShortestSidestep / 2;
// Far above rounding and far below anything visible: settles ties the same way on every frame.
constexpr double kTieBreak = 1.0 / 256;

Interval Band(double across) { return Interval{across, across}.Grown(kClearance); }

bool Obstructs(const Problem& problem, const ResolvedShape* shape) {
  return shape != nullptr && shape->solid && !Contains(*shape, problem.connector.ends[0]) &&
         !Contains(*shape, problem.connector.ends[1]);
}

// A self-loop's ends stand a little apart on one side, or near the corner between two.
void PlaceLoopEnd(const Problem& problem, Role role, Opening& opening) {
  const End& other = problem.connector.ends[Opposite(role)];
  const double half_loop = std::max(0.75 * problem.options.stub, kShortestSegment);
  const double middle = opening.middle;
  if (Has(other.preferred, opening.direction)) {
    const double offset = std::min(half_loop, opening.width.length() / 4);
    const double pin = other.pin ? At(*other.pin, Other(AxisOf(opening.direction))) : 0;
    const bool high = other.pin ? pin <= middle : role == kTarget;
    opening.middle = other.pin ? opening.width.Clamp(pin + (high ? 2 : -2) * offset)
                               : middle + (high ? offset : -offset);
    if (!other.pin) opening.width.end(!high) = middle;
    return;
  }
  const Direction other_way = std::countr_zero(other.preferred);
  if (AxisOf(other_way) == AxisOf(opening.direction) || !other.shape->figure.upright()) return;
  const double from_corner = std::min(2 * half_loop, opening.width.length() / 2);
  opening.middle = opening.width.end(Rising(other_way)) - SignOf(other_way) * from_corner;
}

// A pin in or on its own shape first leads out of it.
double WherePinClears(const Problem& problem, const End& end, Direction direction) {
  const Axis axis = AxisOf(direction);
  const double along = At(*end.pin, axis);
  if (!Obstructs(problem, end.shape)) return along;
  const Interval span = end.shape->figure.Span(axis, Band(At(*end.pin, Other(axis))));
  return span.Grown(kInLine).Holds(along) ? span.end(Rising(direction)) : along;
}

}  // namespace

Openings OpeningsOf(const Problem& problem, Role role) {
  const End& end = problem.connector.ends[role];

  Openings openings;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    if (!Has(end.allowed, direction)) continue;
    const Axis axis = AxisOf(direction);
    const double middle = At(end.centre(), Other(axis));
    Opening opening = {direction, middle, {middle, middle}, 0, 0};
    if (!Has(end.preferred, direction)) opening.price += price::LastResort(problem.options.costs);
    if (Has(end.hides_label, direction)) opening.price += price::HiddenLabel(problem.options.costs);
    if (role == kSource) opening.price += kTieBreak * (kDirections - 1 - direction);
    if (end.pin) {
      opening.clear_at = WherePinClears(problem, end, direction);
      opening.price += std::abs(opening.clear_at - At(*end.pin, axis));
    } else {
      opening.price +=
          end.advice.near[direction] + problem.connector.ends[Opposite(role)].advice.far[direction];
      const bool on_trunk = !end.bundle.empty() || (end.trunk && end.advice.fan_side == direction);
      if (!on_trunk) opening.width = PortRange(end.shape->figure, axis);
      if (problem.connector.self_loop()) PlaceLoopEnd(problem, role, opening);
      opening.clear_at = TipOf(end, direction, opening.middle);
    }
    opening.inner =
        end.pin ? opening.width
                : opening.width.Common(AwayFromCorners(end.shape->figure.box()[Other(axis)]))
                      .Hull({opening.middle, opening.middle});
    openings.push_back(opening);
  }
  return openings;
}

std::optional<Exit> ExitAt(const Problem& problem, Role role, const Opening& opening,
                           double across) {
  const End& end = problem.connector.ends[role];
  const Costs& costs = problem.options.costs;
  const Axis axis = AxisOf(opening.direction);
  Exit exit = {opening.clear_at, opening.clear_at, opening.price};
  double inside = 0;
  if (end.pin) {
    exit.tip = At(*end.pin, axis);
    const double lead = std::abs(exit.clear_at - exit.tip);
    if (lead > kInLine && !end.shape->figure.Holds(*end.pin, kPinDepth)) {
      // From the outline, the way to the clear point runs along the shape or through it.
      const Point clear_at = PointOn(axis, exit.clear_at, across);
      const Interval through = end.shape->figure.Clip(*end.pin, clear_at, kPinDepth);
      inside = through.empty() ? 0 : lead * through.length();
      exit.price += lead * costs.tight;
    }
  } else {
    const Figure& figure = end.shape->figure;
    const double offset = std::abs(across - opening.middle);
    if (offset > kInLine) {
      // Of the straight lines between facing shapes, the best has an end at a middle, or else is
      // about as far from both.
      const double share = offset / figure.box()[Other(axis)].length();
      exit.price +=
          offset * (figure.upright() ? price::kOffMiddle : price::kOffTip) + 2 + 8 * share * share;
      if (figure.upright() ? !opening.inner.Grown(kInLine).Holds(across)
                           : offset > kNearTip && end.advice.own_tip)
        exit.price += price::OffPlace(costs);
      if (figure.upright()) exit.rebate = std::max(offset - price::MostOffMiddle(costs), 0.0);
    }
    if (!figure.upright()) {
      exit.clear_at = exit.tip = TipOf(end, opening.direction, across);
      if (!end.inward)
        exit.clear_at = figure.Span(axis, Band(across)).end(Rising(opening.direction));
      exit.price += std::abs(exit.clear_at - exit.tip);
    }
  }
  if (!InLine(exit.tip, exit.clear_at)) {
    const Interval lead = Interval::Between(exit.tip, exit.clear_at);
    for (const Obstacle& obstacle : problem.obstacles) {
      if (obstacle.container() || obstacle.shape == end.shape) continue;
      const Interval span = obstacle.shape->figure.Span(axis, Band(across));
      inside += std::max(span.Common(lead).length(), 0.0);
    }
  }
  if (inside > 0 && problem.InTunnel(axis, Interval::Between(exit.tip, exit.clear_at), across))
    return exit;
  if (inside > kInLine && !problem.pierce) return std::nullopt;
  exit.price += inside * price::Inside(costs);
  return exit;
}

}  // namespace elbow
