// The two decisions that search for an orthogonal route.

#ifndef ROUTER_SEARCH_SEARCH_H_
#define ROUTER_SEARCH_SEARCH_H_

#include <vector>

#include "router/scene/job.h"
#include "router/scene/surroundings.h"
#include "router/search/a_star.h"
#include "router/search/problem.h"

namespace elbow {

// One thread's scratch memory.
struct SearchScratch {
  AStar a_star;
  std::vector<Obstacle> obstacles;
  std::vector<Rival> rivals;
  std::vector<Rival> avoidable;
};

// The best route for a searched job if it were the only one.
Sketch PlanAlone(const Job& job, Surroundings& surroundings, SearchScratch& scratch);

// A route nearby that costs less than `current` once other routes are paid for, or else `current`.
Sketch Negotiate(const Job& job, const Sketch& current, Surroundings& surroundings,
                 SearchScratch& scratch);

}  // namespace elbow

#endif  // ROUTER_SEARCH_SEARCH_H_
