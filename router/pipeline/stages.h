// The stages. Each repeats its decision for the pending records, and reopens those that read a
// result that it changes. They return early once the workers has stopped.

#ifndef ROUTER_PIPELINE_STAGES_H_
#define ROUTER_PIPELINE_STAGES_H_

#include <span>

#include "absl/functional/function_ref.h"
#include "router/geometry/plane.h"
#include "router/pipeline/revision.h"
#include "router/pipeline/route_record.h"
#include "router/pipeline/workers.h"

namespace elbow {

// Finds each connector's best route among the shapes alone, and hands them to `found` in batches.
void PlanRoutes(Revision& revision, Workers& workers,
                absl::FunctionRef<void(std::span<RouteRecord* const>)> found);

// Lets each connector in turn, shortest first, find a route that gets on better with the others.
void NegotiateRoutes(int pass, Revision& revision, Workers& workers);

// Centres steps in their gaps, and moves apart the segments and ports that share a record.
void SpaceRoutes(Axis axis, Revision& revision, Workers& workers);

void StyleRoutes(Revision& revision, Workers& workers);
void FinishRoutes(Revision& revision, Workers& workers);

}  // namespace elbow

#endif  // ROUTER_PIPELINE_STAGES_H_
