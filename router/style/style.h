// Draws a route in its connector's style.

#ifndef ROUTER_STYLE_STYLE_H_
#define ROUTER_STYLE_STYLE_H_

#include "elbow/scene.h"
#include "router/geometry/plane.h"
#include "router/geometry/stroke.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// The route of a valid connector in the straight style, which avoids nothing.
Path StraightPath(const ResolvedConnector& connector, const Options& options);

// `skeleton` is the spaced orthogonal route of a searched connector, from outline to outline. For
// any other valid connector it is the fixed route or the straight path.
Stroke DrawInStyle(const ResolvedConnector& connector, const Path& skeleton,
                   Surroundings& surroundings);

}  // namespace elbow

#endif  // ROUTER_STYLE_STYLE_H_
