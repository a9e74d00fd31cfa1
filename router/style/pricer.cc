#include "router/style/pricer.h"

#include <algorithm>

namespace elbow {
namespace {

constexpr size_t kMostObstacles = 4096;
// Closer than this, a line touches a shape. Just under what a skeleton keeps.
constexpr double kTouching = 0.9 * kClearance;
// The price of a unit of length that touches or enters a shape because the skeleton had to.
constexpr double kForcedPrice = 100;
// What crossing a wall the wrong way counts as, in units of length inside a shape.
constexpr double kWrongWayLength = 4;
// The distance field is summed over this many rings round a shape.
constexpr int kProximityRings = 4;

double Share(Interval part) { return part.empty() ? 0 : part.length(); }

// The share of a segment that is inside its own shape, not counting the way out from `tip`.
double ShareReentering(const Figure& figure, Point tip, Point other) {
  if (figure.Holds(tip, 0.55)) return 0;
  return Share(figure.Clip(tip, other, figure.Holds(tip, 2 * kInLine) ? 0.45 : 3 * kInLine));
}

}  // namespace

bool Pricer::Gather(const ResolvedConnector& connector, const Path& skeleton,
                    Surroundings& surroundings) {
  connector_ = &connector;
  options_ = &surroundings.options();
  work_ = steps_ = 0;
  const Costs& costs = options_->costs;
  const double range = costs.proximity > 0 ? costs.proximity_range : 0;
  window_ = BoundsOf(skeleton);
  for (const End& end : connector.ends) {
    if (!end.pin && !end.inward) window_ = window_.Hull(end.bounds());
  }
  // An octilinear route only cuts corners. The others may swing round what stands in their way.
  const double swing = 2 * (std::max(options_->margin, range) + options_->spacing) + options_->stub;
  window_ = window_.Grown(connector.style == Style::kOctilinear ? options_->stub + 1 : swing + 1);
  surroundings.FindObstacles(window_.Grown(range), obstacles_);
  if (obstacles_.size() > kMostObstacles) return false;

  hazards_.clear();
  const Stretch whole = {skeleton, {true, true}};
  for (const Obstacle& obstacle : obstacles_) {
    const ResolvedShape& shape = *obstacle.shape;
    Hazard hazard = {obstacle, shape.figure.box().Grown(std::max(shape.margin, range) - kInLine)};
    if (PassesNear(skeleton, shape.figure.box().Grown(2 * kTouching))) {
      const Contact contact = ContactWith(hazard, whole);
      hazard.may_touch = contact.touching > 0;
      hazard.may_enter = contact.inside > 0;
    }
    hazards_.push_back(hazard);
  }
  rival_pricer_.Gather(connector, skeleton, window_, obstacles_, surroundings);
  return true;
}

Pricer::Contact Pricer::ContactWith(const Hazard& hazard, const Stretch& stretch) const {
  if (hazard.obstacle.container()) return ContactWithWall(hazard, stretch);
  const ResolvedShape& shape = *hazard.obstacle.shape;
  const Figure& figure = shape.figure;
  const Costs& costs = options_->costs;
  const size_t last = stretch.points.size() - 2;
  Contact contact;
  for (size_t i = 0; i <= last; ++i) {
    const Point a = stretch.points[i];
    const Point b = stretch.points[i + 1];
    if (!hazard.reach.Meets(Box::Between(a, b))) continue;
    const bool leaves = i == 0 && stretch.at_tip[0] && connector_->ends[0].shape == &shape;
    const bool arrives = i == last && stretch.at_tip[1] && connector_->ends[1].shape == &shape;
    if (leaves || arrives) {
      const double share = leaves ? ShareReentering(figure, a, b) : ShareReentering(figure, b, a);
      if (share > 0) contact.inside += share * Distance(a, b);
      continue;
    }
    if (costs.proximity > 0 && !hazard.obstacle.own) {
      for (int ring = 0; ring < kProximityRings; ++ring) {
        const double reach = costs.proximity_range * (ring + 0.5) / kProximityRings;
        contact.beside += Share(figure.Clip(a, b, -reach)) * Distance(a, b) / kProximityRings;
      }
    }
    const double in_margin = Share(figure.Clip(a, b, 2 * kInLine - shape.margin));
    if (in_margin == 0) continue;
    const double length = Distance(a, b);
    const double touching = Share(figure.Clip(a, b, -kTouching));
    const double inside = touching > 0 ? Share(figure.Clip(a, b, kInLine)) : 0;
    contact.tight += (in_margin - inside) * length;
    contact.touching += touching * length;
    contact.inside += inside * length;
  }
  return contact;
}

// A route leaves the containers of its source and enters those of its target, once each. Crossing
// squarely spends two margins near the wall; only more than that is tight.
Pricer::Contact Pricer::ContactWithWall(const Hazard& hazard, const Stretch& stretch) const {
  const ResolvedShape& shape = *hazard.obstacle.shape;
  const auto [holds_source, holds_target] = hazard.obstacle.contains;
  const double margin = shape.margin - 2 * kInLine;
  Contact contact;
  for (size_t i = 0; i + 1 < stretch.points.size(); ++i) {
    const Point a = stretch.points[i];
    const Point b = stretch.points[i + 1];
    const double deep = Share(shape.figure.Clip(a, b, margin));
    if (deep == 1) continue;
    contact.tight += (Share(shape.figure.Clip(a, b, -margin)) - deep) * Distance(a, b);
    const Interval within = shape.figure.Clip(a, b, -2 * kInLine);
    if (within.empty()) continue;
    if (within.lo > 0 && holds_source) contact.inside += kWrongWayLength;
    if (within.hi < 1 && holds_target) contact.inside += kWrongWayLength;
    contact.tight -= 2.5 * margin * ((within.lo > 0 ? 1 : 0) + (within.hi < 1 ? 1 : 0));
  }
  if (hazard.obstacle.own && (stretch.at_tip[0] || stretch.at_tip[1])) contact.tight -= margin;
  contact.tight = std::max(contact.tight, 0.0);
  return contact;
}

double Pricer::TollOf(const Hazard& hazard, const Stretch& stretch) const {
  const Contact contact = ContactWith(hazard, stretch);
  const Costs& costs = options_->costs;
  const double toll = contact.tight * costs.tight + contact.beside * costs.proximity;
  if (costs.shape && !hazard.obstacle.own && !hazard.obstacle.container()) {
    return toll + contact.inside * *costs.shape;
  }
  if (contact.inside > 0 && !hazard.may_enter) return kInfinity;
  if (contact.touching > 0 && !hazard.may_touch) return kInfinity;
  return toll + (contact.touching + contact.inside) * kForcedPrice;
}

double Pricer::Toll(const Stretch& stretch, Encounters* met) {
  ++steps_;
  work_ += static_cast<int64_t>(hazards_.size() + rival_pricer_.rival_paths().size()) + 100;
  const Box bounds = stretch.bounds();
  if (!window_.Holds(bounds)) return kInfinity;
  double total = 0;
  for (size_t i = 0; i < hazards_.size(); ++i) {
    if (!hazards_[i].reach.Meets(bounds) || !stretch.MayMeet(hazards_[i].reach)) continue;
    const double toll = TollOf(hazards_[i], stretch);
    if (toll == 0) continue;
    if (met != nullptr) met->hazards.push_back(static_cast<int>(i));
    if (toll == kInfinity) return kInfinity;
    total += toll;
  }
  return total + rival_pricer_.Toll(stretch, bounds, met);
}

}  // namespace elbow
