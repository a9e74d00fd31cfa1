// The octilinear style: the skeleton with its corners and steps cut by 45 degree runs.

#ifndef ROUTER_STYLE_OCTILINEAR_H_
#define ROUTER_STYLE_OCTILINEAR_H_

#include "router/geometry/plane.h"
#include "router/style/pricer.h"

namespace elbow {

Path DrawOctilinear(const Path& skeleton, Pricer& pricer);

}  // namespace elbow

#endif  // ROUTER_STYLE_OCTILINEAR_H_
