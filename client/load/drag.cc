#include "client/load/drag.h"

#include <cmath>
#include <numbers>
#include <random>
#include <utility>

namespace elbow::load {
namespace {

// With these radii a shape moves 3 to 6 units a frame, and at times overlaps a neighbour.
constexpr int kFramesPerCircle = 60;
constexpr double kLeastRadius = 25;
constexpr double kGreatestRadius = 60;
constexpr double kFullTurn = 2 * std::numbers::pi;

}  // namespace

Drag::Drag(v1::Scene scene, std::vector<int> candidates, int collaborators, uint64_t seed)
    : scene_(std::move(scene)),
      candidates_(std::move(candidates)),
      collaborators_(collaborators),
      seed_(seed) {}

Drag::Moved Drag::At(int64_t frame) const {
  std::mt19937_64 random((seed_ << 32) + frame / kFramesPerCircle);
  // The half keeps every frame off the starting place, which the server has in its cache.
  const double turned = kFullTurn * (frame % kFramesPerCircle + 0.5) / kFramesPerCircle;
  Moved moved;
  for (int collaborator = 0; collaborator < collaborators_; ++collaborator) {
    const int index = candidates_[random() % candidates_.size()];
    const double radius = std::uniform_real_distribution(kLeastRadius, kGreatestRadius)(random);
    const double start = std::uniform_real_distribution(0.0, kFullTurn)(random);
    v1::Shape shape = scene_.shapes(index);
    shape.set_x(shape.x() + radius * (std::cos(start + turned) - std::cos(start)));
    shape.set_y(shape.y() + radius * (std::sin(start + turned) - std::sin(start)));
    moved[index] = std::move(shape);
  }
  return moved;
}

v1::Edit Drag::Between(const Moved& before, const Moved& after) const {
  v1::Edit edit;
  for (const auto& [index, shape] : after) *edit.add_put_shapes() = shape;
  for (const auto& [index, shape] : before) {
    if (!after.contains(index)) *edit.add_put_shapes() = scene_.shapes(index);
  }
  return edit;
}

v1::Scene Drag::SceneWith(const Moved& moved) const {
  v1::Scene scene = scene_;
  for (const auto& [index, shape] : moved) *scene.mutable_shapes(index) = shape;
  return scene;
}

}  // namespace elbow::load
