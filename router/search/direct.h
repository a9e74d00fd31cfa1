// Most connectors need no search: a straight line, an L or a Z costs the least that any route
// could.

#ifndef ROUTER_SEARCH_DIRECT_H_
#define ROUTER_SEARCH_DIRECT_H_

#include <optional>

#include "router/search/problem.h"

namespace elbow {

// The route that would be best on an empty plane, if it is one of those three and no obstacle adds
// to its cost. Ignores rivals and limits.
std::optional<DraftRoute> DirectRoute(const Problem& problem);

}  // namespace elbow

#endif  // ROUTER_SEARCH_DIRECT_H_
