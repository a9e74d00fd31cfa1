#ifndef ROUTER_SCENE_BUNDLE_H_
#define ROUTER_SCENE_BUNDLE_H_

#include <span>

#include "router/scene/resolved.h"

namespace elbow {

// Makes the ends of each bundle prefer one side: that which best faces all their other ends.
// `connectors` must hold every member of each bundle that it holds one of.
void AimBundles(std::span<ResolvedConnector* const> connectors);

}  // namespace elbow

#endif  // ROUTER_SCENE_BUNDLE_H_
