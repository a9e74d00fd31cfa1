// A plain model of a scene, and random edits to it that use every style, option and control.

#ifndef ELBOW_TESTS_SERVER_SCENE_MODEL_H_
#define ELBOW_TESTS_SERVER_SCENE_MODEL_H_

#include <functional>
#include <map>
#include <span>
#include <string>

#include "elbow/scene.h"

namespace elbow {

struct SceneModel {
  std::map<std::string, Shape> shapes;
  std::map<std::string, Connector> connectors;
  Options options;

  void Apply(const Edit& edit);
  // The scene as an edit of the empty one.
  Edit Whole() const;

  bool operator==(const SceneModel&) const = default;
};

// What a client holds: the routes by connector.
using RouteMap = std::map<std::string, Route>;

// Takes in an edit's answer as a client would.
void ApplyAnswer(const SceneModel& scene, std::span<const Route* const> changed, RouteMap& routes);

// Gives a number from 0 to one less than its argument.
using Pick = std::function<int(int)>;

Pick SeededPick(unsigned seed);

// A valid, canonical edit. `room` bounds the number of shapes and of connectors, and the area.
Edit RandomEdit(const SceneModel& scene, int room, const Pick& pick);

}  // namespace elbow

#endif  // ELBOW_TESTS_SERVER_SCENE_MODEL_H_
