// What the contract promises of every answer, whatever the scene.

#ifndef ELBOW_TESTS_FUZZ_SERVER_INVARIANTS_H_
#define ELBOW_TESTS_FUZZ_SERVER_INVARIANTS_H_

#include <string>

#include "elbow/router.h"
#include "tests/server/scene_model.h"
#include "wire/scene_hash.h"

namespace elbow {

// A canvas that follows valid edits. Where an answer breaks the contract, or differs from a full
// run's, it prints the scene as JSON and aborts.
class CheckedCanvas {
 public:
  void Apply(const Edit& edit);
  const SceneModel& scene() const { return scene_; }

 private:
  void Require(bool condition, const std::string& connector, const char* promise) const;
  void CheckAgainstFullRun() const;

  SceneModel scene_;
  Drawing drawing_;
  SceneHash hash_;
  RouteMap routes_;
};

}  // namespace elbow

#endif  // ELBOW_TESTS_FUZZ_SERVER_INVARIANTS_H_
