// The shapes and routes round one skeleton, and what a line drawn among them pays.
//
// The skeleton sets the bar. A line may touch or enter a shape, or cross a container's wall the
// wrong way, only where the skeleton does, so no style is blocked where the orthogonal one is
// clear. Shapes and routes are looked up a tile at a time, when a line first comes to the tile.

#ifndef ROUTER_STYLE_PRICER_H_
#define ROUTER_STYLE_PRICER_H_

#include <array>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"
#include "router/style/rival_pricer.h"
#include "router/style/siblings.h"
#include "router/style/tiling.h"

namespace elbow {

class Pricer {
 public:
  struct Hazard {
    Obstacle obstacle;
    // Outside this box it costs nothing.
    Box reach;
    // What the skeleton does to it.
    bool may_graze = false;
    bool may_touch = false;
    bool may_enter = false;
    // The last toll that took it in.
    int64_t toll = 0;
  };

  // Looks along the skeleton. All three must outlive the tolls.
  void Gather(const ResolvedConnector& connector, const Path& skeleton, Surroundings& surroundings);

  // What a stretch pays besides its length and bends: infinite where it may not go. Adds the index
  // of each hazard and rival path that it pays for to `met`, if given.
  double Toll(const Stretch& stretch, Encounters* met = nullptr);

  // Whether the decision is out of budget or cancelled. Toll still answers.
  bool exhausted() const { return exhausted_; }
  // In pairs of a stretch and a hazard or rival path.
  int64_t work() const { return work_; }

  // Other parts of the route itself, which it should not cross. None at first.
  std::vector<Path>& barriers() { return barriers_; }

  // The indices of the hazards that may reach a point.
  const std::vector<int>& HazardsNear(Point p) { return Load(tiling_.TileAt(p)).hazards; }

  const ResolvedConnector& connector() const { return *connector_; }
  const Options& options() const { return *options_; }
  // Nothing is known beyond it.
  const Box& window() const { return tiling_.window(); }
  // Those that have been met so far. Each toll may add more.
  const std::vector<Hazard>& hazards() const { return hazards_; }
  const Siblings& siblings() const { return siblings_; }
  const RivalPricer& rival_pricer() const { return rival_pricer_; }

 private:
  struct Tile {
    std::vector<int> hazards;
    std::vector<int> rival_paths;
    // The last toll that took it in.
    int64_t toll = 0;
  };

  // Lengths of a stretch, by how close to one shape they are.
  struct Contact {
    double tight = 0;
    double touching = 0;
    double inside = 0;
    double beside = 0;
  };

  Tile& Load(int tile);
  // Its index in hazards_.
  int Add(const Obstacle& obstacle);
  // Calls `visit` once with each tile that the stretch meets, until it returns false.
  template <typename Visitor>
  bool ForTilesAlong(const Stretch& stretch, Visitor visit);

  Contact ContactWith(const Hazard& hazard, const Stretch& stretch) const;
  Contact ContactWithWall(const Hazard& hazard, const Stretch& stretch) const;
  double TollOf(const Hazard& hazard, const Stretch& stretch) const;

  const ResolvedConnector* connector_ = nullptr;
  const Options* options_ = nullptr;
  const Path* skeleton_ = nullptr;
  Surroundings* surroundings_ = nullptr;
  Tiling tiling_;
  // For each tile, its place in tiles_, or -1 until it is loaded.
  std::vector<int> places_;
  // The first `loaded_` are in use. The rest keep their memory.
  std::vector<Tile> tiles_;
  int loaded_ = 0;
  std::vector<Obstacle> obstacles_;
  std::vector<Rival> rivals_;
  std::vector<Hazard> hazards_;
  // The index of each shape in hazards_ and of each connector in the rival paths, where there are
  // several tiles to meet them in.
  std::unordered_map<const void*, int> indices_;
  RivalPricer rival_pricer_;
  Siblings siblings_;
  std::vector<Path> barriers_;
  int64_t tolls_ = 0;
  int64_t work_ = 0;
  bool exhausted_ = false;
};

}  // namespace elbow

#endif  // ROUTER_STYLE_PRICER_H_
