#include "router/style/curved.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "router/style/attachments.h"
#include "router/style/knots.h"
#include "router/style/leads.h"
#include "router/style/loops.h"
#include "router/style/smoother.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

// How many pairs of leads are drawn in full, and how many other shapes each of their spans tries.
constexpr int kPairsTried = 4;
constexpr int kShapesTried = 5;
// The share of a bend's cost that a turn of one radian pays.
constexpr double kTurningShare = 0.5;
// A hook is a small turn on a long curve. It pays this for each time that its radius goes into the
// curve's length, up to kWorstHook times.
constexpr double kHookCost = 3;
constexpr double kWorstHook = 30;
constexpr double kSelfCrossingCost = 2000;
// Each time that a curve goes back along an axis, more often than its skeleton does.
constexpr double kWiggleCost = 45;
// A curve that is worse than its skeleton by more, in cost or in radians, is at fault.
constexpr double kTolerableFault = 30;
constexpr double kTolerableTurning = 0.6;

// Follows the skeleton wherever it goes, so it is for loops, and for where no freer curve fits.
Spline RoundSkeleton(const Path& skeleton, Pricer& pricer) {
  const ResolvedConnector& connector = pricer.connector();
  Path path = skeleton;
  TrimGaps(connector, path);
  const double radius = kShortestSegment + 1 + 60 * pricer.options().smoothness;
  return RoundCorners(path, radius, [&](const Path& arc, int corner) {
    const std::array<Point, 3> square = {arc.front(), path[corner], arc.back()};
    const auto leaves_out = [&](const Via& via) {
      return Visits(via, square[0], square[1]) || Visits(via, square[1], square[2]);
    };
    const double arm = Distance(square[0], square[1]);
    if (arm < 0.5) return true;
    if (std::ranges::any_of(connector.given.vias, leaves_out)) return false;
    for (const Role role : kRoles) {
      const double straight = Distance(Tip(path, role), Tip(arc, role));
      const bool at_end = IsEnd(path, role == kSource ? corner - 1 : corner, role);
      if (at_end && straight < connector.ends[role].head_size && arm > 1.5 * kShortestSegment) {
        return false;
      }
    }
    const double toll = pricer.Toll({.points = arc, .smooth = true});
    return toll < kInfinity && toll <= pricer.Toll({.points = square, .smooth = true}) + 300;
  });
}

// Tries three kinds of curve, each only if those before leave something to mend: straight from lead
// to lead, along a taut line round the shapes, and along the skeleton.
class CurveDrawer {
 public:
  CurveDrawer(const Path& skeleton, Pricer& pricer)
      : skeleton_(skeleton),
        pricer_(pricer),
        connector_(pricer.connector()),
        options_(pricer.options()),
        smoother_(pricer),
        leads_{LeadsAt(connector_, skeleton, kSource, options_),
               LeadsAt(connector_, skeleton, kTarget, options_)} {}

  Spline Draw() {
    TryDirect();
    const std::array<Lead, 2> own = {leads_[kSource][0], leads_[kTarget][0]};
    if (AtFault()) TryThrough(own, KnotsOfTautLine(skeleton_, own, pricer_));
    for (const double radius : {kInfinity, smoother_.shaper().easy_radius()}) {
      if (AtFault()) TryThrough(own, KnotsOfSkeleton(connector_, skeleton_, own, radius));
    }
    if (best_.pieces.empty()) return RoundSkeleton(skeleton_, pricer_);
    Spline spline = std::move(best_.pieces);
    for (const Role role : kRoles) {
      const Lead& lead = taken_[role];
      if (lead.length == 0) continue;
      const double gap =
          std::min(connector_.ends[role].gap, lead.length - std::min(lead.length / 2, 1.0));
      const std::array line = {lead.tip + lead.way * gap, lead.neck()};
      spline.insert(role == kSource ? spline.begin() : spline.end(),
                    Cubic::Line(line[role], line[Opposite(role)]));
    }
    return spline;
  }

 private:
  // Whether the best curve so far is worse than the skeleton gives reason to expect.
  bool AtFault() {
    if (pricer_.exhausted()) return false;
    if (best_.pieces.empty() || best_.blemish > kTolerableFault) return true;
    double turning = 0;
    for (const Cubic& piece : best_.pieces) turning += Turning(piece);
    if (turning > (SegmentCount(skeleton_) - 1) * std::numbers::pi / 2 + kTolerableTurning)
      return true;
    if (best_.toll < kTolerableFault) return false;
    if (!skeleton_toll_) skeleton_toll_ = pricer_.Toll({skeleton_, {true, true}, true, true});
    return best_.toll > *skeleton_toll_ + kTolerableFault;
  }

