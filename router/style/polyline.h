// The polyline style: taut lines at any angle.

#ifndef ROUTER_STYLE_POLYLINE_H_
#define ROUTER_STYLE_POLYLINE_H_

#include "router/geometry/plane.h"
#include "router/style/pricer.h"

namespace elbow {

Path DrawPolyline(const Path& skeleton, Pricer& pricer);

}  // namespace elbow

#endif  // ROUTER_STYLE_POLYLINE_H_
