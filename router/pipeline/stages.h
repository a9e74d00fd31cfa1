// The stages. Each repeats its decision for the pending lines, and reopens those that read a result
// that it changes. They return early once the crew has stopped.

#ifndef ROUTER_PIPELINE_STAGES_H_
#define ROUTER_PIPELINE_STAGES_H_

#include <span>

#include "absl/functional/function_ref.h"
#include "router/geometry/plane.h"
#include "router/pipeline/crew.h"
#include "router/pipeline/line.h"
#include "router/pipeline/revision.h"

namespace elbow {

// Finds each connector's best route among the shapes alone, and hands them to `found` in batches.
void PlanRoutes(Revision& revision, Crew& crew,
                absl::FunctionRef<void(std::span<Line* const>)> found);

// Lets each connector in turn, shortest first, find a route that gets on better with the others.
void NegotiateRoutes(int pass, Revision& revision, Crew& crew);

// Centres steps in their gaps, and moves apart the segments and ports that share a line.
void SpaceRoutes(Axis axis, Revision& revision, Crew& crew);

void StyleRoutes(Revision& revision, Crew& crew);
void FinishRoutes(Revision& revision, Crew& crew);

}  // namespace elbow

#endif  // ROUTER_PIPELINE_STAGES_H_
