#include "router/style/smoother.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace elbow {
namespace {

constexpr int kEveryShape = 16;
// How many other shapes a span tries when it is itself only a trial.
constexpr int kFewShapes = 2;
constexpr double kLeadPull = 0.3;
// A curve with one knot fewer looks so much better.
constexpr double kKnotCost = 12;

}  // namespace

void AimKnots(Knots& knots) {
  for (size_t i = 1; i + 1 < knots.size(); ++i) {
    if (knots[i].way != Point{}) continue;
    Point in = knots[i].at - knots[i - 1].at;
    Point out = knots[i + 1].at - knots[i].at;
    // The curve comes from where its lead points, not from the neck itself.
    if (i == 1) in = in - knots[0].way * (kLeadPull * Norm(in));
    if (i + 2 == knots.size()) out = out - knots[i + 1].way * (kLeadPull * Norm(out));
    // Nearer to the longer side, which would otherwise swing wide.
    const Point way = Unit(in) * std::sqrt(Norm(in)) + Unit(out) * std::sqrt(Norm(out));
    knots[i].way = Unit(Dot(Unit(in), Unit(out)) < -0.2 ? Unit(in) + Unit(out) : way);
    if (knots[i].way == Point{}) knots[i].way = RightOf(Unit(in));
  }
  for (const Role role : kRoles) {
    Knot& end = role == kSource ? knots.front() : knots.back();
    if (end.way != Point{}) continue;
    const Knot& next = role == kSource ? knots[1] : knots[knots.size() - 2];
    const Point along = Unit(role == kSource ? next.at - end.at : end.at - next.at);
    end.way = Unit(along * (0.5 + 2 * std::abs(Dot(next.way, along))) - next.way);
    if (Dot(end.way, along) < 0.5) end.way = along;
  }
}

double Smoother::Toll(const Spline& pieces) {
  if (pieces.empty()) return kInfinity;
  points_.assign({pieces.front().from});
  for (const Cubic& piece : pieces) Flatten(piece, points_);
  return pricer_.Toll({.points = points_, .smooth = true});
}

double Smoother::ChordToll(const Knot& a, const Knot& b) {
  const std::array chord = {a.at, b.at};
  return pricer_.Toll({.points = chord, .smooth = true, .sketch = true});
}

Curve Smoother::Fit(const Knot& a, const Knot& b, int tries, double step) {
  SpanShape natural = shaper_.Natural(a, b, step);
  const double toll = Toll(natural.pieces);
  Curve best = {std::move(natural.pieces), toll, natural.blemish};
  if (best.fault() < kSlightFault || tries == 0) return best;
  // What the chord pays, as for a route that lies across the way, no shape is likely to save.
  const double chord_toll = toll > 0 ? ChordToll(a, b) : 0;
  const double due = chord_toll < kInfinity ? std::min(chord_toll, toll) : 0;
  if (best.fault() < due + kSlightFault) return best;
  for (SpanShape& shape : shaper_.Others(a, b)) {
    if (tries-- == 0 || due + shape.blemish >= best.fault() || pricer_.exhausted()) break;
    const double paid = Toll(shape.pieces);
    if (paid + shape.blemish < best.fault()) best = {std::move(shape.pieces), paid, shape.blemish};
  }
  return best;
}

void Smoother::DropKnots(Knots& knots, std::vector<Curve>& spans) {
  for (size_t i = 1; i + 1 < knots.size() && !pricer_.exhausted(); ++i) {
    if (knots[i].required) continue;
    Curve merged = Fit(knots[i - 1], knots[i + 1], kFewShapes);
    if (merged.fault() >= spans[i - 1].fault() + spans[i].fault() + kKnotCost) continue;
    spans[i - 1] = std::move(merged);
    spans.erase(spans.begin() + static_cast<int>(i));
    knots.erase(knots.begin() + static_cast<int>(i--));
  }
}

// Tries the knot further out in its turn, and turned towards either chord.
void Smoother::Ease(size_t i, Knots& knots, std::vector<Curve>& spans) {
  const Point in = Unit(knots[i].at - knots[i - 1].at);
  const Point out = Unit(knots[i + 1].at - knots[i].at);
  const auto trial = [&](Point move, Point turn) {
    const double fault = spans[i - 1].fault() + spans[i].fault();
    if (fault < 2 * kSlightFault || pricer_.exhausted()) return false;
    const Knot knot = {knots[i].at + move, Unit(knots[i].way + turn), knots[i].required};
    if (knot.way == Point{}) return false;
    // The worse span is the likelier to rule it out.
    const bool back_first = spans[i - 1].fault() >= spans[i].fault();
    const auto fit = [&](bool back) {
      return back ? Fit(knots[i - 1], knot, kFewShapes) : Fit(knot, knots[i + 1], kFewShapes);
    };
    Curve worse = fit(back_first);
    if (worse.fault() >= spans[back_first ? i - 1 : i].fault() - 1) return false;
    Curve other = fit(!back_first);
    if (worse.fault() + other.fault() >= fault - 1) return false;
    knots[i] = knot;
    spans[back_first ? i - 1 : i] = std::move(worse);
    spans[back_first ? i : i - 1] = std::move(other);
    return true;
  };
  const Point outward = Unit(in - out) * (0.6 * shaper_.easy_radius());
  if (!knots[i].required && trial(outward, {})) trial(outward, {});
  // A hairpin may go round either way.
  if (Dot(in, out) < -0.5) trial({}, knots[i].way * -2);
  for (const Point chord : {in, out}) {
    if (!trial({}, chord * 0.7)) continue;
    trial({}, chord * 0.7);
    break;
  }
}

Curve Smoother::Through(Knots knots) {
  std::vector<Curve> spans;
  for (size_t i = 0; i + 1 < knots.size(); ++i) {
    spans.push_back(Fit(knots[i], knots[i + 1], kEveryShape));
  }
  DropKnots(knots, spans);
  for (size_t i = 1; i + 1 < knots.size(); ++i) {
    const double due = spans[i - 1].toll + spans[i].toll == 0
                           ? 0
                           : ChordToll(knots[i - 1], knots[i]) + ChordToll(knots[i], knots[i + 1]);
    const double fault = spans[i - 1].fault() + spans[i].fault();
    if (due == kInfinity || fault > due + 2 * kSlightFault) Ease(i, knots, spans);
  }
  Curve curve = {.toll = 0};
  for (const Curve& span : spans) {
    curve.pieces.insert(curve.pieces.end(), span.pieces.begin(), span.pieces.end());
    curve.toll += span.toll;
    curve.blemish += span.blemish;
  }
  return curve;
}

}  // namespace elbow
