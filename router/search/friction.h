// What a route pays for the other routes: crossings, overlaps and crowded sides.

#ifndef ROUTER_SEARCH_FRICTION_H_
#define ROUTER_SEARCH_FRICTION_H_

#include <span>

#include "elbow/scene.h"
#include "router/geometry/plane.h"
#include "router/scene/job.h"
#include "router/scene/surroundings.h"
#include "router/search/problem.h"

namespace elbow {

// Whether spacing cannot move a segment: it lies on a pin, a via or a fixed route.
bool Anchored(const Job& job, const Path& path, int segment);

// Whether two connectors may run together from one of their ends.
bool ShareAnyTrunk(const Job& a, const Job& b);

// The price of two anchored segments that overlap by `length`, which is negative if they do not.
double OverlapPrice(double length, const Costs& costs);

// What a route pays for crossing and overlapping one rival.
double FrictionWith(const Job& job, const Sketch& sketch, const Rival& rival, const Costs& costs);

struct Friction {
  double total = 0;
  // The part that comes only from having neighbours to be spaced from.
  double mild = 0;
};

Friction FrictionOf(const Job& job, const Sketch& sketch, std::span<const Rival> rivals,
                    const Options& options);

}  // namespace elbow

#endif  // ROUTER_SEARCH_FRICTION_H_
