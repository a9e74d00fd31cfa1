// What one connector sees of the scene while it makes one decision.
//
// A stage learns of other shapes and routes through this alone. It records each box that was
// asked about, and an edit repeats the decision only if it touches one. Answers come in an
// order that depends on the scene alone. So any deterministic function of a connector and its
// surroundings is pure, incremental and safe to run on any thread.

#ifndef ROUTER_SCENE_SURROUNDINGS_H_
#define ROUTER_SCENE_SURROUNDINGS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "elbow/scene.h"
#include "router/geometry/plane.h"
#include "router/geometry/region.h"
#include "router/scene/resolved.h"

namespace elbow {

// A solid shape, as one connector sees it.
struct Obstacle {
  // A container may be entered.
  bool container() const { return contains[0] || contains[1]; }

  const ResolvedShape* shape;
  // Whether it is a container of the source, and of the target.
  std::array<bool, 2> contains;
  // Whether an end is on it.
  bool own;
};

// Another connector's route as it stands.
struct Rival {
  const ResolvedConnector* connector;
  // This stage's result if the rival precedes the connector, else that of the stage before.
  const Path* path;
  // When finishing: the label centres of a rival that precedes the connector. Otherwise null.
  const std::vector<Point>* labels;
};

// How far from a route a shape may be, beyond its margin, and still bear on the cost.
inline double Influence(const Costs& costs) {
  return costs.proximity > 0 ? costs.proximity_range : 0;
}

class Surroundings {
 public:
  virtual ~Surroundings() = default;

  virtual const Options& options() const = 0;

  // Replaces `found` with the solid shapes whose padded boxes meet `box`. Leaves out those that
  // cannot bear on a route there: upright containers with no wall near.
  virtual void FindObstacles(const Box& box, std::vector<Obstacle>& found) = 0;
  // The same for a route that is yet to be found. Also leaves out the shapes that lie within one
  // at whose outline the route stops, as its title bar or its rows do.
  virtual void FindExposedObstacles(const Region& region, std::vector<Obstacle>& found) = 0;

  // Replaces `found` with the passable shapes whose padded boxes meet `box`.
  virtual void FindBackdrops(const Box& box, std::vector<Obstacle>& found) = 0;

  // Replaces `found` with the other routes that pass near `box`, or whose labels may, in the order
  // of Precedes.
  virtual void FindRivals(const Region& region, std::vector<Rival>& found) = 0;
  void FindRivals(const Box& box, std::vector<Rival>& found) { FindRivals(Region(box), found); }
  // The same if there are at most `most`. Otherwise false, and `found` is of no use.
  virtual bool FindFewRivals(const Region& region, size_t most, std::vector<Rival>& found) {
    FindRivals(region, found);
    return found.size() <= most;
  }

  // Counts steps of work, each some tens of nanoseconds. False once the call is cancelled or the
  // decision is out of budget: the stage should then return a plain, valid result at once.
  virtual bool Spend(int64_t steps) = 0;
  // Marks the decision as out of budget, which its route then says.
  virtual void GiveUp() = 0;
};

}  // namespace elbow

#endif  // ROUTER_SCENE_SURROUNDINGS_H_
