// Brings an edit's shapes and connectors into a world, and opens the lines that they touch.

#ifndef ROUTER_PIPELINE_INTAKE_H_
#define ROUTER_PIPELINE_INTAKE_H_

#include "elbow/scene.h"
#include "router/pipeline/revision.h"
#include "router/pipeline/world.h"

namespace elbow {

// `world` is the revision's. What it was copied from must outlive the call. Ignores the options.
void TakeIn(const Edit& edit, World& world, Revision& revision);

// The whole scene that an edit leads to, as an edit of the empty one.
Edit WholeScene(const World& base, Edit edit);

}  // namespace elbow

#endif  // ROUTER_PIPELINE_INTAKE_H_
