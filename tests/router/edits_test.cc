// Edits and threads against one thread's full run, on scenes large enough to be shared out.

#include <algorithm>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "client/load/generate.h"
#include "elbow/router.h"
#include "gtest/gtest.h"
#include "pool/pool.h"
#include "tests/server/scene_model.h"

namespace elbow {
namespace {

RouteMap RoutesOf(const Drawing& drawing) {
  RouteMap routes;
  for (const Route* route : drawing.routes()) routes[route->connector] = *route;
  return routes;
}

Drawing Draw(const Edit& scene, const RunOptions& run = {}) {
  return Drawing().Apply(scene, run).value().drawing;
}

class Edits : public testing::TestWithParam<std::pair<SceneKind, int>> {
 protected:
  Edit scene_ = GenerateScene(GetParam().first, GetParam().second, 1);
  Pool pool_{3};
};

TEST_P(Edits, OrderAndThreadsChangeNothing) {
  const RouteMap alone = RoutesOf(Draw(scene_));
  std::mt19937 random(1);
  std::ranges::shuffle(scene_.put_shapes, random);
  std::ranges::shuffle(scene_.put_connectors, random);
  EXPECT_TRUE(RoutesOf(Draw(scene_, {.executor = &pool_})) == alone);
}

TEST_P(Edits, EachStepIsAFullRunAndLeavesItsBaseAlone) {
  const Pick pick = SeededPick(1);
  SceneModel model;
  model.Apply(scene_);
  Drawing drawing = Draw(scene_);
  RouteMap routes = RoutesOf(drawing);
  for (int step = 0; step < 12; ++step) {
    Edit edit = RandomEdit(model, GetParam().second, pick);
    if (step % 2 == 0) {
      // The first shape is the busiest in a hub.
      Shape& held = scene_.put_shapes[step % 4 == 0 ? 0 : pick(GetParam().second)];
      held.x += 7;
      held.y -= 5;
      edit = {.put_shapes = {held}};
    }
    const Update update = drawing.Apply(edit, {.executor = &pool_}).value();
    ASSERT_TRUE(RoutesOf(drawing) == routes) << "step " << step;
    model.Apply(edit);
    ApplyAnswer(model, update.changed, routes);
    ASSERT_TRUE(RoutesOf(Draw(model.Whole())) == routes) << "step " << step;
    drawing = update.drawing;
  }
}

INSTANTIATE_TEST_SUITE_P(Scenes, Edits,
                         testing::Values(std::pair(SceneKind::kCanvas, 150),
                                         std::pair(SceneKind::kHub, 50),
                                         std::pair(SceneKind::kTangle, 36),
                                         std::pair(SceneKind::kMess, 36)));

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

TEST(Drawing, ADragChangesOnlyRoutesNearTheShape) {
  Edit scene = GenerateScene(SceneKind::kCanvas, 400, 1);
  const Drawing base = Draw(scene);
  Shape& held = scene.put_shapes[210];
  held.x += 3;
  const Update update = base.Apply({.put_shapes = {held}}).value();
  EXPECT_GE(update.changed.size(), 1);
  EXPECT_LE(update.changed.size(), 12);
}

TEST(Drawing, AnEditThatChangesNothingReturnsNothing) {
  const Edit scene = GenerateScene(SceneKind::kCanvas, 20, 1);
  EXPECT_TRUE(Draw(scene).Apply(scene).value().changed.empty());
}

TEST(Drawing, ACancelledCallStopsAndLeavesItsBaseUsable) {
  Edit scene = GenerateScene(SceneKind::kHub, 50, 1);
  const Drawing base = Draw(scene);
  scene.put_shapes[0].x += 10;
  const Edit move = {.put_shapes = {scene.put_shapes[0]}};
  int polls = 0;
  const RouteMap wanted = RoutesOf(Draw(scene));
  ASSERT_TRUE(base.Apply(move, {.cancelled = [&] { return ++polls < 0; }}).ok());
  for (int allowed = 0; allowed < polls; allowed += 1 + polls / 10) {
    int left = allowed;
    EXPECT_TRUE(
        absl::IsCancelled(base.Apply(move, {.cancelled = [&] { return --left < 0; }}).status()));
  }
  EXPECT_TRUE(RoutesOf(base.Apply(move).value().drawing) == wanted);
}

TEST(Drawing, RoutesOneConnectorRightAcrossALargeCanvas) {
  Edit scene = GenerateScene(SceneKind::kCanvas, 10'000, 1);
  scene.put_connectors = {{"across", {.shape = "s0"}, {.shape = "s9999"}}};
  EXPECT_LE(RoutesOf(Draw(scene)).at("across").outcome, Outcome::kTight);
}

TEST(Drawing, PreviewsEachNewConnectorOnce) {
  const Edit scene = GenerateScene(SceneKind::kCanvas, 50, 1);
  std::multiset<std::string> previewed;
  Draw(scene, {.preview = [&](const std::vector<Route>& routes) {
         for (const Route& route : routes) previewed.insert(route.connector);
       }});
  EXPECT_EQ(previewed.size(), scene.put_connectors.size());
  for (const Connector& connector : scene.put_connectors)
    EXPECT_EQ(previewed.count(connector.id), 1);
}

}  // namespace
}  // namespace elbow
