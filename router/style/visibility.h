// The cheapest any-angle line between two sets of ports.
//
// A* over a visibility graph that is built as it goes. A shape's corners become nodes only once it
// is in the way of a line that was tried, and a line is priced only when it is the most promising.

#ifndef ROUTER_STYLE_VISIBILITY_H_
#define ROUTER_STYLE_VISIBILITY_H_

#include <array>

#include "router/geometry/plane.h"
#include "router/style/attachments.h"
#include "router/style/pricer.h"

namespace elbow {

// A line along the leg that costs no more than its skeleton, and has no point that it could drop.
// The first port of each set must be the skeleton's.
Path PullTaut(const Leg& leg, const std::array<Attachments, 2>& attachments, Pricer& pricer);

}  // namespace elbow

#endif  // ROUTER_STYLE_VISIBILITY_H_
