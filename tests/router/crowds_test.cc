// Styles and jumps hold among any number of shapes and routes.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "router/geometry/crossing.h"
#include "router/geometry/pieces.h"
#include "router/style/tiling.h"
#include "tests/router/style_helpers.h"
#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::SizeIs;

Point RandomPoint(std::mt19937& random) {
  return {static_cast<double>(random() % 9000) + 0.25, static_cast<double>(random() % 5000) + 0.5};
}

TEST(Tiling, WalksJustTheTilesThatASegmentMeets) {
  const Tiling tiling(Box::Between({0, 0}, {9001, 5001}));
  std::mt19937 random(1);
  for (int i = 0; i < 500; ++i) {
    const Point a = RandomPoint(random);
    const Point b = RandomPoint(random);
    std::set<int> met;
    for (int tile = 0; tile < tiling.count(); ++tile) {
      if (SegmentMeets(a, b, tiling.BoxOf(tile))) met.insert(tile);
    }
    std::set<int> walked;
    EXPECT_TRUE(tiling.Walk(a, b, [&](int tile) { return walked.insert(tile).second; }));
    EXPECT_EQ(walked, met);
  }
}

TEST(Pieces, CoverARouteWithLittleOfItsBounds) {
  const Path path = {{0, 0}, {10, 0}, {10, 10}, {20010, 10010}, {20010, 20000}};
  std::vector<Box> boxes;
  double area = 0;
  ForEachPiece(path, [&](const Box& box, int, int) {
    boxes.push_back(box);
    area += box.area();
    return true;
  });
  EXPECT_LT(area, BoundsOf(path).area() / 50);
  for (int i = 0; i < SegmentCount(path); ++i) {
    for (int step = 0; step <= 1000; ++step) {
      const Box at = Box::Around(path[i] + (path[i + 1] - path[i]) * (step / 1000.0));
      EXPECT_TRUE(std::ranges::any_of(boxes, [&](const Box& box) { return box.Holds(at); }));
    }
  }
}

TEST(Crowds, ALongRouteKeepsItsStyleAmongThousandsOfShapes) {
  for (const Style style : {Style::kOctilinear, Style::kPolyline, Style::kCurved}) {
    TestScene scene = Scatter(style, 1, 66, 0);
    scene.Join(scene.shapes.front().id, scene.shapes.back().id);
    const Route route = scene.First();
    EXPECT_THAT(route.problem, IsEmpty());
    EXPECT_NE(route.outcome, Outcome::kBlocked);
    EXPECT_GT(SlantedLength(route.points), 50);
  }
}

TEST(Crowds, StraightSiblingsPartHoweverManyThereAre) {
  TestScene scene(Style::kStraight);
  scene.Add("a", 0, 0, 80, 4000);
  scene.Add("b", 300, 0, 80, 4000);
  for (int i = 0; i < 300; ++i) scene.Join("a", "b");
  const std::vector<Route> routes = scene.Routes();
  for (size_t i = 1; i < routes.size(); ++i) {
    EXPECT_NEAR(routes[i].points[0].y - routes[i - 1].points[0].y, 8, 1e-6);
  }
}

TEST(Crowds, ALongSlantedRouteJumpsOnceAtEachCrossing) {
  TestScene scene;
  scene.options.line_jumps = true;
  Fixed(scene, {{0, 0}, {8000, 8000}});
  Polyline crossings;
  for (int i = 1; i < 80; ++i) {
    crossings.push_back({100.0 * i, 100.0 * i});
    Fixed(scene, {{100.0 * i, -10}, {100.0 * i, 9000}});
  }
  const Polyline jumps = scene.First().jumps;
  ASSERT_THAT(jumps, SizeIs(crossings.size()));
  for (size_t i = 0; i < jumps.size(); ++i) EXPECT_LT(Apart(jumps[i], crossings[i]), 1e-6);
}

TEST(Crowds, ARouteWithMoreJumpsThanItCanListSaysSo) {
  TestScene scene;
  scene.options.line_jumps = true;
  Fixed(scene, {{0, 0}, {10000, 0}});
  for (int i = 0; i < 3; ++i) {
    Polyline zigzag;
    for (int j = 0; j < 3000; ++j) zigzag.push_back({3000.0 * i + j, j % 2 == 0 ? -20.0 : 20.0});
    Fixed(scene, zigzag);
  }
  const Route route = scene.First();
  EXPECT_THAT(route.jumps, SizeIs(8192));
  EXPECT_THAT(route.problem, HasSubstr("budget"));
}

}  // namespace
}  // namespace elbow::test
