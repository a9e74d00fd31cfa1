// Gaps, bundles, fixed routes, labels and line jumps.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/router/style_helpers.h"
#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::SizeIs;

class EveryStyleControl : public testing::TestWithParam<Style> {};
INSTANTIATE_TEST_SUITE_P(Styles, EveryStyleControl,
                         testing::Values(Style::kOrthogonal, Style::kOctilinear, Style::kPolyline,
                                         Style::kCurved, Style::kStraight));

TEST_P(EveryStyleControl, GapStopsShortOfTheOutline) {
  for (const double y : {0, 150}) {
    TestScene scene(GetParam());
    const Shape& a = scene.Add("a", 0, 0);
    const Shape& b = scene.Add("b", 300, y);
    scene.Join(Endpoint{.shape = "a", .gap = 5}, {.shape = "b", .gap = 30});
    const Polyline line = scene.First().points;
    // A slanted line stops that far back along itself.
    EXPECT_THAT(Clearance({line.front()}, a), testing::AllOf(testing::Gt(2), testing::Le(5.001)));
    EXPECT_THAT(Clearance({line.back()}, b), testing::AllOf(testing::Gt(12), testing::Le(30.001)));
    if (y == 0) {
      EXPECT_THAT(line, ElementsAre(Point{85, 20}, Point{270, 20}));
    }
  }
}

TEST_P(EveryStyleControl, GapsLeaveSomeOfAShortRoute) {
  TestScene scene(GetParam());
  scene.Add("a", 0, 0);
  scene.Add("b", 120, 0);
  scene.Join(Endpoint{.shape = "a", .gap = 25}, {.shape = "b", .gap = 25});
  EXPECT_GE(LengthOf(scene.First().points), 4 - 1e-9);
}

TEST_P(EveryStyleControl, AnchorIsExactAndHasNoGap) {
  TestScene scene(GetParam());
  scene.Add("a", 0, 0);
  scene.Add("b", 300, 150);
  scene.Join(Endpoint{.shape = "a", .anchor = Point{1, 0.25}, .gap = 9},
             {.shape = "b", .anchor = Point{0.25, 0.25}});
  const Route route = scene.First();
  EXPECT_EQ(route.points.front(), (Point{80, 10}));
  EXPECT_EQ(route.points.back(), (Point{320, 160}));
  EXPECT_EQ(route.outcome, Outcome::kClear);
}

TEST_P(EveryStyleControl, FixedRouteComesBackAsItIs) {
  TestScene scene(GetParam());
  scene.Add("in the way", 100, -20);
  const Polyline drawn = {{0, 0}, {50, 0}, {300, 0}, {300, 0}, {333, 71}};
  Fixed(scene, drawn);
  const Route route = scene.First();
  EXPECT_EQ(route.points, drawn);
  EXPECT_EQ(route.outcome, Outcome::kBlocked);
  EXPECT_EQ(route.source_heading, Heading::kRight);
  EXPECT_EQ(route.target_heading, Heading::kUp);
}

TEST_P(EveryStyleControl, LabelsLieOnTheirRoutes) {
  TestScene scene = Scatter(GetParam(), 1, 4, 24);
  for (Connector& connector : scene.connectors) connector.labels = {{60, 20}, {20, 10, 0.9}};
  for (const Route& route : scene.Routes()) {
    ASSERT_THAT(route.labels, SizeIs(2));
    for (const Point centre : route.labels) EXPECT_LT(DistanceTo(route.points, centre), 1e-6);
  }
}

TEST_P(EveryStyleControl, EachCrossingIsAJumpOnOneRoute) {
  TestScene scene = Scatter(GetParam(), 2, 4, 40);
  for (const Route& route : scene.Routes()) EXPECT_THAT(route.jumps, IsEmpty());
  scene.options.line_jumps = true;
  const std::vector<Route> routes = scene.Routes();
  size_t crossings = 0;
  size_t jumps = 0;
  for (size_t i = 0; i < routes.size(); ++i) {
    jumps += routes[i].jumps.size();
    for (size_t j = 0; j < i; ++j) {
      for (const Point crossing : CrossingsOf(routes[i].points, routes[j].points)) {
        const auto here = [&](Point jump) { return Apart(jump, crossing) < 0.02; };
        EXPECT_EQ(std::ranges::count_if(routes[i].jumps, here) +
                      std::ranges::count_if(routes[j].jumps, here),
                  1);
        ++crossings;
      }
    }
  }
  EXPECT_GT(crossings, 5);
  EXPECT_EQ(jumps, crossings);
}

TEST(Jumps, AreOnTheLevelRouteInOrderAndNotAtJunctions) {
  TestScene scene;
  scene.options.line_jumps = true;
  Fixed(scene, {{400, 0}, {0, 0}});
  Fixed(scene, {{100, -50}, {100, 50}});
  Fixed(scene, {{200, 0}, {200, 50}});
  Fixed(scene, {{300, -500}, {300, 500}});
  const std::vector<Route> routes = scene.Routes();
  EXPECT_THAT(routes[0].jumps, ElementsAre(Point{300, 0}, Point{100, 0}));
  for (size_t i = 1; i < routes.size(); ++i) EXPECT_THAT(routes[i].jumps, IsEmpty());
}

TEST(Bundle, SharesAPortInEveryStyle) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear, Style::kPolyline,
                            Style::kCurved, Style::kStraight}) {
    TestScene scene(style);
    scene.Add("root", 0, 100);
    for (const int y : {0, 120, 220}) {
      scene.Add(std::to_string(y), 300, y);
      scene.Join(Side("root", Heading::kRight), {.shape = std::to_string(y)});
    }
    if (style != Style::kStraight) {
      const std::vector<Route> apart = scene.Routes();
      EXPECT_GT(Apart(apart[0].points[0], apart[2].points[0]), 8);
    }
    for (Connector& connector : scene.connectors)
      connector.source = {.shape = "root", .bundle = "out"};
    const std::vector<Route> routes = scene.Routes();
    for (const Route& route : routes) {
      EXPECT_EQ(route.points[0], routes[0].points[0]) << static_cast<int>(style);
    }
  }
}

TEST(FixedRoute, MakesOthersGiveWay) {
  for (const Style style : kAvoidingStyles) {
    TestScene scene(style);
    scene.Add("wall", 280, -150, 40, 900);
    scene.Join(Free(0, 0), Free(600, 0));
    const Polyline drawn = {{240, -162}, {360, -162}};
    Fixed(scene, drawn);
    const Polyline line = scene.First().points;
    EXPECT_THAT(CrossingsOf(line, drawn), IsEmpty());
    EXPECT_GT(DistanceBetween(line, drawn), 4) << static_cast<int>(style);
  }
}

TEST(Outcome, ASeamBetweenTouchingShapesIsBlockedAndTheMarginItselfIsClear) {
  TestScene scene;
  scene.Add("upper", 100, -40);
  scene.Add("lower", 100, 0);
  for (const double y : {0.0, 40.0, 51.0, 52.0}) Fixed(scene, {{0, y}, {300, y}});
  const std::vector<Route> routes = scene.Routes();
  EXPECT_EQ(routes[0].outcome, Outcome::kBlocked);
  EXPECT_THAT(routes[0].problem, testing::HasSubstr("touch"));
  EXPECT_EQ(routes[1].outcome, Outcome::kTight);
  EXPECT_EQ(routes[2].outcome, Outcome::kTight);
  EXPECT_EQ(routes[3].outcome, Outcome::kClear);
}

}  // namespace
}  // namespace elbow::test
