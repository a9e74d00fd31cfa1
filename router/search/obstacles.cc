#include "router/search/obstacles.h"

#include <algorithm>

#include "absl/container/inlined_vector.h"

namespace elbow {

size_t FindObstaclesInReach(const ResolvedConnector& connector, const Region& region,
                            Surroundings& surroundings, std::vector<Obstacle>& found) {
  const Costs& costs = surroundings.options().costs;
  Region reach;
  for (const Box& part : region.parts()) reach.Add(part.Grown(Influence(costs)));
  surroundings.FindExposedObstacles(reach, found);
  const size_t all = found.size();
  if (costs.shape) return all;
  const auto pinned_on = [&](const ResolvedShape* shape) {
    return std::ranges::any_of(connector.ends,
                               [&](const End& end) { return end.pin && end.shape == shape; });
  };
  // They come from left to right, so a cover comes before what it hides. One that is not kept
  // costs time, and changes no route.
  constexpr size_t kMostCovers = 16;
  absl::InlinedVector<Box, kMostCovers> covers;
  const auto matters = [&](const Obstacle& obstacle) {
    if (obstacle.container()) return true;
    const ResolvedShape& shape = *obstacle.shape;
    const Box& box = shape.figure.box();
    covers.erase(std::remove_if(covers.begin(), covers.end(),
                                [&](const Box& cover) { return cover[0].hi < box[0].lo; }),
                 covers.end());
    const auto hides = [&](const Box& cover) { return cover.Holds(shape.padded()); };
    if (!obstacle.own && std::ranges::any_of(covers, hides)) return false;
    if (shape.figure.upright() && !pinned_on(&shape) && covers.size() < kMostCovers) {
      covers.push_back(box);
    }
    return true;
  };
  size_t kept = 0;
  for (const Obstacle& obstacle : found) {
    if (matters(obstacle)) found[kept++] = obstacle;
  }
  found.resize(kept);
  return all;
}

}  // namespace elbow
