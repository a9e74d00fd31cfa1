// The first and last points of a route.

#ifndef ROUTER_STYLE_TIPS_H_
#define ROUTER_STYLE_TIPS_H_

#include "router/geometry/figure.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"

namespace elbow {

// Puts the tips of an orthogonal route exactly on their pins, and keeps it orthogonal.
void SnapToPins(const ResolvedConnector& connector, Path& path);

// How much of the first and of the last segment the ends' gaps take. Some of each always remains.
std::array<double, 2> GapLengths(const ResolvedConnector& connector, const Path& path);

// Shortens the route by its ends' gaps.
void TrimGaps(const ResolvedConnector& connector, Path& path);

}  // namespace elbow

#endif  // ROUTER_STYLE_TIPS_H_
