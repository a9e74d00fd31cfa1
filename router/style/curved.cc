#include "router/style/curved.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "router/style/attachments.h"
#include "router/style/tips.h"
#include "router/style/visibility.h"

namespace elbow {
namespace {

// Bounds how far a span swings, and so the number of points that it flattens to.
constexpr double kLongestHandle = 1000;
// A curve may pay this much more than its guide, for the sake of its sweep.
constexpr double kTollAllowance = 25;

// A point that the curve passes, with its direction there.
struct Knot {
  Point at;
  Point way;
  // An end or a waypoint, which cannot be dropped.
  bool required;
};

struct Span {
  Cubic curve;
  double toll = kInfinity;
};

// The lengths of the two handles that give a span its full sweep.
std::array<double, 2> Handles(const Knot& a, const Knot& b, double smoothness) {
  const Point chord = b.at - a.at;
  const double length = Norm(chord);
  const Point along = Unit(chord);
  const std::array<double, 2> sines = {Cross(a.way, along), Cross(along, b.way)};
  const std::array<double, 2> cosines = {Dot(a.way, along), Dot(b.way, along)};
  const double sweep = 0.2 + 4 * smoothness / 3;
  const double turn = Cross(a.way, b.way);
  std::array<double, 2> handles;
  for (const Role role : kRoles) {
    // That of a circular arc.
    double handle = sweep * length * 2 / (3 * (1 + std::max(cosines[role], 0.0)));
    if (sines[0] * sines[1] > 0 && turn * sines[0] > 0) {
      // It turns one way only, so it must not swing past the point where its tangents meet.
      const double to_apex = length * sines[Opposite(role)] / turn;
      handle = std::min(1.5 * handle, to_apex * std::min(0.6 * sweep, 0.95));
      handle = std::max(handle, std::min(0.1 * sweep * length, kShortestSegment));
    } else if (sines[0] * sines[1] <= 0) {
      // A steep S would overshoot.
      const double advance = std::max(length * cosines[role], std::min(length / 2, 60.0));
      handle = std::min(handle, 0.55 * sweep * advance);
    }
    handles[role] = std::min(handle, kLongestHandle);
  }
  return handles;
}

class Smoother {
 public:
  explicit Smoother(Pricer& pricer) : pricer_(pricer), options_(pricer.options()) {}

  // The most sweeping span that pays little more than `toll`, or else the cheapest. With no handles
  // it would be the chord, so one fits wherever that does.
  Span Fit(const Knot& a, const Knot& b, double toll, std::span<const double> scales) {
    const Point along = Unit(b.at - a.at);
    if (Distance(a.way, along) < 1e-6 && Distance(b.way, along) < 1e-6) {
      const std::array<Point, 2> chord = {a.at, b.at};
      return {Cubic::Line(a.at, b.at), pricer_.Toll({.points = chord, .smooth = true})};
    }
    const std::array<double, 2> handles = Handles(a, b, options_.smoothness);
    Span best;
    double least = kInfinity;
    for (const double scale : scales) {
      const Cubic curve = {a.at, a.at + a.way * (handles[0] * scale),
                           b.at - b.way * (handles[1] * scale), b.at};
      points_.assign({a.at});
      Flatten(curve, points_);
      const double paid = pricer_.Toll({.points = points_, .smooth = true});
      // A kink is worse than a tight pass or a crossing.
      const double cost = paid + kKinkCost * (1 - scale) * (1 - scale);
      if (cost < least) {
        least = cost;
        best = {curve, paid};
      }
      if (paid <= toll + kTollAllowance) break;
    }
    return best;
  }

  // The spline through the knots, less those that it can do without. Empty if none fits.
  Spline Through(std::vector<Knot> knots) {
    constexpr std::array<double, 6> kShrinking = {1, 0.7, 0.45, 0.25, 0.1, 0.02};
    std::vector<Span> spans;
    for (size_t i = 0; i + 1 < knots.size(); ++i) {
      const std::array<Point, 2> chord = {knots[i].at, knots[i + 1].at};
      const double toll = pricer_.Toll({.points = chord, .smooth = true});
      spans.push_back(Fit(knots[i], knots[i + 1], toll, kShrinking));
      if (spans.back().toll == kInfinity) return {};
    }
    for (size_t i = 1; i + 1 < knots.size() && !pricer_.exhausted(); ++i) {
      if (knots[i].required) continue;
      const double toll = spans[i - 1].toll + spans[i].toll;
      const Span merged = Fit(knots[i - 1], knots[i + 1], toll, std::array{1.0, 1.3});
      if (merged.toll > toll + kTollAllowance) continue;
      spans[i - 1] = merged;
      spans.erase(spans.begin() + static_cast<int>(i));
      knots.erase(knots.begin() + static_cast<int>(i--));
    }
    Spline spline;
    for (const Span& span : spans) spline.push_back(span.curve);
    return spline;
  }

 private:
  static constexpr double kKinkCost = 300;

