// Turns a route's final geometry into the answer: outcome, headings, corners, jumps and labels.

#ifndef ROUTER_FINISH_FINISH_H_
#define ROUTER_FINISH_FINISH_H_

#include "elbow/scene.h"
#include "router/geometry/stroke.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// The connector must be valid. Rivals' paths are the points of their strokes.
Route Finish(const ResolvedConnector& connector, const Stroke& stroke, Surroundings& surroundings);

}  // namespace elbow

#endif  // ROUTER_FINISH_FINISH_H_
