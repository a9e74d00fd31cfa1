// Seeded scenes of any size, for load, tests and benchmarks.

#ifndef ELBOW_CLIENT_LOAD_GENERATE_H_
#define ELBOW_CLIENT_LOAD_GENERATE_H_

#include <cstdint>
#include <optional>
#include <string_view>

#include "elbow/scene.h"

namespace elbow {

enum class SceneKind {
  // Boxes well apart, with 1.2 connectors each: most to a neighbour, a few across the screen.
  kCanvas,
  // The same boxes with one connector each, between pinned ends anywhere on the canvas.
  kTangle,
  // The same boxes, each joined to one more in the middle. That one is first, with the id "hub".
  kHub,
  // Shapes that overlap, nest, touch and turn, with one connector each and every kind of end.
  kMess,
};

// From "canvas", "tangle", "hub" or "mess".
std::optional<SceneKind> ParseSceneKind(std::string_view name);

// Shapes are named s0, s1, ... and connectors c0, c1, ... The same arguments give the same scene
// on every platform.
Edit GenerateScene(SceneKind kind, int shapes, uint64_t seed);

}  // namespace elbow

#endif  // ELBOW_CLIENT_LOAD_GENERATE_H_