  Pricer& pricer_;
  const Options& options_;
  Path points_;
};

// The length of the straight run at an end, which the arrowhead sits on.
double LeadLength(const ResolvedConnector& connector, const Path& skeleton, Role role,
                  double stub) {
  const End& end = connector.ends[role];
  if (IsLoose(end)) return 0;
  const Point tip = FromEnd(skeleton, role, 0);
  const Point run = FromEnd(skeleton, role, 1) - tip;
  const double bare = RunNeeded(end, tip, Unit(run), 0);
  // The curve needs the rest to turn in.
  const double spare = (Norm(run) - bare) / 2;
  return std::min(bare + std::max(std::min(stub, spare), 1.0), 0.9 * Norm(run));
}

// Knots at the bends of a taut line along the skeleton, whose ends lead away along `ways`.
std::vector<Knot> KnotsAlong(const Path& skeleton, const std::array<Point, 2>& ways,
                             Pricer& pricer) {
  std::vector<Knot> knots;
  for (Leg& leg : SplitAtWaypoints(pricer.connector(), skeleton)) {
    std::array<Attachments, 2> attachments;
    for (const Role role : kRoles) {
      attachments[role] = {
          {FromEnd(leg.skeleton, role, 0), leg.at_tip[role] ? ways[role] : Point{}, -0.3}};
    }
    if (knots.empty()) {
      knots.push_back({leg.skeleton.front(), ways[0], true});
    } else {
      attachments[0][0].normal = Unit(knots.back().at - knots[knots.size() - 2].at);
      attachments[0][0].least_cosine = -0.98;
    }
    // The leads have already cleared the ends' shapes.
    leg.at_tip = {};
    const Path guide = PullTaut(leg, attachments, pricer);
    for (size_t i = 1; i < guide.size(); ++i)
      knots.push_back({guide[i], {}, i + 1 == guide.size()});
  }
  if (knots.empty()) return knots;
  knots.back().way = ways[1] * -1;
  for (size_t i = 1; i + 1 < knots.size(); ++i) {
    const Point in = knots[i].at - knots[i - 1].at;
    const Point out = knots[i + 1].at - knots[i].at;
    // Nearer to the longer side, which would otherwise swing wide.
    const Point way = Unit(in) * std::sqrt(Norm(in)) + Unit(out) * std::sqrt(Norm(out));
    knots[i].way = Unit(Dot(Unit(in), Unit(out)) < -0.2 ? Unit(in) + Unit(out) : way);
    if (knots[i].way == Point{}) knots[i].way = RightOf(Unit(in));
  }
  // A loose end mirrors the knot next to it, as on an arc.
  for (const Role role : kRoles) {
    if (ways[role] != Point{}) continue;
    Knot& end = role == kSource ? knots.front() : knots.back();
    const Knot& next = role == kSource ? knots[1] : knots[knots.size() - 2];
    const Point along = Unit(role == kSource ? next.at - end.at : end.at - next.at);
    end.way = Unit(along * (0.5 + 2 * std::abs(Dot(next.way, along))) - next.way);
    if (Dot(end.way, along) < 0.5) end.way = along;
  }
  return knots;
}

// For loops, and wherever no freer curve fits.
Spline RoundSkeleton(const Path& skeleton, Pricer& pricer) {
  Path path = skeleton;
  TrimGaps(pricer.connector(), path);
  const double radius = kShortestSegment + 60 * pricer.options().smoothness;
  return RoundCorners(path, radius, [&](const Path& arc, int corner) {
    const std::array<Point, 3> square = {arc.front(), path[corner], arc.back()};
    const auto leaves_out = [&](const Via& via) {
      return Visits(via, square[0], square[1]) || Visits(via, square[1], square[2]);
    };
    if (Distance(square[0], square[1]) < 0.5) return true;
    if (std::ranges::any_of(pricer.connector().given.vias, leaves_out)) return false;
    const double toll = pricer.Toll({.points = arc, .smooth = true});
    return toll < kInfinity && toll <= pricer.Toll({.points = square, .smooth = true}) + 300;
  });
}

}  // namespace

Spline DrawCurved(const Path& skeleton, Pricer& pricer) {
  const ResolvedConnector& connector = pricer.connector();
  if (connector.self_loop() && connector.given.vias.empty()) return RoundSkeleton(skeleton, pricer);
  Path inner = skeleton;
  std::array<Point, 2> ways = {};
  for (const Role role : kRoles) {
    const double lead = LeadLength(connector, skeleton, role, pricer.options().stub);
    if (lead == 0) continue;
    ways[role] = Unit(FromEnd(skeleton, role, 1) - FromEnd(skeleton, role, 0));
    FromEnd(inner, role, 0) = FromEnd(skeleton, role, 0) + ways[role] * lead;
  }
  std::vector<Knot> knots = KnotsAlong(inner, ways, pricer);
  Spline spline = knots.empty() ? Spline{} : Smoother(pricer).Through(std::move(knots));
  if (spline.empty()) return RoundSkeleton(skeleton, pricer);
  for (const Role role : kRoles) {
    if (ways[role] == Point{}) continue;
    Path lead = {FromEnd(skeleton, role, 0), FromEnd(inner, role, 0)};
    const double length = Distance(lead[0], lead[1]);
    lead[0] = lead[0] +
              ways[role] * std::min(connector.ends[role].gap, length - std::min(length / 2, 1.0));
    spline.insert(role == kSource ? spline.begin() : spline.end(),
                  Cubic::Line(lead[role], lead[Opposite(role)]));
  }
  return spline;
}

}  // namespace elbow
