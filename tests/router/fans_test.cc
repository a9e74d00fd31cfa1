// Routes from one port fan out in order.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "tests/router/style_helpers.h"
#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using ::testing::IsEmpty;

// A box at height `y`, joined from one pin to a column of five that is `gap` away.
TestScene Fan(Style style, double gap, double y, bool inward = false) {
  TestScene scene(style);
  scene.options.line_jumps = true;
  scene.Add("root", 0, y, 120, 50);
  for (int i = 0; i < 5; ++i) {
    scene.Add(std::to_string(i), 120 + gap, 80 * i, 120, 50);
    Connector& connector = scene.Join({.shape = "root", .anchor = Point{1, 0.5}},
                                      {.shape = std::to_string(i), .anchor = Point{0, 0.5}});
    if (inward) std::swap(connector.source, connector.target);
  }
  return scene;
}

void ExpectInOrder(std::vector<Route> routes, bool inward = false) {
  for (Route& route : routes) {
    EXPECT_THAT(route.jumps, IsEmpty()) << route.connector;
    if (inward) std::ranges::reverse(route.points);
  }
  for (size_t i = 0; i < routes.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      EXPECT_FALSE(ClosesUp(routes[i].points, routes[j].points)) << i << " and " << j;
    }
  }
}

class EveryStyleFan : public testing::TestWithParam<Style> {};
INSTANTIATE_TEST_SUITE_P(Styles, EveryStyleFan, testing::ValuesIn(kAvoidingStyles));

TEST_P(EveryStyleFan, NeitherCrossesNorClosesUpNorJumps) {
  for (const bool inward : {false, true}) {
    for (const double gap : {60, 75, 130, 260}) {
      for (const double y : {-55, 30, 163, 257}) {
        SCOPED_TRACE(testing::Message() << "gap " << gap << ", y " << y << ", inward " << inward);
        ExpectInOrder(Fan(GetParam(), gap, y, inward).Routes(), inward);
      }
    }
  }
}

TEST_P(EveryStyleFan, KeepsItsOrderRoundAnObstacle) {
  TestScene scene(GetParam());
  scene.options.line_jumps = true;
  scene.Add("root", 240, 0, 120, 60);
  scene.Add("obstacle", 240, 90, 120, 30);
  for (int i = 0; i < 4; ++i) {
    scene.Add(std::to_string(i), 30 + 140 * i, 180, 120, 60);
    scene.Join({.shape = "root", .anchor = Point{0.5, 1}},
               {.shape = std::to_string(i), .anchor = Point{0.5, 0}});
  }
  ExpectInOrder(scene.Routes());
}

TEST(SharedTrunks, GiveEachSideOnePortInEveryStyle) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear, Style::kPolyline,
                            Style::kCurved, Style::kStraight}) {
    TestScene scene(style);
    scene.options.share_trunks = true;
    scene.Add("root", 220, 0, 100, 60);
    for (int i = 0; i < 8; ++i) {
      scene.Add(std::to_string(i), 150 * (i % 4), i < 4 ? 170 : -170, 100, 60);
      scene.Join("root", std::to_string(i));
    }
    const std::vector<Route> routes = scene.Routes();
    for (size_t i = 0; i < routes.size(); ++i) {
      EXPECT_LT(Apart(routes[i].points.front(), {270, i < 4 ? 60.0 : 0.0}), 0.01)
          << "route " << i << ", style " << static_cast<int>(style);
    }
  }
}

TEST_P(EveryStyleFan, DoesNotLeapInADrag) {
  std::vector<Route> before;
  for (double y = -60; y < 160; y += 4) {
    const std::vector<Route> routes = Fan(GetParam(), 130, y).Routes();
    for (size_t i = 0; i < before.size(); ++i) {
      for (const Point p : routes[i].points) {
        EXPECT_LT(DistanceTo(before[i].points, p), 25) << "route " << i << " at " << y;
      }
    }
    before = routes;
  }
}

}  // namespace
}  // namespace elbow::test
