// The curved style: a smooth spline through the bends of a taut line.

#ifndef ROUTER_STYLE_CURVED_H_
#define ROUTER_STYLE_CURVED_H_

#include "router/geometry/bezier.h"
#include "router/geometry/plane.h"
#include "router/style/pricer.h"

namespace elbow {

// From tip to tip of the skeleton, gaps trimmed.
Spline DrawCurved(const Path& skeleton, Pricer& pricer);

}  // namespace elbow

#endif  // ROUTER_STYLE_CURVED_H_
