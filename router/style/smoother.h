// Draws a smooth curve through knots, among shapes and routes.

#ifndef ROUTER_STYLE_SMOOTHER_H_
#define ROUTER_STYLE_SMOOTHER_H_

#include <vector>

#include "router/geometry/bezier.h"
#include "router/geometry/plane.h"
#include "router/style/pricer.h"
#include "router/style/spans.h"

namespace elbow {

using Knots = std::vector<Knot>;

// Gives a direction to each knot that has none: between those of its two chords, or at an end as on
// an arc.
void AimKnots(Knots& knots);

// A curve, or a part of one, and what is wrong with it.
struct Curve {
  double fault() const { return toll + blemish; }

  Spline pieces;
  // Infinite where there is no curve.
  double toll = kInfinity;
  double blemish = 0;
};

class Smoother {
 public:
  // A smaller fault is not worth mending.
  static constexpr double kSlightFault = 5;

  explicit Smoother(Pricer& pricer) : pricer_(pricer), shaper_(pricer.options().smoothness) {}

  const SpanShaper& shaper() const { return shaper_; }
  double Toll(const Spline& pieces);

  // The span with the least fault of the natural shape and `tries` others. `step` is as for
  // SpanShaper::Natural.
  Curve Fit(const Knot& a, const Knot& b, int tries, double step = 0.5);

  // The curve through the knots, once it has dropped those that it can do without and eased those
  // at which it is at fault.
  Curve Through(Knots knots);

 private:
  void DropKnots(Knots& knots, std::vector<Curve>& spans);
  void Ease(size_t i, Knots& knots, std::vector<Curve>& spans);
  double ChordToll(const Knot& a, const Knot& b);

  Pricer& pricer_;
  SpanShaper shaper_;
  Path points_;
};

}  // namespace elbow

#endif  // ROUTER_STYLE_SMOOTHER_H_
