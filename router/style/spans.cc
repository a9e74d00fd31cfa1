#include "router/style/spans.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

namespace elbow {
namespace {

// Bounds how far a span swings, and so the number of points that it flattens to.
constexpr double kLongestHandle = 1000;
constexpr double kFarthestReach = 120;
constexpr double kLongSpan = 400;
// A turn of a smaller radius reads as a corner, which is worse than a tight pass.
constexpr double kKinkRadius = 4.25;
constexpr double kKinkCost = 75;
// What a turn of half the easy radius costs.
constexpr double kTightTurnCost = 20;
// No corner of a bow is sharper than about 135 degrees, or the bow would curl.
constexpr double kSharpestCosine = -0.7;
// A straight piece that is shorter has no direction once its numbers are rounded.
constexpr double kShortestPiece = 0.1;
// The share of its advance that each handle of an S takes.
constexpr double kHandleOfS = 0.55;
constexpr double kEarliestStep = 0.12;
// A bow in place of an S leans forward by this share of its shorter arm, so that those of a fan
// part.
constexpr double kLeanOfS = 0.1;

// How far ahead b lies, if the curve passes both in one direction.
std::optional<double> Advance(const Knot& a, const Knot& b) {
  const double advance = Dot(b.at - a.at, a.way);
  if (Dot(a.way, b.way) < 1 - 1e-9 || advance <= 0) return std::nullopt;
  return advance;
}

// How far from each the tangents meet, if they do so between them.
std::optional<std::array<double, 2>> ToApex(const Knot& a, const Knot& b) {
  const double turn = Cross(a.way, b.way);
  if (std::abs(turn) < 1e-6) return std::nullopt;
  const std::array lengths = {Cross(b.at - a.at, b.way) / turn, Cross(a.way, b.at - a.at) / turn};
  if (std::min(lengths[0], lengths[1]) < kShortestPiece) return std::nullopt;
  return lengths;
}

Cubic CubicThrough(const Knot& a, const Knot& b, std::array<double, 2> handles) {
  return {a.at, a.at + a.way * handles[0], b.at - b.way * handles[1], b.at};
}

}  // namespace

SpanShaper::SpanShaper(double smoothness)
    : sweep_(0.2 + 4 * smoothness / 3), easy_radius_(5 + 18 * smoothness) {}

double SpanShaper::Blemish(const Spline& pieces) const {
  double radius = kInfinity;
  for (const Cubic& piece : pieces) radius = std::min(radius, LeastRadius(piece));
  if (radius >= easy_radius_) return 0;
  return kTightTurnCost * (easy_radius_ / std::max(radius, kKinkRadius) - 1) +
         (radius < kKinkRadius ? kKinkCost * (2 - radius / kKinkRadius) : 0);
}

SpanShape SpanShaper::Rated(Spline pieces, double extra) const {
  const double blemish = pieces.empty() ? kInfinity : Blemish(pieces) + extra;
  return {std::move(pieces), blemish};
}

std::array<double, 2> SpanShaper::Handles(const Knot& a, const Knot& b, double scale) const {
  const double sweep = sweep_ * scale;
  // The same however far aside b lies, so that the curves of a fan nest.
  if (const auto advance = Advance(a, b)) {
    const double handle = std::min(std::min(kHandleOfS * sweep, 0.9) * *advance, kLongestHandle);
    return {handle, handle};
  }
  const Point chord = b.at - a.at;
  const double length = Norm(chord);
  const std::array ways = {a.way, b.way};
  const auto to_apex = ToApex(a, b);
  const bool inflects = Cross(a.way, chord) * Cross(chord, b.way) <= 0;
  std::array<double, 2> handles;
  for (const Role role : kRoles) {
    const double ahead = Dot(ways[role], chord);
    // That of a circular arc.
    double handle = sweep * length * 2 / (3 * (1 + std::max(ahead / length, 0.0)));
    if (to_apex) {
      // It turns one way only, so it must not swing past the point where its tangents meet.
      handle = std::min(1.5 * handle, (*to_apex)[role] * std::min(0.6 * sweep, 0.95));
    } else if (inflects) {
      // A steep S would overshoot.
      handle = std::min(handle, kHandleOfS * sweep * std::max(ahead, std::min(length / 2, 60.0)));
    }
    // What reaches beyond the other knot grows ever more slowly, so that long turns still nest.
    const double beyond = std::max(handle - std::max(ahead, 0.0), 0.0);
    handle -= beyond * (1 - 1 / Norm({1, beyond / kFarthestReach}));
    handles[role] = std::min(handle, kLongestHandle);
  }
  // A cubic starts with a radius of 1.5 times its handle squared, over how far aside its other
  // control point is.
  const Cubic curve = CubicThrough(a, b, handles);
  // On a long span, a turn of the easy radius would still be a hook.
  const double radius = easy_radius_ * std::min(1.25 + length / kLongSpan, 3.0) * scale;
  for (const Role role : kRoles) {
    // One that turns back is tighter further on.
    const double back = 1 + std::max(-Dot(ways[role], chord) / length, 0.0);
    const double aside = std::abs(Cross(ways[role], curve.second - curve.first));
    // Only a wider shape swings past the apex, into the lanes of the routes beside it.
    const double most = to_apex && scale <= 1 ? 0.95 * (*to_apex)[role] : 0.8 * length;
    handles[role] = std::max(handles[role], std::min(std::sqrt(radius * aside / 1.5) * back, most));
  }
  return handles;
}

void SpanShaper::AddCorner(Point from, Point corner, Point to, double longest,
                           Spline& pieces) const {
  const std::array ways = {Unit(from - corner), Unit(to - corner)};
  const std::array room = {Distance(from, corner), Distance(corner, to)};
  const double half_turn_tangent =
      Norm(ways[0] + ways[1]) / std::max(Norm(ways[0] - ways[1]), 1e-9);
  // An arc turns hardest by its shorter arm, and the harder the longer its other arm is.
  const double shorter = std::min({room[0], room[1], longest});
  const double longer = shorter * shorter / std::max(1.1 * easy_radius_ * half_turn_tangent, 1e-9);
  std::array ends = {from, to};
  for (const Role role : kRoles) {
    const double arm = std::min(std::max(shorter, longer), longest);
    if (arm < room[role] - kShortestPiece) ends[role] = corner + ways[role] * arm;
  }
  if (ends[0] != from) pieces.push_back(Cubic::Line(from, ends[0]));
  pieces.push_back(Arc(ends[0], corner, ends[1]));
  if (ends[1] != to) pieces.push_back(Cubic::Line(ends[1], to));
}

Spline SpanShaper::Bow(const Knot& a, const Knot& b, std::array<double, 2> arms) const {
  const Point first = a.at + a.way * arms[0];
  const Point second = b.at - b.way * arms[1];
  if (std::min({arms[0], arms[1], Distance(first, second)}) < 1) return {};
  const Point across = Unit(second - first);
  if (std::min(Dot(a.way, across), Dot(across, b.way)) < kSharpestCosine) return {};
  const Point middle = (first + second) * 0.5;
  Spline pieces;
  AddCorner(a.at, first, middle, kLongestHandle, pieces);
  AddCorner(middle, second, b.at, kLongestHandle, pieces);
  return pieces;
}

SpanShape SpanShaper::Natural(const Knot& a, const Knot& b, double step) const {
  if (Distance(a.at, b.at) < kShortestPiece) return {{}, kInfinity};
  const Point along = Unit(b.at - a.at);
  if (Distance(a.way, along) < 1e-6 && Distance(b.way, along) < 1e-6) {
    return {{Cubic::Line(a.at, b.at)}};
  }
  std::array<double, 2> handles = Handles(a, b, 1);
  const auto advance = Advance(a, b);
  if (!advance) {
    SpanShape cubic = Rated({CubicThrough(a, b, handles)}, 0);
    const auto to_apex = cubic.blemish > 0 ? ToApex(a, b) : std::nullopt;
    if (!to_apex) return cubic;
    Spline pieces;
    AddCorner(a.at, a.at + a.way * (*to_apex)[0], b.at, kLongestHandle, pieces);
    SpanShape corner = Rated(std::move(pieces), 0);
    return corner.blemish < cubic.blemish ? corner : cubic;
  }
  step = std::clamp(step, kEarliestStep, 1 - kEarliestStep);
  SpanShape cubic =
      Rated({CubicThrough(a, b, {2 * step * handles[0], 2 * (1 - step) * handles[1]})}, 0);
  if (cubic.blemish == 0) return cubic;
  const double lean = kLeanOfS * std::min(step, 1 - step);
  SpanShape bow = Rated(Bow(a, b, {*advance * (step - lean), *advance * (1 - step - lean)}), 0);
  return bow.blemish < cubic.blemish ? bow : cubic;
}

SpanShaper::Shapes SpanShaper::Others(const Knot& a, const Knot& b) const {
  Shapes shapes;
  if (Distance(a.at, b.at) < kShortestPiece) return shapes;
  const auto add = [&](Spline pieces, double extra) {
    SpanShape shape = Rated(std::move(pieces), extra);
    if (shape.blemish == kInfinity) return;
    shapes.insert(std::ranges::upper_bound(shapes, shape.blemish, {}, &SpanShape::blemish),
                  std::move(shape));
  };
  for (const double scale : {0.65, 1.4, 0.35}) {
    add({CubicThrough(a, b, Handles(a, b, scale))}, 10 * std::abs(1 - scale));
  }
  const std::array<double, 2> handles = Handles(a, b, 1);
  add({CubicThrough(a, b, {1.45 * handles[0], 0.6 * handles[1]})}, 6);
  add({CubicThrough(a, b, {0.6 * handles[0], 1.45 * handles[1]})}, 6);
  const double small = std::max(easy_radius_ / 2, 1.25 * kKinkRadius);
  if (const auto to_apex = ToApex(a, b)) {
    const Point apex = a.at + a.way * (*to_apex)[0];
    double extra = 8;
    for (const double longest : {kLongestHandle, 3 * easy_radius_, easy_radius_, small}) {
      Spline pieces;
      AddCorner(a.at, apex, b.at, longest, pieces);
      add(std::move(pieces), extra);
      extra += 6;
    }
  }
  if (const auto advance = Advance(a, b)) {
    const double near = std::min(easy_radius_, *advance / 4);
    add(Bow(a, b, {near, near}), 12);
    add(Bow(a, b, {*advance / 2, *advance / 2}), 12);
    add(Bow(a, b, {near, *advance - near}), 16);
    add(Bow(a, b, {*advance - near, near}), 16);
  } else {
    // An end that must turn hard does so at once, and the other eases into the line that follows.
    for (const double arm : {1.5 * easy_radius_, small}) {
      std::array<double, 2> arms = {arm, arm};
      const Point along = Unit(b.at - a.at);
      for (const Role role : kRoles) {
        const Point way = role == kSource ? a.way : b.way;
        if (Dot(way, along) > 0.7) arms[role] = std::max(arm, 0.6 * handles[role]);
        if (Dot(way, along) < 0) arms[role] *= 1 - Dot(way, along);
      }
      add(Bow(a, b, arms), 14);
    }
  }
  return shapes;
}

}  // namespace elbow
