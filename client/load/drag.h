// What the collaborators on one canvas do with their pointers.

#ifndef ELBOW_CLIENT_LOAD_DRAG_H_
#define ELBOW_CLIENT_LOAD_DRAG_H_

#include <cstdint>
#include <map>
#include <vector>

#include "elbow/v1/router.pb.h"

namespace elbow::load {

// Each collaborator drags a shape once round a circle and back to its place, then takes another.
// So the scene at any frame is the first scene with a few shapes moved, and stays as hard to route.
class Drag {
 public:
  // Shapes away from their places, by their index in the scene.
  using Moved = std::map<int, v1::Shape>;

  // `candidates` are the indices of the shapes that may be taken, and must not be empty.
  Drag(v1::Scene scene, std::vector<int> candidates, int collaborators, uint64_t seed);

  Moved At(int64_t frame) const;
  v1::Edit Between(const Moved& before, const Moved& after) const;
  v1::Scene SceneWith(const Moved& moved) const;

 private:
  v1::Scene scene_;
  std::vector<int> candidates_;
  int collaborators_;
  uint64_t seed_;
};

}  // namespace elbow::load

#endif  // ELBOW_CLIENT_LOAD_DRAG_H_
