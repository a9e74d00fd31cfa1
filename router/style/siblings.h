// Connectors that join the same two shapes, and are drawn side by side.

#ifndef ROUTER_STYLE_SIBLINGS_H_
#define ROUTER_STYLE_SIBLINGS_H_

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// Whether nothing holds the route to one place: no pin, bundle or via.
bool Floats(const ResolvedConnector& connector);

// Whether both float between the same shapes, either way round, in one style.
bool AreSiblings(const ResolvedConnector& a, const ResolvedConnector& b);

// The connector's siblings, in the order of Precedes.
using Siblings = absl::InlinedVector<Rival, 2>;
Siblings FindSiblings(const ResolvedConnector& connector, Surroundings& surroundings);

// A connector's place among its siblings, in the order of Precedes.
struct SiblingPlace {
  int index = 0;
  int count = 1;
};

SiblingPlace SiblingPlaceOf(const ResolvedConnector& connector, const Siblings& siblings);

// Moves a line between two outlines sideways into its lane. The lanes spread evenly about it, and
// close up where a shape is too narrow for them.
Path MoveBesideSiblings(const ResolvedConnector& connector, const Path& line, double spacing,
                        SiblingPlace place);

}  // namespace elbow

#endif  // ROUTER_STYLE_SIBLINGS_H_
