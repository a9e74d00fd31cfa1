// The ends that are already on a shape, and what it costs one more to join them.

#ifndef ROUTER_SEARCH_CROWD_H_
#define ROUTER_SEARCH_CROWD_H_

#include <array>
#include <span>

#include "absl/container/inlined_vector.h"
#include "elbow/scene.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

class Crowd {
 public:
  // A pinned end has no choice, and so no crowd.
  Crowd(const ResolvedConnector& connector, Role role, std::span<const Rival> rivals,
        const Options& options);

  // For leaving in a direction: about how far ends are pushed from the middle to make room.
  double Spread(Direction direction) const;
  // On top of that, for leaving at a place where it cannot be spaced from the others, where it
  // would have to share a tip, or against the flow.
  double Squeeze(Direction direction, double across) const;

 private:
  const End& end_;
  const Options& options_;
  std::array<absl::InlinedVector<double, 4>, kDirections> places_;
  // The sides that have an input if this end is an output, or the other way round.
  Directions against_flow_ = 0;
  // The side from which a straight line could join the middles, which it does not give up.
  Direction straight_ahead_ = -1;
};

}  // namespace elbow

#endif  // ROUTER_SEARCH_CROWD_H_
