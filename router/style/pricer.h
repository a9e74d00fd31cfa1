// The shapes and routes round one skeleton, and what a line drawn among them pays.
//
// The skeleton sets the bar. A line may touch or enter a shape, or cross a container's wall the
// wrong way, only where the skeleton does, so no style is blocked where the orthogonal one is
// clear.

#ifndef ROUTER_STYLE_PRICER_H_
#define ROUTER_STYLE_PRICER_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"
#include "router/style/rival_pricer.h"

namespace elbow {

class Pricer {
 public:
  struct Hazard {
    Obstacle obstacle;
    // Outside this box it costs nothing.
    Box reach;
    bool may_touch = false;
    bool may_enter = false;
  };

  // Looks round the skeleton. False where there are too many shapes to take in.
  bool Gather(const ResolvedConnector& connector, const Path& skeleton, Surroundings& surroundings);

  // What a stretch pays besides its length and bends: infinite where it may not go. Adds the index
  // of each hazard and rival path that it pays for to `met`, if given.
  double Toll(const Stretch& stretch, Encounters* met = nullptr);

  // Whether the work allowed for one connector is done. Toll still answers.
  bool exhausted() const { return work_ > kMostWork; }
  // The number of tolls worked out.
  int64_t steps() const { return steps_; }

  const ResolvedConnector& connector() const { return *connector_; }
  const Options& options() const { return *options_; }
  // Nothing is known beyond it.
  const Box& window() const { return window_; }
  const std::vector<Hazard>& hazards() const { return hazards_; }
  const RivalPricer& rival_pricer() const { return rival_pricer_; }

 private:
  // In pairs of a stretch and a hazard or rival path.
  static constexpr int64_t kMostWork = 400'000;

  // Lengths of a stretch, by how close to one shape they are.
  struct Contact {
    double tight = 0;
    double touching = 0;
    double inside = 0;
    double beside = 0;
  };

  Contact ContactWith(const Hazard& hazard, const Stretch& stretch) const;
  Contact ContactWithWall(const Hazard& hazard, const Stretch& stretch) const;
  double TollOf(const Hazard& hazard, const Stretch& stretch) const;

  const ResolvedConnector* connector_ = nullptr;
  const Options* options_ = nullptr;
  Box window_;
  std::vector<Obstacle> obstacles_;
  std::vector<Hazard> hazards_;
  RivalPricer rival_pricer_;
  int64_t work_ = 0;
  int64_t steps_ = 0;
};

}  // namespace elbow

#endif  // ROUTER_STYLE_PRICER_H_