  // The cost of a curve's length and turns, by its control points.
  double Extent(const std::array<Lead, 2>& leads, const Spline& pieces) const {
    double length = leads[0].length + leads[1].length;
    double turning = 0;
    double radius = kInfinity;
    for (const Cubic& c : pieces) {
      length += (Distance(c.from, c.to) + Distance(c.from, c.first) + Distance(c.first, c.second) +
                 Distance(c.second, c.to)) /
                2;
      turning += Turning(c);
      radius = std::min(radius, LeastRadius(c));
    }
    const double hook = radius * kWorstHook > length ? length / radius : kWorstHook;
    return leads[0].cost + leads[1].cost + length + kTurningShare * options_.costs.bend * turning +
           kHookCost * hook;
  }

  void Offer(const std::array<Lead, 2>& leads, Curve curve) {
    if (curve.fault() == kInfinity) return;
    double cost = Extent(leads, curve.pieces) + curve.fault();
    if (cost < least_ && curve.pieces.size() > 1) {
      const double blemish = BlemishOfCourse(leads, curve.pieces);
      curve.blemish += blemish;
      cost += blemish;
    }
    if (cost >= least_) return;
    least_ = cost;
    best_ = std::move(curve);
    taken_ = leads;
  }

  // What is wrong with a curve as a whole, though each of its spans may be fine.
  double BlemishOfCourse(const std::array<Lead, 2>& leads, const Spline& pieces) const {
    Path points = {leads[kSource].tip, leads[kSource].neck()};
    for (const Cubic& piece : pieces) Flatten(piece, points);
    points.push_back(leads[kTarget].tip);
    Simplify(points);
    int wiggles = 0;
    for (const Axis axis : {0, 1}) {
      wiggles += std::max(CountReversals(points, axis) - CountReversals(skeleton_, axis), 0);
    }
    return kWiggleCost * wiggles + (CrossesItself(points) ? kSelfCrossingCost : 0);
  }

  void TryThrough(const std::array<Lead, 2>& leads, Knots knots) {
    if (!knots.empty()) Offer(leads, smoother_.Through(std::move(knots)));
  }

  // What a lead other than the skeleton's pays for what lies on it. Infinite if its port is taken.
  double TollOfLead(Role role, const Lead& lead) {
    if (lead.cost == 0) return 0;
    std::array points = {lead.tip, lead.neck()};
    std::swap(points[0], points[role]);
    const double toll = pricer_.Toll({points, {role == kSource, role == kTarget}, true});
    const End& end = connector_.ends[role];
    return !end.pin && pricer_.rival_pricer().PortIsTaken(end, lead.tip) ? kInfinity : toll;
  }

  void TryDirect() {
    struct Pair {
      double bound;
      std::array<Lead, 2> leads;
    };
    const auto draw = [this](const std::array<Lead, 2>& leads, double lead_toll, double step) {
      Knots knots = KnotsAtStops(connector_, leads);
      Curve curve = knots.size() == 2 ? smoother_.Fit(knots[0], knots[1], kShapesTried, step)
                                      : smoother_.Through(std::move(knots));
      curve.toll += lead_toll;
      Offer(leads, std::move(curve));
    };
    const std::array<Lead, 2> own = {leads_[kSource][0], leads_[kTarget][0]};
    draw(own, 0, StepShare(skeleton_, own));
    std::vector<Pair> pairs;
    for (const Lead& from : leads_[kSource]) {
      for (const Lead& to : leads_[kTarget]) {
        const double moving = from.cost + to.cost;
        if (moving == 0 || moving + Distance(from.tip, to.tip) >= least_) continue;
        const Knots knots = KnotsAtStops(connector_, {from, to});
        Pair pair = {0, {from, to}};
        Spline pieces;
        for (size_t i = 0; i + 1 < knots.size(); ++i) {
          const SpanShape shape = smoother_.shaper().Natural(knots[i], knots[i + 1]);
          pieces.insert(pieces.end(), shape.pieces.begin(), shape.pieces.end());
          pair.bound += shape.blemish;
        }
        pair.bound += Extent(pair.leads, pieces);
        if (pair.bound < least_) pairs.push_back(pair);
      }
    }
    std::ranges::stable_sort(pairs, {}, &Pair::bound);
    int tries = kPairsTried;
    for (const Pair& pair : pairs) {
      if (pair.bound >= least_ || tries == 0 || pricer_.exhausted()) break;
      const double toll = TollOfLead(kSource, pair.leads[0]) + TollOfLead(kTarget, pair.leads[1]);
      if (pair.bound + toll >= least_) continue;
      --tries;
      draw(pair.leads, toll, 0.5);
    }
  }

  const Path& skeleton_;
  Pricer& pricer_;
  const ResolvedConnector& connector_;
  const Options& options_;
  Smoother smoother_;
  const std::array<Leads, 2> leads_;
  std::optional<double> skeleton_toll_;
  // The cheapest curve so far, from neck to neck.
  Curve best_;
  std::array<Lead, 2> taken_;
  double least_ = kInfinity;
};

}  // namespace

Spline DrawCurved(const Path& skeleton, Pricer& pricer) {
  const ResolvedConnector& connector = pricer.connector();
  if (connector.self_loop() && connector.given.vias.empty()) return RoundSkeleton(skeleton, pricer);
  return CurveDrawer(skeleton, pricer).Draw();
}

}  // namespace elbow
