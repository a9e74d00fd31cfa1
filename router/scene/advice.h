#ifndef ROUTER_SCENE_ADVICE_H_
#define ROUTER_SCENE_ADVICE_H_

#include <array>
#include <cstdint>

#include "router/geometry/plane.h"

namespace elbow {

// What a shape's family asks of one of its connectors. See family.h.
struct Advice {
  bool operator==(const Advice&) const = default;

  // What each side costs, in units of length: at this shape, and at the connector's other end.
  std::array<float, kDirections> near = {};
  std::array<float, kDirections> far = {};
  // The side from which it fans out with siblings, or negative.
  int8_t fan_side = -1;
  // How much it gains from a trunk here. Zero if it has no sibling to share one with.
  uint8_t trunk_claim = 0;
  // Whether the shape is a diamond or an ellipse with a tip for every end.
  bool own_tip = false;
};

}  // namespace elbow

#endif  // ROUTER_SCENE_ADVICE_H_
