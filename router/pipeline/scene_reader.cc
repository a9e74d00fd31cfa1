#include "router/pipeline/scene_reader.h"

#include <algorithm>
#include <optional>
#include <tuple>

namespace elbow {
namespace {

// A fraction of a millisecond.
constexpr int64_t kStepsBetweenPolls = 4096;

}  // namespace

void SceneReader::FindObstacles(const Box& box, std::vector<Obstacle>& found) {
  FindShapes(version_.solids, box, found);
}

void SceneReader::FindBackdrops(const Box& box, std::vector<Obstacle>& found) {
  FindShapes(version_.backdrops, box, found);
}

void SceneReader::FindShapes(const BoxTree<const ResolvedShape*>& index, const Box& box,
                             std::vector<Obstacle>& found) {
  reads_.region = reads_.region.Hull(box);
  found.clear();
  const auto& [source, target] = connector_.ends;
  index.Query(box, [&](const ResolvedShape* shape) {
    if (!shape->padded().Meets(box)) return;
    found.push_back({shape,
                     {Contains(*shape, source), Contains(*shape, target)},
                     shape == source.shape || shape == target.shape});
  });
  std::ranges::sort(found, [](const Obstacle& a, const Obstacle& b) {
    return std::tie(a.shape->given.x, a.shape->given.y, a.shape->given.id) <
           std::tie(b.shape->given.x, b.shape->given.y, b.shape->given.id);
  });
  Spend(std::ssize(found));
}

bool SceneReader::FindRivals(const Box& box, size_t most, std::vector<Rival>& found) {
  found.clear();
  const bool finishing = stage_ == kFinish;
  if (version_.options.independent && !finishing) return true;
  reads_ = {reads_.region.Hull(box), true};
  version_.territories.Query(box, [&](RecordKey key) {
    if (key.connector == &connector_ || found.size() > most) return;
    const std::optional<Stage> seen = StageSeen(connector_, stage_, *key.connector);
    if (!seen) return;
    const RouteRecord& other = version_.RecordAt(key);
    const Path& path = other.PathAfter(*seen);
    if (!PassesNear(path, finishing ? box.Grown(other.connector->label_reach) : box)) return;
    found.push_back(
        {other.connector.get(), &path, seen == kFinish ? &other.route.labels : nullptr});
  });
  Spend(std::ssize(found));
  if (found.size() > most) {
    found.clear();
    return false;
  }
  std::ranges::sort(
      found, [](const Rival& a, const Rival& b) { return Precedes(*a.connector, *b.connector); });
  return true;
}

bool SceneReader::Spend(int64_t steps) {
  steps_ += std::min(steps, kMostSteps + 1);
  workspace_.peak_steps = std::max(workspace_.peak_steps, steps_);
  if (steps_ - steps_at_poll_ > kStepsBetweenPolls) {
    steps_at_poll_ = steps_;
    workers_.Poll();
  }
  return !overspent() && !workers_.stopped();
}

}  // namespace elbow
