// Connectors that join the same two shapes, and are drawn side by side.

#ifndef ROUTER_STYLE_SIBLINGS_H_
#define ROUTER_STYLE_SIBLINGS_H_

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// Whether nothing holds the route to one place: no pin, trunk or via.
bool Floats(const ResolvedConnector& connector);

// Whether both float between the same shapes, either way round, in one style.
bool AreSiblings(const ResolvedConnector& a, const ResolvedConnector& b);

// The connector's siblings, in the order of Precedes.
using Siblings = absl::InlinedVector<Rival, 2>;
Siblings FindSiblings(const ResolvedConnector& connector, Surroundings& surroundings);

// How far a connector's labels and heads reach from its route, towards the unit vector `aside`.
// `way` is where the route is heading.
double ReachAside(const ResolvedConnector& connector, Point way, Point aside);

// How far apart two siblings belong: `spacing`, or more where their labels or heads need it.
// `aside` leads from the first to the second.
double LaneGap(const ResolvedConnector& first, const ResolvedConnector& second, Point aside,
               double spacing);

// The connector and its siblings, in the order of Precedes.
using Family = absl::InlinedVector<const ResolvedConnector*, 4>;
Family FamilyOf(const ResolvedConnector& connector, const Siblings& siblings);

// A connector's lane, among those of its family, which lie one after another along `aside`.
struct SiblingLane {
  // From the middle of them all.
  double offset = 0;
  // From the first to the last.
  double breadth = 0;
};
SiblingLane LaneOf(const ResolvedConnector& connector, const Siblings& siblings, Point aside,
                   double spacing);

// Moves a line between two outlines sideways into its lane. The lanes close up where a shape is too
// narrow for them.
Path MoveBesideSiblings(const ResolvedConnector& connector, const Path& line, double spacing,
                        const Siblings& siblings);

}  // namespace elbow

#endif  // ROUTER_STYLE_SIBLINGS_H_
