#ifndef ROUTER_SEARCH_PLAIN_H_
#define ROUTER_SEARCH_PLAIN_H_

#include "router/geometry/plane.h"
#include "router/search/problem.h"

namespace elbow {

// A route that keeps to the ends' headings and visits the vias, but avoids nothing. It takes no
// search, so there is always one.
Path PlainRoute(const Problem& problem);

}  // namespace elbow

#endif  // ROUTER_SEARCH_PLAIN_H_
