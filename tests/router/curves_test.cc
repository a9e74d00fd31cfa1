// Curves look drawn: no kink, hook or loop.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include "router/geometry/bezier.h"
#include "tests/router/style_helpers.h"
#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using ::testing::IsEmpty;

Endpoint Pin(const std::string& shape, double x, double y) {
  return {.shape = shape, .anchor = Point{x, y}};
}

TEST(Bezier, LeastRadiusAgreesWithPointsAlongTheCurve) {
  std::mt19937 random(1);
  const auto point = [&random] {
    return Point{static_cast<double>(random() % 300), static_cast<double>(random() % 300)};
  };
  int compared = 0;
  for (int i = 0; i < 300; ++i) {
    const Cubic curve = {point(), point(), point(), point()};
    double least = INFINITY;
    for (int step = 1; step < 4000; ++step) {
      const Point a = curve.At((step - 1) / 4000.0);
      const Point b = curve.At(step / 4000.0);
      const Point c = curve.At((step + 1) / 4000.0);
      least = std::min(
          least, Apart(a, b) * Apart(b, c) * Apart(a, c) / (2 * std::abs(Cross(b - a, c - b))));
    }
    if (least < 3) {
      EXPECT_LT(LeastRadius(curve), 4) << i;
    } else if (least < 40) {
      EXPECT_NEAR(LeastRadius(curve), least, 0.1 * least) << i;
      ++compared;
    }
  }
  EXPECT_GT(compared, 80);
}

TEST(Bezier, ACurveThatRunsBackAlongItselfHasACusp) {
  EXPECT_EQ(LeastRadius({{0, 0}, {33, 0}, {-160, 0}, {-240, 0}}), 0);
  EXPECT_EQ(LeastRadius({{0, 0}, {30, 0}, {60, 0}, {90, 0}}), INFINITY);
}

TEST(Curves, TurnGentlyBetweenAnyTwoSides) {
  const std::vector<Point> sides = {{0, 0.5}, {1, 0.5}, {0.5, 0}, {0.5, 1}};
  for (const Point place : {Point{20, 200}, Point{220, 400}, Point{500, 15}, Point{-230, 90}}) {
    for (const Point from : sides) {
      for (const Point to : sides) {
        TestScene scene(Style::kCurved);
        scene.Add("a", 0, 0, 160, 50);
        scene.Add("b", place.x, place.y, 160, 50);
        scene.Join(Pin("a", from.x, from.y), Pin("b", to.x, to.y));
        const Route route = scene.First();
        EXPECT_GT(LeastRadiusOf(route.path), 6) << route.path;
        EXPECT_FALSE(CrossesItself(route.points)) << route.path;
        EXPECT_EQ(route.outcome, Outcome::kClear) << route.path;
      }
    }
  }
}

TEST(Curves, HaveNoKinkOrLoopAmongShapes) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    for (const Route& route : Scatter(Style::kCurved, seed, 4, 20).Routes()) {
      EXPECT_GT(LeastRadiusOf(route.path), 4) << route.path;
      EXPECT_FALSE(CrossesItself(route.points)) << route.path;
    }
  }
}

TEST(Curves, KeepTheMarginWhereThereIsRoom) {
  TestScene scene(Style::kCurved);
  scene.Add("a", 320, 260, 120, 60);
  scene.Add("b", 100, 270, 140, 60);
  scene.Add("other", 50, 180, 80, 50);
  scene.Join(Pin("a", 1, 0.5), Pin("b", 0, 0.5));
  EXPECT_EQ(scene.First().outcome, Outcome::kClear);
}

TEST(Curves, TakeTheFacingSideRatherThanEndInAHook) {
  TestScene scene(Style::kCurved);
  scene.Add("a", 0, 0, 80, 40);
  scene.Add("b", 500, 45, 80, 40);
  scene.Join("a", "b");
  const Route route = scene.First();
  EXPECT_EQ(route.source_heading, Heading::kRight);
  EXPECT_EQ(route.target_heading, Heading::kLeft);
}

TEST(Spokes, RoundAHubDoNotCross) {
  for (const Style style : {Style::kPolyline, Style::kCurved}) {
    TestScene scene(style);
    scene.Add("hub", -100, -70, 200, 140);
    constexpr int kSpokes = 24;
    for (int i = 0; i < kSpokes; ++i) {
      const double angle = 2 * std::numbers::pi * (i + 0.5) / kSpokes;
      scene.Add(std::to_string(i), std::round(520 * std::cos(angle)) - 42,
                std::round(380 * std::sin(angle)) - 20, 84, 40);
      scene.Join("hub", std::to_string(i));
    }
    const std::vector<Route> routes = scene.Routes();
    for (size_t i = 0; i < routes.size(); ++i) {
      if (style == Style::kCurved) {
        EXPECT_GT(LeastRadiusOf(routes[i].path), 8) << routes[i].path;
      }
      for (size_t j = 0; j < i; ++j) {
        EXPECT_THAT(CrossingsOf(routes[i].points, routes[j].points), IsEmpty()) << i << " " << j;
      }
    }
  }
}

TEST(Waypoints, ArePassedWithoutALoop) {
  for (const Style style : {Style::kOctilinear, Style::kPolyline, Style::kCurved}) {
    for (const Point side : {Point{0, 0.5}, Point{1, 0.5}, Point{0.5, 0}, Point{0.25, 1}}) {
      for (const Point via : {Point{340, 150}, Point{450, 120}, Point{560, 170}, Point{540, 250},
                              Point{550, 250}, Point{580, 330}, Point{440, 300}, Point{330, 290}}) {
        TestScene scene(style);
        scene.Add("a", 0, 0, 100, 60);
        scene.Add("b", 400, 200, 100, 60);
        scene.Join({.shape = "a"}, Pin("b", side.x, side.y)).vias = {{via.x, via.y}};
        const Route route = scene.First();
        SCOPED_TRACE(testing::PrintToString(route.points));
        EXPECT_LT(DistanceTo(route.points, via), 0.25);
        EXPECT_FALSE(CrossesItself(route.points));
        if (style == Style::kCurved) {
          EXPECT_GT(LeastRadiusOf(route.path), 4);
        }
      }
    }
  }
}

}  // namespace
}  // namespace elbow::test
