// A cluster is a set of shapes that touch, one after another, so that no route can pass between
// them. Whatever cuts one end off from the other is a single cluster, and every route meets it. So
// the few clusters that any one route meets tell whether a clear route exists.

#ifndef ROUTER_SEARCH_CLUSTERS_H_
#define ROUTER_SEARCH_CLUSTERS_H_

#include <cstddef>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

class Clusters {
 public:
  // Starts with the ends' own shapes as blockers.
  Clusters(const ResolvedConnector& connector, Surroundings& surroundings);

  // Looks at the clusters that a path meets, each as far as `most` shapes. Returns whether it found
  // more blockers.
  bool Meet(const Path& path, size_t most);

  // The shapes of the clusters that may cut the route off: those whose bounds reach an end or a
  // waypoint, and those too large to have been seen whole.
  const std::vector<Obstacle>& blockers() const { return blockers_; }
  // Whether there are any besides the ends' own shapes.
  bool found_blockers() const { return !blockers_.empty() && !blockers_.back().own; }
  // The bounds of the other clusters that the last path met. There is a way round each.
  const std::vector<Box>& islands() const { return islands_; }

  // The stretches of a path that lie in blockers, other than those that lead out of its own shapes.
  std::vector<Box> TunnelsOf(const Path& path) const;

 private:
  void Explore(const Obstacle& first, size_t most);
  bool ReachesStop(const Box& bounds) const;

  const ResolvedConnector& connector_;
  Surroundings& surroundings_;
  std::vector<Obstacle> blockers_;
  std::vector<Box> islands_;
  // The blockers, and what the present path has led to.
  absl::flat_hash_set<const ResolvedShape*> seen_;
  std::vector<Obstacle> members_;
  std::vector<Obstacle> neighbours_;
};

}  // namespace elbow

#endif  // ROUTER_SEARCH_CLUSTERS_H_
