// One spelling for values that mean the same, so that they give one drawing and one hash: -0 is 0,
// sizes are not negative, rotations lie in (-180, 180], and headings are sorted without repeats.
// Each function takes a valid value, leaves it valid, and changes nothing a second time.

#ifndef ROUTER_SCENE_CANONICAL_H_
#define ROUTER_SCENE_CANONICAL_H_

#include "elbow/scene.h"

namespace elbow {

inline double WithoutMinusZero(double value) { return value + 0.0; }

void MakeCanonical(Shape& shape);
void MakeCanonical(Connector& connector);
void MakeCanonical(Options& options);
void MakeCanonical(Edit& edit);

template <typename Value>
Value Canonical(Value value) {
  MakeCanonical(value);
  return value;
}

}  // namespace elbow

#endif  // ROUTER_SCENE_CANONICAL_H_
