// Tries out a choice for an open connector: what route would it get, with no other route about?

#ifndef ROUTER_CHOICE_TRIAL_H_
#define ROUTER_CHOICE_TRIAL_H_

#include <array>
#include <vector>

#include "router/finish/outcome.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

struct SearchScratch;

// What a choice needs to know of the shape or the host that one end is on.
struct Site {
  // Null unless the end is hosted.
  const ResolvedConnector* host = nullptr;
  // The host's final route.
  const Path* route = nullptr;
  // Where other ends are pinned to it, in no particular order.
  std::vector<Point> taken;
};

// Everything that one choice reads.
class Setting {
 public:
  virtual ~Setting() = default;

  // The shapes as a connector sees them, until the next call. All views share one work budget.
  virtual Surroundings& SeenBy(const ResolvedConnector& connector) = 0;
  virtual SearchScratch& scratch() = 0;

  std::array<Site, 2> sites;
};

struct Trial {
  bool blocked() const { return !trespasses.empty(); }

  Choice choice;
  Path path;
  double cost = kInfinity;
  // Whether the search needed leave to pass through shapes, though it may only graze them.
  bool pierces = false;
  std::vector<Trespass> trespasses;
};

Trial Try(const ResolvedConnector& open, Choice choice, Setting& setting);

}  // namespace elbow

#endif  // ROUTER_CHOICE_TRIAL_H_
