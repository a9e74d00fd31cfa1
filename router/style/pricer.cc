#include "router/style/pricer.h"

#include <algorithm>
#include <utility>

#include "router/style/loops.h"

namespace elbow {
namespace {

// The work of a toll that meets nothing, and the work that makes a step of the budget.
constexpr int64_t kWorkOfToll = 100;
constexpr int64_t kWorkOfStep = 32;
// Closer than this, a line touches a shape. Just under what a skeleton keeps.
constexpr double kTouching = 0.9 * kClearance;
// The price of a unit of length that touches or enters a shape because the skeleton had to.
constexpr double kForcedPrice = 100;
// What crossing a wall the wrong way counts as, in units of length inside a shape.
constexpr double kWrongWayLength = 4;
// How much further than a polyline a curve may swing.
constexpr double kSweep = 30;
constexpr double kBarrierToll = 2000;
// A curve that is in a margin for longer than the first pays for the second besides.
constexpr double kLeastGraze = 0.5;
constexpr double kGrazeLength = 15;
// The share of the price of a margin that the skeleton is in too. What put it there, such as other
// routes in a narrow channel, holds for the line as well.
constexpr double kCrampedShare = 0.1;
// The distance field is summed over this many rings round a shape.
constexpr int kProximityRings = 4;

double Share(Interval part) { return part.empty() ? 0 : part.length(); }

// The share of a segment that is inside its own shape, not counting the way out from `tip`.
double ShareReentering(const Figure& figure, Point tip, Point other) {
  if (figure.Holds(tip, 0.55)) return 0;
  return Share(figure.Clip(tip, other, figure.Holds(tip, 2 * kInLine) ? 0.45 : 3 * kInLine));
}

// Whether a slanted segment goes through the wall of a container that the route must leave or
// enter, or all but touches it.
bool SlantsThroughWall(const Obstacle& obstacle, const Stretch& stretch) {
  const Figure& figure = obstacle.shape->figure;
  if (obstacle.contains[kSource] == obstacle.contains[kTarget] || !figure.upright()) return false;
  for (size_t i = 0; i + 1 < stretch.points.size(); ++i) {
    const Point a = stretch.points[i];
    const Point b = stretch.points[i + 1];
    if (InLine(a.x, b.x) || InLine(a.y, b.y)) continue;
    const double depth = std::min(kShortestSegment, obstacle.shape->margin / 2);
    if (Share(figure.Clip(a, b, -depth)) > 0 && Share(figure.Clip(a, b, depth)) < 1) return true;
  }
  return false;
}

}  // namespace

int Pricer::Add(const Obstacle& obstacle) {
  const ResolvedShape& shape = *obstacle.shape;
  const double range = Influence(options_->costs);
  Hazard hazard = {obstacle, shape.figure.box().Grown(std::max(shape.margin, range) - kInLine)};
  if (PassesNear(*skeleton_, shape.padded())) {
    const Contact contact = ContactWith(hazard, {*skeleton_, {true, true}});
    hazard.may_graze = contact.tight > kLeastGraze && !obstacle.own;
    hazard.may_touch = contact.touching > 0;
    hazard.may_enter = contact.inside > 0;
  }
  hazards_.push_back(hazard);
  return static_cast<int>(hazards_.size()) - 1;
}

Pricer::Tile& Pricer::Load(int tile) {
  if (places_[tile] >= 0) return tiles_[places_[tile]];
  if (loaded_ == std::ssize(tiles_)) tiles_.emplace_back();
  places_[tile] = loaded_++;
  Tile& loaded = tiles_[places_[tile]];
  loaded.hazards.clear();
  loaded.rival_paths.clear();
  const auto index_of = [this](const void* key, auto add) {
    if (tiling_.count() == 1) return add();
    const auto [entry, is_new] = indices_.try_emplace(key);
    if (is_new) entry->second = add();
    return entry->second;
  };
  const Box box = tiling_.BoxOf(tile);
  surroundings_->FindObstacles(box.Grown(Influence(options_->costs)), obstacles_);
  for (const Obstacle& obstacle : obstacles_) {
    loaded.hazards.push_back(index_of(obstacle.shape, [&] { return Add(obstacle); }));
  }
  surroundings_->FindRivals(box.Grown(rival_pricer_.reach()), rivals_);
  for (const Rival& rival : rivals_) {
    loaded.rival_paths.push_back(
        index_of(rival.connector, [&] { return rival_pricer_.Add(rival, obstacles_); }));
  }
  return loaded;
}

template <typename Visitor>
bool Pricer::ForTilesAlong(const Stretch& stretch, Visitor visit) {
  ++tolls_;
  if (tiling_.count() == 1) return visit(Load(0));
  const auto visit_once = [&](int index) {
    Tile& tile = Load(index);
    return std::exchange(tile.toll, tolls_) == tolls_ || visit(tile);
  };
  for (size_t i = 0; i + 1 < stretch.points.size(); ++i) {
    if (!tiling_.Walk(stretch.points[i], stretch.points[i + 1], visit_once)) return false;
  }
  return true;
}

void Pricer::Gather(const ResolvedConnector& connector, const Path& skeleton,
                    Surroundings& surroundings) {
  connector_ = &connector;
  skeleton_ = &skeleton;
  surroundings_ = &surroundings;
  options_ = &surroundings.options();
  work_ = 0;
  barriers_.clear();
  exhausted_ = false;
  Box window = BoundsOf(skeleton);
  double stub = 0;
  for (const End& end : connector.ends) {
    if (!end.pin && !end.inward) window = window.Hull(end.bounds());
    stub = std::max(stub, end.Stub(*options_));
  }
  // An octilinear route only cuts corners. The others may swing round what stands in their way.
  const double swing =
      2 * (std::max(options_->margin, Influence(options_->costs)) + options_->spacing);
  window = window.Grown(stub + 1 + (connector.style == Style::kOctilinear ? 0 : swing) +
                        (connector.style == Style::kCurved ? kSweep : 0));
  tiling_ = Tiling(window);
  places_.assign(tiling_.count(), -1);
  loaded_ = 0;
  hazards_.clear();
  if (!indices_.empty()) indices_ = {};
  rival_pricer_.Reset(connector, skeleton, window, *options_);
  ForTilesAlong({skeleton}, [](const Tile&) { return true; });
  rival_pricer_.MeasureRoom();
  siblings_ = FindSiblings(connector, surroundings);
}

Pricer::Contact Pricer::ContactWith(const Hazard& hazard, const Stretch& stretch) const {
  if (hazard.obstacle.container()) return ContactWithWall(hazard, stretch);
  const ResolvedShape& shape = *hazard.obstacle.shape;
  const Figure& figure = shape.figure;
  const Costs& costs = options_->costs;
  const size_t last = stretch.points.size() - 2;
  // A curve starts to turn within the margin of its own shape.
  const bool curved_own =
      hazard.obstacle.own && stretch.smooth && connector_->style == Style::kCurved;
  const double margin = curved_own ? std::max(shape.margin / 2, 1.0) : shape.margin;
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
    const double in_margin = Share(figure.Clip(a, b, 2 * kInLine - margin));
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
  if (connector_->style == Style::kOctilinear && SlantsThroughWall(hazard.obstacle, stretch)) {
    return kInfinity;
  }
  const Contact contact = ContactWith(hazard, stretch);
  const Costs& costs = options_->costs;
  double tight = contact.tight;
  if (hazard.may_graze) {
    tight *= kCrampedShare;
  } else if (connector_->style == Style::kCurved && tight > kLeastGraze && !hazard.obstacle.own &&
             !hazard.obstacle.container()) {
    tight += kGrazeLength;
  }
  const double toll = tight * costs.tight + contact.beside * costs.proximity;
  if (costs.shape && !hazard.obstacle.own && !hazard.obstacle.container()) {
    return toll + contact.inside * *costs.shape;
  }
  if (contact.inside > 0 && !hazard.may_enter) return kInfinity;
  if (contact.touching > 0 && !hazard.may_touch) return kInfinity;
  return toll + (contact.touching + contact.inside) * kForcedPrice;
}

double Pricer::Toll(const Stretch& stretch, Encounters* met) {
  const Box bounds = stretch.bounds();
  if (!window().Holds(bounds)) return kInfinity;
  int64_t work = kWorkOfToll;
  double total = 0;
  const auto pay_shapes = [&](const Tile& tile) {
    work += std::ssize(tile.hazards);
    for (const int i : tile.hazards) {
      Hazard& hazard = hazards_[i];
      if (!hazard.reach.Meets(bounds) || !stretch.MayMeet(hazard.reach)) continue;
      if (std::exchange(hazard.toll, tolls_) == tolls_) continue;
      const double toll = TollOf(hazard, stretch);
      if (toll > 0 && met != nullptr) met->hazards.push_back(i);
      total += toll;
      if (toll == kInfinity) return false;
    }
    return true;
  };
  const auto pay_routes = [&](const Tile& tile) {
    work += std::ssize(tile.rival_paths);
    total += rival_pricer_.Toll(stretch, bounds, tile.rival_paths, tolls_, met);
    return true;
  };
  for (const Path& barrier : barriers_) {
    work += std::ssize(barrier);
    if (Touch(stretch.points, barrier)) total += kBarrierToll;
  }
  if (ForTilesAlong(stretch, pay_shapes)) ForTilesAlong(stretch, pay_routes);
  work_ += work;
  exhausted_ = !surroundings_->Spend(work / kWorkOfStep);
  return total;
}

}  // namespace elbow
