// Brings an edit's shapes and connectors into a version, and opens the records that they touch.

#ifndef ROUTER_PIPELINE_INTAKE_H_
#define ROUTER_PIPELINE_INTAKE_H_

#include "elbow/scene.h"
#include "router/pipeline/chooser.h"
#include "router/pipeline/revision.h"
#include "router/pipeline/version.h"

namespace elbow {

// `version` is the revision's. What it was copied from must outlive the call. Ignores the options.
void TakeIn(const Edit& edit, DrawingVersion& version, Revision& revision, Chooser& chooser);

// The whole scene that an edit leads to, as an edit of the empty one.
Edit WholeScene(const DrawingVersion& base, Edit edit);

}  // namespace elbow

#endif  // ROUTER_PIPELINE_INTAKE_H_
