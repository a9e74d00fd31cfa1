// Draws a routed scene.

#ifndef ELBOW_CLIENT_FORMATS_SVG_H_
#define ELBOW_CLIENT_FORMATS_SVG_H_

#include <string>
#include <unordered_map>

#include "elbow/v1/router.pb.h"

namespace elbow::formats {

// The text to show on a shape, or on a connector's labels, by id. The default is the id itself.
using Captions = std::unordered_map<std::string, std::string>;

// A picture that needs nothing outside itself. Tight routes are amber, blocked ones red and dashed.
std::string WriteSvg(const v1::Scene& scene, const v1::RouteResponse& routes,
                     const Captions& captions = {});

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_SVG_H_
