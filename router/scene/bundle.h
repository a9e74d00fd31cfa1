#ifndef ROUTER_SCENE_BUNDLE_H_
#define ROUTER_SCENE_BUNDLE_H_

#include <span>

#include "router/scene/job.h"

namespace elbow {

// Makes the ends of each bundle prefer one side: that which best faces all their other ends. `jobs`
// must hold every member of each bundle that it holds one of.
void AimBundles(std::span<Job* const> jobs);

}  // namespace elbow

#endif  // ROUTER_SCENE_BUNDLE_H_
