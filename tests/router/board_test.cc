// Long arrows, enclosed ends and scenes that take too much work.

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "client/load/generate.h"
#include "elbow/router.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "router/search/plain.h"
#include "tests/router/test_scene.h"
#include "tests/server/scene_model.h"

namespace elbow::test {
namespace {

using testing::HasSubstr;

// The length of an orthogonal route that lies inside boxes.
double LengthInside(const TestScene& scene, const Route& route) {
  double length = 0;
  for (const Shape& s : scene.shapes) {
    const Box box = Box::Between({s.x, s.y}, {s.x + s.width, s.y + s.height}).Grown(-1e-6);
    for (size_t i = 1; i < route.points.size(); ++i) {
      const Box common = box.Common(Box::Between(route.points[i - 1], route.points[i]));
      if (!common.empty()) length += common[0].length() + common[1].length();
    }
  }
  return length;
}

void AddTable(TestScene& scene, Point at, int side) {
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      scene.Add("cell" + std::to_string(row * side + column), at.x + 100 * column, at.y + 100 * row,
                100, 100);
    }
  }
}

struct Spot {
  const char* name;
  double least_inside;
  // Adds shapes at a place, and aims the connector among them.
  std::function<void(TestScene&, Point, Connector&)> build;
};

const std::vector<Spot> kSpots = {
    {"OpenGround", 0,
     [](TestScene& scene, Point at, Connector&) { scene.Add("goal", at.x, at.y); }},
    {"MiddleOfATable", 200,
     [](TestScene& scene, Point at, Connector& arrow) {
       AddTable(scene, at, 5);
       arrow.target.shape = "cell12";
     }},
    {"BoxOnATable", 190,
     [](TestScene& scene, Point at, Connector&) {
       AddTable(scene, at, 5);
       scene.Add("goal", at.x + 190, at.y + 210, 120, 70);
     }},
    {"PinBetweenRows", 30,
     [](TestScene& scene, Point at, Connector& arrow) {
       scene.Add("above", at.x, at.y, 160, 30);
       scene.Add("goal", at.x, at.y + 30, 160, 30);
       arrow.target.anchor = Point{0.5, 0};
     }},
    {"WaypointUnderAShape", 60,
     [](TestScene& scene, Point at, Connector& arrow) {
       scene.Add("lid", at.x, at.y, 100, 60);
       scene.Add("goal", at.x + 300, at.y);
       arrow.vias = {{at.x + 50, at.y + 30}};
     }},
    {"PocketThatFacesAway", 0, [](TestScene& scene, Point at, Connector&) {
       scene.Add("top", at.x, at.y, 600, 40);
       scene.Add("back", at.x, at.y + 40, 40, 520);
       scene.Add("floor", at.x, at.y + 560, 600, 40);
       scene.Add("goal", at.x + 100, at.y + 270);
     }}};

class LongArrow : public testing::TestWithParam<int> {};

TEST_P(LongArrow, ReachesEachTightSpotThroughAsLittleAsItCan) {
  const int columns = GetParam();
  const Edit canvas = GenerateScene(SceneKind::kCanvas, columns * columns, 1);
  for (const Spot& spot : kSpots) {
    SCOPED_TRACE(spot.name);
    TestScene scene;
    scene.shapes = {canvas.put_shapes.begin(), canvas.put_shapes.end()};
    const Point at = {260.0 * columns + 200, 200.0 * columns + 200};
    spot.build(scene, at, scene.Join("s0", "goal"));
    const Route route = scene.First();
    EXPECT_NEAR(LengthInside(scene, route), spot.least_inside, 0.1);
    EXPECT_EQ(route.outcome == Outcome::kBlocked, spot.least_inside > 0);
    EXPECT_THAT(route.problem, testing::Not(HasSubstr("budget")));
    EXPECT_LT(LengthOf(route.points), at.x + at.y + 2000);
    EXPECT_LE(route.points.size(), 12);
  }
}

INSTANTIATE_TEST_SUITE_P(Columns, LongArrow, testing::Values(3, 10, 60));

TEST(Board, AChangeOffTheCorridorLeavesALongArrowAlone) {
  Edit scene = GenerateScene(SceneKind::kCanvas, 2500, 1);
  scene.put_connectors = {{"across", {.shape = "s0"}, {.shape = "s2499"}}};
  const Drawing drawing = Drawing().Apply(scene).value().drawing;
  const auto decisions_when_moving = [&](int index) {
    Shape shape = scene.put_shapes[index];
    shape.x += 2;
    return drawing.Apply({.put_shapes = {shape}}).value().effort.decisions;
  };
  EXPECT_EQ(decisions_when_moving(25 * 50 + 25), 0);
  EXPECT_GT(decisions_when_moving(2499), 0);
}

