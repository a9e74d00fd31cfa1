// The points at which a taut line may bend.

#ifndef ROUTER_STYLE_PIVOTS_H_
#define ROUTER_STYLE_PIVOTS_H_

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/style/pricer.h"

namespace elbow {

struct Pivot {
  Point at;
  // Towards what the line bends round, at unit length. Zero if it may bend either way.
  Point inward;
};

using Pivots = absl::InlinedVector<Pivot, 8>;

// The nearest point of the grid, if there is one, that is no closer to what the pivot wraps.
Point OutToGrid(const Pivot& pivot, double grid);

// Round a shape: at its margin, or halfway to a neighbour that leaves less room.
Pivots PivotsRound(const ResolvedShape& shape, Pricer& pricer);

// Round the bends of a line, one spacing away.
Pivots PivotsRound(const Path& path, double spacing);

// Round the bends and the free ends of another route, one spacing away.
Pivots PivotsRound(const Rival& rival, double spacing);

}  // namespace elbow

#endif  // ROUTER_STYLE_PIVOTS_H_
