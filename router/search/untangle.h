// Two ways in which pinned routes hide each other, and which no order of them can mend. The later
// of the two then takes an extra step.
//
//   the same two pins          level pins wired crosswise
//
//       +-----+                 a ----+  +-- a          a -----+ +-- a
//   ----+-----+----                   |  |        ->       +---|-+
//                               b ----+--+-- b          b -+   +---- b

#ifndef ROUTER_SEARCH_UNTANGLE_H_
#define ROUTER_SEARCH_UNTANGLE_H_

#include <span>

#include "absl/container/inlined_vector.h"
#include "elbow/scene.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// The lines on which that step could lie, as pinned segments, best first. None if it needs no step.
absl::InlinedVector<Via, 2> UntanglingLines(const ResolvedConnector& connector, const Path& path,
                                            std::span<const Rival> rivals, const Options& options);

}  // namespace elbow

#endif  // ROUTER_SEARCH_UNTANGLE_H_
