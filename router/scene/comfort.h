// The distances that people leave where space is plentiful. The options are what is kept where it
// is not, so these are never less.

#ifndef ROUTER_SCENE_COMFORT_H_
#define ROUTER_SCENE_COMFORT_H_

#include <algorithm>

#include "elbow/scene.h"
#include "router/geometry/plane.h"

namespace elbow {

// A shorter sidestep reads as a slip of the hand.
inline constexpr double kShortestSidestep = 12;

// Between parallel routes, and between ends on a side.
inline double ComfortableSpacing(const Options& options) {
  return std::max(options.spacing, std::min(2.5 * options.spacing, 20.0));
}

// From a shape, given its margin.
inline double ComfortableDistance(double least) {
  return std::max(least, std::min(least * 5 / 3, 20.0));
}

// A side without its outer eighths, which on a long one are 30 units.
inline Interval AwayFromCorners(Interval side) {
  return side.Grown(-std::min(side.length() / 8, 30.0));
}

}  // namespace elbow

#endif  // ROUTER_SCENE_COMFORT_H_
