// How the routes of a scene get on with each other.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/router/picture.h"

namespace elbow::test {
namespace {

using ::testing::UnorderedElementsAre;
using enum Heading;

// The least distance between two routes: zero if any cross.
double LeastRoom(const std::vector<Route>& routes) {
  double least = INFINITY;
  for (size_t i = 0; i < routes.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (!CrossingsOf(routes[i].points, routes[j].points).empty()) return 0;
      least = std::min(least, DistanceBetween(routes[i].points, routes[j].points));
    }
  }
  return least;
}

TEST(Together, OfTwoEqualWaysItTakesTheOneThatCrossesNothing) {
  Picture picture(R"(
A---------+
          |
    C     |
    |     |
    |     |
    |     B
    |
    |
    D)",
                  "AB CD");
  EXPECT_EQ(picture.Routed(), picture.wanted());
  picture = Picture(R"(
A
|
|   C---------D
|
|
+---------B)",
                    "AB CD");
  EXPECT_EQ(picture.Routed(), picture.wanted());
}

TEST(Together, ThereAndBackAreTwoLinesAboutTheMiddle) {
  const Picture picture(R"(
AAA-----BBB
AAA-----BBB)",
                        "AB BA");
  EXPECT_EQ(picture.Routed(), picture.wanted());
  const std::vector<Route> routes = picture.Routes();
  EXPECT_THAT((std::vector{routes[0].points[0].y, routes[1].points[0].y}),
              UnorderedElementsAre(10, 30));
}

TEST(Together, ParallelRoutesKeepTheirOrderRoundCorners) {
  Picture picture(R"(
AAA
AAA
AAA
          BBB
          BBB
          BBB)");
  for (int i = 0; i < 3; ++i) picture.Join(Side("A", kRight), Side("B", kLeft));
  const std::vector<Route> routes = picture.Routes();
  EXPECT_EQ(LeastRoom(routes), 20);
  std::vector<Point> corners;
  corners.reserve(routes.size());
  for (const Route& route : routes) corners.push_back(route.points[1]);
  EXPECT_THAT(corners, UnorderedElementsAre(Point{150, 10}, Point{130, 30}, Point{110, 50}));
}

TEST(Together, EndsCloseUpEvenlyOnAShortSide) {
  TestScene scene;
  scene.Add("a", 0, 0, 40, 30);
  scene.Add("b", 200, 0, 40, 30);
  for (int i = 0; i < 7; ++i) scene.Join(Side("a", kRight), Side("b", kLeft));
  std::vector<double> ends;
  for (const Route& route : scene.Routes()) ends.push_back(route.points[0].y);
  std::ranges::sort(ends);
  EXPECT_GT(ends[0], 0);
  EXPECT_NEAR(ends[3], 15, 1e-6);
  const double step = ends[1] - ends[0];
  EXPECT_GT(step, 3);
  for (size_t i = 2; i < ends.size(); ++i) EXPECT_NEAR(ends[i] - ends[i - 1], step, 1e-6);
}

TEST(Together, AFanIsSymmetricAndDoesNotCrossItself) {
  Picture picture(R"(
          B

          C
AAA
AAA       D
AAA
          E

          F)");
  for (const char* leaf : {"E", "B", "D", "F", "C"})
    picture.Join(Side("A", kRight), Side(leaf, kLeft));
  const std::vector<Route> routes = picture.Routes();
  EXPECT_GE(LeastRoom(routes), 8);
  for (const auto& [upper, lower] : {std::pair(1, 3), std::pair(4, 0)}) {
    Polyline mirrored = routes[upper].points;
    for (Point& p : mirrored) p.y = 180 - p.y;
    EXPECT_EQ(routes[lower].points, mirrored);
  }
}

TEST(Together, RoutesFromOnePinShareATrunkAndFork) {
  Picture picture(R"(
     +--B
     |
AAA--+
     |
     +--C)");
  for (const char* leaf : {"B", "C"}) {
    picture.Join({.shape = "A", .anchor = Point{1, 0.5}}, Side(leaf, kLeft));
  }
  EXPECT_EQ(picture.Routed(), picture.wanted());
  const std::vector<Route> routes = picture.Routes();
  EXPECT_EQ(routes[0].points[1], routes[1].points[1]);
}

TEST(Together, SelfLoopsStayApart) {
  TestScene scene;
  scene.Add("a", 0, 0, 120, 80);
  for (int i = 0; i < 5; ++i) scene.Join("a", "a");
  EXPECT_GE(LeastRoom(scene.Routes()), 8 - 1e-6);
}

TEST(Together, SpacingClosesUpRatherThanEnterAShape) {
  TestScene scene;
  const Shape upper = scene.Add("upper", 100, -5000, 40, 5000);
  const Shape lower = scene.Add("lower", 100, 20, 40, 5000);
  for (int i = 0; i < 5; ++i) {
    scene.Join(Free(-100, -200 + 100 * i, {kRight}), Free(340, -200 + 100 * i, {kLeft}));
  }
  const std::vector<Route> routes = scene.Routes();
  EXPECT_GT(LeastRoom(routes), 1);
  for (const Route& route : routes) {
    EXPECT_GE(std::min(Clearance(route.points, upper), Clearance(route.points, lower)), 0.99);
  }
}

TEST(Together, OnlyOneRouteTakesAGapTooNarrowForTwo) {
  TestScene scene;
  scene.options.costs.overlap = 20;
  scene.Add("upper", 100, -400, 100, 400);
  scene.Add("lower", 100, 3, 100, 400);
  scene.Join(Free(0, -20, {kRight}), Free(300, -20, {kLeft}));
  scene.Join(Free(0, 20, {kRight}), Free(300, 20, {kLeft}));
  EXPECT_GT(LeastRoom(scene.Routes()), 4);
}

}  // namespace
}  // namespace elbow::test
