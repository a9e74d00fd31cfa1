#include "router/pipeline/view.h"

#include <algorithm>
#include <optional>
#include <tuple>

namespace elbow {
namespace {

// A fraction of a millisecond.
constexpr int64_t kStepsBetweenPolls = 4096;

}  // namespace

void View::FindObstacles(const Box& box, std::vector<Obstacle>& found) {
  FindBodies(world_.solids, box, found);
}

void View::FindBackdrops(const Box& box, std::vector<Obstacle>& found) {
  FindBodies(world_.backdrops, box, found);
}

void View::FindBodies(const BoxTree<const Body*>& index, const Box& box,
                      std::vector<Obstacle>& found) {
  reads_.region = reads_.region.Hull(box);
  found.clear();
  const auto& [source, target] = job_.ends;
  index.Query(box, [&](const Body* body) {
    if (!body->padded().Meets(box)) return;
    found.push_back({body,
                     {Contains(*body, source), Contains(*body, target)},
                     body == source.body || body == target.body});
  });
  std::ranges::sort(found, [](const Obstacle& a, const Obstacle& b) {
    return std::tie(a.body->shape.x, a.body->shape.y, a.body->shape.id) <
           std::tie(b.body->shape.x, b.body->shape.y, b.body->shape.id);
  });
  Spend(std::ssize(found));
}

bool View::FindRivals(const Box& box, size_t most, std::vector<Rival>& found) {
  found.clear();
  const bool finishing = stage_ == kFinish;
  if (world_.options.independent && !finishing) return true;
  reads_ = {reads_.region.Hull(box), true};
  world_.territories.Query(box, [&](LineKey key) {
    if (key.job == &job_ || found.size() > most) return;
    const std::optional<Stage> seen = StageSeen(job_, stage_, *key.job);
    if (!seen) return;
    const Line& other = world_.LineAt(key);
    const Path& path = other.PathAfter(*seen);
    if (!PassesNear(path, finishing ? box.Grown(other.job->label_reach) : box)) return;
    found.push_back({other.job.get(), &path, seen == kFinish ? &other.route.labels : nullptr});
  });
  Spend(std::ssize(found));
  if (found.size() > most) {
    found.clear();
    return false;
  }
  std::ranges::sort(found, [](const Rival& a, const Rival& b) { return Precedes(*a.job, *b.job); });
  return true;
}

bool View::Spend(int64_t steps) {
  steps_ += std::min(steps, kMostSteps + 1);
  workspace_.peak_steps = std::max(workspace_.peak_steps, steps_);
  if (steps_ - steps_at_poll_ > kStepsBetweenPolls) {
    steps_at_poll_ = steps_;
    crew_.Poll();
  }
  return !overspent() && !crew_.stopped();
}

}  // namespace elbow
