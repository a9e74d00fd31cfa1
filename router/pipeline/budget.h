// The limits on work. They count steps, not time, so that they are a function of the scene.

#ifndef ROUTER_PIPELINE_BUDGET_H_
#define ROUTER_PIPELINE_BUDGET_H_

#include <cstddef>
#include <cstdint>

namespace elbow {

// About a tenth of a second. A decision that takes this many settles for a plain result.
inline constexpr int64_t kMostStepsForDecision = 4'000'000;

// A scene whose decisions take more than this in all is refused.
constexpr int64_t MostStepsForScene(size_t connectors) {
  return 65'000'000 + 2'500 * static_cast<int64_t>(connectors);
}

// So is one with a channel in which more pairs of segments than this compete for room.
inline constexpr int64_t kMostPairsInChannel = 40'000'000;

}  // namespace elbow

#endif  // ROUTER_PIPELINE_BUDGET_H_
