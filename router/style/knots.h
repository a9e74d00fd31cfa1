// The knots through which a curve may be drawn, from the neck of one lead to that of the other.

#ifndef ROUTER_STYLE_KNOTS_H_
#define ROUTER_STYLE_KNOTS_H_

#include <array>

#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/style/leads.h"
#include "router/style/pricer.h"
#include "router/style/smoother.h"

namespace elbow {

// At the waypoints alone.
Knots KnotsAtStops(const ResolvedConnector& connector, const std::array<Lead, 2>& leads);

// At the bends of a taut line along the skeleton. Here and below, the leads must be the skeleton's,
// and there are no knots if it misses a waypoint.
Knots KnotsOfTautLine(const Path& skeleton, const std::array<Lead, 2>& leads, Pricer& pricer);

// Where the skeleton's corners would start and end if they were rounded to this radius. So on a
// segment that is too short for that, at its middle.
Knots KnotsOfSkeleton(const ResolvedConnector& connector, const Path& skeleton,
                      const std::array<Lead, 2>& leads, double radius);

// Where the step of a Z lies, from 0 at one neck to 1 at the other. Routes that run side by side
// differ in this, and those on one trunk agree, so their curves do the same.
double StepShare(const Path& skeleton, const std::array<Lead, 2>& leads);

}  // namespace elbow

#endif  // ROUTER_STYLE_KNOTS_H_
