// Connector::current_route: what is kept, and how the rest is mended.

#include <random>
#include <vector>

#include "gmock/gmock.h"
#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using testing::ElementsAre;

TestScene Pair(const Polyline& current, Style style = Style::kOrthogonal) {
  TestScene scene(style);
  scene.Add("a", 0, 0, 100, 60);
  scene.Add("b", 300, 0, 100, 60);
  scene.Join("a", "b").current_route = current;
  return scene;
}

TestScene Arch(Style style = Style::kOrthogonal) {
  return Pair({{50, 0}, {50, -80}, {350, -80}, {350, 0}}, style);
}

void SendBack(const std::vector<Route>& routes, TestScene& scene) {
  for (size_t i = 0; i < routes.size(); ++i) scene.connectors[i].current_route = routes[i].points;
}

TEST(CurrentRoutes, ASoundOneComesBackAsItIs) {
  const Polyline loose = {{40, 20}, {200, 90}, {200, 90}, {292, 30}};
  for (const Style style : kAvoidingStyles) {
    const Route route = Pair(loose, style).First();
    EXPECT_TRUE(route.kept);
    EXPECT_EQ(route.points, loose);
    EXPECT_EQ(route.path.empty(), style != Style::kCurved);
  }
}

TEST(CurrentRoutes, EndsMustBeAttachedAndViasVisited) {
  TestScene scene = Pair({{100, 30}, {290, 30}});
  Connector& connector = scene.connectors[0];
  EXPECT_FALSE(scene.First().kept);
  connector.target.gap = 2;
  EXPECT_TRUE(scene.First().kept);
  connector.source.ports = {{{0, 0.5}}, {{1, 0.5}}};
  EXPECT_TRUE(scene.First().kept);
  EXPECT_EQ(scene.First().source_port, 1);
  connector.source = {.shape = "a", .anchor = Point{1, 0.51}};
  EXPECT_FALSE(scene.First().kept);
  connector.source.anchor.reset();
  connector.vias = {{200, 30}};
  EXPECT_TRUE(scene.First().kept);
  connector.vias = {{200, 80}};
  EXPECT_LT(DistanceTo(scene.First().points, {200, 80}), 0.02);
}

TEST(CurrentRoutes, AFixedRouteWinsAndOnePointIsNoRoute) {
  TestScene scene = Pair({{100, 30}});
  EXPECT_THAT(scene.First().points, ElementsAre(Point{100, 30}, Point{300, 30}));
  scene = Arch();
  scene.connectors[0].fixed_route = {{0, 0}, {9, 9}};
  EXPECT_EQ(scene.First().points, scene.connectors[0].fixed_route);
  EXPECT_FALSE(scene.First().kept);
}

TEST(CurrentRoutes, OthersMakeWayForAKeptOne) {
  TestScene scene = Pair({{100, 30}, {300, 30}});
  scene.Join("a", "b");
  const std::vector<Route> routes = scene.Routes();
  EXPECT_TRUE(routes[0].kept);
  EXPECT_GE(DistanceBetween(routes[0].points, routes[1].points), 8);
}

TEST(CurrentRoutes, OnlyTheSegmentAtFaultMoves) {
  TestScene scene = Pair({{20, 0}, {20, -80}, {370, -80}, {370, 0}});
  scene.Add("dropped", 160, -100, 80, 50);
  const Polyline points = scene.First().points;
  ASSERT_EQ(points.size(), 4);
  EXPECT_EQ(points.front(), (Point{20, 0}));
  EXPECT_EQ(points.back(), (Point{370, 0}));
  EXPECT_GE(Clearance(points, scene.shapes[2]), 11.99);
}

TEST(CurrentRoutes, AnArchSurvivesANudgeInEveryStyle) {
  for (const Style style : kAvoidingStyles) {
    TestScene scene = Arch(style);
    scene.shapes[1].x += 70;
    const Route route = scene.First();
    EXPECT_FALSE(route.kept);
    EXPECT_EQ(route.source_heading, Heading::kUp);
    EXPECT_EQ(route.target_heading, Heading::kUp);
    EXPECT_LT(DistanceTo(route.points, {200, -80}), style == Style::kCurved ? 0.25 : 0.02);
  }
}

TEST(CurrentRoutes, ATipThatAShapeCoversMoves) {
  for (const Style style : kAvoidingStyles) {
    TestScene scene = Pair({{100, 30}, {300, 30}}, style);
    scene.Add("dropped", 90, 20, 40, 20);
    EXPECT_GT(Clearance(scene.First().points, scene.shapes[2]), 0);
  }
}

TEST(CurrentRoutes, SidesAreGivenUpWhereTheyCostFarMore) {
  TestScene scene = Pair({{100, 30}, {300, 30}});
  scene.shapes[1].x = -300;
  EXPECT_THAT(scene.First().points, ElementsAre(Point{0, 30}, Point{-200, 30}));
}

TEST(CurrentRoutes, AShapeThatCannotBeAvoidedIsNoFault) {
  TestScene scene = Pair({{100, 30}, {300, 30}});
  scene.Add("wall", 180, -100, 40, 260);
  EXPECT_FALSE(scene.First().kept);
  scene.connectors[0].vias = {{200, 30}};
  EXPECT_TRUE(scene.First().kept);
  EXPECT_EQ(scene.First().outcome, Outcome::kBlocked);
}

TEST(CurrentRoutes, AMendedOneIsClearAndIsThenKept) {
  int mended = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    TestScene scene = Scatter(static_cast<Style>(1 + seed % 5), seed, 4, 16);
    SendBack(scene.Routes(), scene);
    std::mt19937 random(seed);
    for (Shape& shape : scene.shapes) {
      shape.x += static_cast<double>(random() % 33) - 16;
      shape.y += static_cast<double>(random() % 33) - 16;
    }
    const std::vector<Route> routes = scene.Routes();
    for (const Route& route : routes) {
      mended += route.kept ? 0 : 1;
      EXPECT_TRUE(route.outcome != Outcome::kBlocked || scene.options.style == Style::kStraight)
          << seed << " " << route.connector;
    }
    SendBack(routes, scene);
    for (const Route& route : scene.Routes())
      EXPECT_TRUE(route.kept) << seed << " " << route.connector;
  }
  EXPECT_GT(mended, 100);
}

}  // namespace
}  // namespace elbow::test
