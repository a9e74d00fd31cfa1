// Edits against full runs on one thread. edits_test.cc has those that ThreadSanitizer needs to see.

#include "elbow/router.h"
#include "gtest/gtest.h"
#include "tests/router/drawings.h"
#include "tests/server/scene_model.h"

namespace elbow::test {
namespace {

// Small scenes, where every style and control meets every other.
TEST(Drawing, EachStateOfRandomEditsIsThatOfAFullRun) {
  for (int seed = 0; seed < 24; ++seed) {
    const Pick pick = SeededPick(seed);
    SceneModel model;
    Drawing drawing;
    for (int step = 0; step < 80; ++step) {
      const Edit edit = RandomEdit(model, 4 + seed % 12, pick);
      model.Apply(edit);
      drawing = drawing.Apply(edit).value().drawing;
      ASSERT_TRUE(RoutesOf(drawing) == RoutesOf(Draw(model.Whole())))
          << "seed " << seed << ", step " << step;
    }
  }
}

}  // namespace
}  // namespace elbow::test