TEST(Board, ABlockedRouteTakesTheThinnestWallWhateverLiesNearer) {
  TestScene scene;
  scene.Add("west", -200, -100, 100, 200);
  scene.Add("north", -200, -200, 604, 100);
  scene.Add("south", -200, 100, 604, 100);
  scene.Add("thin", 400, -100, 4, 200);
  for (int i = 0; i < 20; ++i) scene.Add("speck" + std::to_string(i), -520, 14 * i - 140, 8, 8);
  scene.Join(Free(-400, 0), Free(0, 0));
  EXPECT_NEAR(LengthInside(scene, scene.First()), 4, 0.01);
}

TEST(Board, ARouteGoesRoundALongWallOfShapes) {
  TestScene scene;
  for (int i = 0; i < 600; ++i)
    scene.Add("brick" + std::to_string(i), 500, 60 * i - 18'000, 100, 60);
  scene.Add("a", 0, 0);
  scene.Add("b", 1000, 0);
  scene.Join("a", "b");
  EXPECT_EQ(scene.First().outcome, Outcome::kClear);
}

TEST(Board, ARouteTakesTheFarSideOfAShapeToSaveACrossing) {
  TestScene scene;
  scene.Add("a", 170, 0, 60, 60);
  scene.Add("b", 170, 500, 60, 60);
  scene.Add("wide", 40, 220, 280, 100);
  scene.Join({.shape = "a", .anchor = Point{0.5, 1}}, {.shape = "b", .anchor = Point{0.5, 0}});
  scene.Join({.shape = "wide", .anchor = Point{1, 0.5}}, Free(800, 270));
  const std::vector<Route> routes = scene.Routes();
  EXPECT_THAT(CrossingsOf(routes[0].points, routes[1].points), testing::IsEmpty());
}

TEST(Board, ARouteLeavesTwoThousandNestedBoxes) {
  TestScene scene;
  for (int i = 0; i < 2000; ++i)
    scene.Add(std::to_string(i), -20.0 * i, -20.0 * i, 100 + 40.0 * i, 60 + 40.0 * i);
  scene.Add("far", 1e5, 1e4);
  scene.Join("0", "far");
  const Route route = scene.First();
  EXPECT_EQ(route.outcome, Outcome::kClear);
  EXPECT_EQ(route.problem, "");
}

TEST(Board, AConnectorOutOfBudgetSaysSoAndTheOthersAreRouted) {
  Edit scene = GenerateScene(SceneKind::kCanvas, 400, 1);
  Connector winding = {"winding", {.shape = "s0"}, {.shape = "s399"}};
  const Pick pick = SeededPick(1);
  for (int i = 0; i < 256; ++i) winding.vias.push_back({pick(5000) + 0.5, pick(4000) + 0.5});
  scene.put_connectors = {winding, {"near", {.shape = "s0"}, {.shape = "s1"}}};
  const Update update = Drawing().Apply(scene).value();
  EXPECT_EQ(update.effort.routes_out_of_budget, 1);
  for (const Route* route : update.changed) {
    if (route->connector == "near") {
      EXPECT_EQ(route->problem, "");
      continue;
    }
    EXPECT_EQ(route->outcome, Outcome::kBlocked);
    EXPECT_THAT(route->problem, HasSubstr("work budget"));
    for (const Via& via : winding.vias) EXPECT_LT(DistanceTo(route->points, {*via.x, *via.y}), 0.1);
  }
}

TEST(PlainRoute, KeepsHeadingsVisitsViasAndNeverTurnsStraightBack) {
  const Pick pick = SeededPick(1);
  const auto place = [&] { return 16.0 * pick(5); };
  const auto end = [&] { return Free(place(), place(), {static_cast<Heading>(1 + pick(4))}); };
  const Options options;
  for (int i = 0; i < 2000; ++i) {
    Connector given = {"c", end(), end()};
    for (int vias = pick(4); vias > 0; --vias) {
      Via& via = given.vias.emplace_back(Via{place(), place()});
      if (pick(2) == 0) (pick(2) == 0 ? via.x : via.y).reset();
    }
    const ResolvedConnector connector(given, {}, options);
    const Path path = PlainRoute({.connector = connector, .options = options});
    ASSERT_TRUE(IsOrthogonal(path)) << i;
    EXPECT_EQ(path.front(), given.source.point) << i;
    EXPECT_EQ(path.back(), given.target.point) << i;
    EXPECT_EQ(HeadingOf(LeavingDirection(path, kSource)), given.source.headings[0]) << i;
    EXPECT_EQ(HeadingOf(LeavingDirection(path, kTarget)), given.target.headings[0]) << i;
    for (const double turn : TurnsOf({path.begin(), path.end()}))
      EXPECT_NEAR(std::abs(turn), 90, 1e-9) << i;
    int segment = 0;
    for (const Via& via : given.vias) {
      const auto visits = [&](const Box& box) {
        if (via.x && via.y) return box.Meets(Box::Around({*via.x, *via.y}));
        return via.x ? box[0] == Interval{*via.x, *via.x} : box[1] == Interval{*via.y, *via.y};
      };
      while (segment < SegmentCount(path) && !visits(SegmentBox(path, segment))) ++segment;
      ASSERT_LT(segment, SegmentCount(path)) << i;
    }
  }
}

}  // namespace
}  // namespace elbow::test
