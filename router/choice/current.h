// What is right and what is wrong with a connector's current route.

#ifndef ROUTER_CHOICE_CURRENT_H_
#define ROUTER_CHOICE_CURRENT_H_

#include <array>
#include <vector>

#include "router/choice/trial.h"
#include "router/finish/outcome.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"

namespace elbow {

struct Diagnosis {
  // Whether it is sound, unless it could have avoided its trespasses.
  bool connects() const { return attached[kSource] && attached[kTarget] && visits_vias; }

  // Without its needless points.
  Path path;
  std::array<bool, 2> attached{};
  // The ports, or the points of hosts, that its ends are at.
  Choice pins;
  bool visits_vias = false;
  // The segment on which it visits each via, as far as it does.
  std::vector<int> via_segments;
  std::vector<Trespass> trespasses;
};

// The current route must have two points or more.
Diagnosis Diagnose(const ResolvedConnector& open, Setting& setting);

// What the search would charge for the length and the bends of a route like it.
double CostOf(const ResolvedConnector& open, const Diagnosis& current, const Costs& costs);

// Whether all the shapes that one route enters are entered by another.
bool EntersNoOther(const std::vector<Trespass>& route, const std::vector<Trespass>& other);

// Whether a route that connects had reason to enter the shapes that it does, given the best route.
bool IsExcused(const ResolvedConnector& open, const Diagnosis& current, const Trial& afresh,
               const Costs& costs);

}  // namespace elbow

#endif  // ROUTER_CHOICE_CURRENT_H_
