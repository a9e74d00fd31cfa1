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
#include "tests/router/drawings.h"
#include "tests/server/scene_model.h"

namespace elbow {
namespace {

using test::Draw;
using test::RoutesOf;

class Edits : public testing::TestWithParam<std::pair<SceneKind, int>> {
 protected:
  // With fewer decisions than kFewRecords of in_turn.h, no thread works ahead.
  void SetUp() override { ASSERT_GT(scene_.put_connectors.size(), 128); }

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
  for (int step = 0; step < 8; ++step) {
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
                                         std::pair(SceneKind::kHub, 132),
                                         std::pair(SceneKind::kTangle, 132),
                                         std::pair(SceneKind::kMess, 132)));

TEST(Drawing, ADragDecidesAgainOnlyNearTheShape) {
  for (const int count : {400, 1600}) {
    Edit scene = GenerateScene(SceneKind::kCanvas, count, 1);
    const Update whole = Drawing().Apply(scene).value();
    ASSERT_GT(whole.effort.decisions, 5 * scene.put_connectors.size());
    Shape& held = scene.put_shapes[count / 2 + 10];
    held.x += 3;
    const Update update = whole.drawing.Apply({.put_shapes = {held}}).value();
    EXPECT_GE(update.changed.size(), 1);
    EXPECT_LE(update.changed.size(), 12);
    EXPECT_GE(update.effort.decisions, update.changed.size());
    // As many as a full run makes for some thirty connectors, whatever the size of the scene.
    EXPECT_LE(update.effort.decisions, 200) << count << " shapes";
  }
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
