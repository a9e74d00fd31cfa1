// What makes each style itself.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::SizeIs;

constexpr unsigned kSeeds = 12;

bool Owns(const Connector& connector, const Shape& shape) {
  return connector.source.shape == shape.id || connector.target.shape == shape.id;
}

// From a connector's line to the nearest shape that is not its own.
double LeastClearance(const TestScene& scene, size_t connector, const Polyline& line) {
  double least = INFINITY;
  for (const Shape& shape : scene.shapes) {
    if (!Owns(scene.connectors[connector], shape)) least = std::min(least, Clearance(line, shape));
  }
  return least;
}

TestScene Offset(Style style, Outline outline = Outline::kRectangle) {
  TestScene scene(style);
  scene.Add("a", 0, 0, 80, 80, outline);
  scene.Add("b", 320, 160, 80, 80, outline);
  return scene;
}

class EveryStyle : public testing::TestWithParam<Style> {};
INSTANTIATE_TEST_SUITE_P(Styles, EveryStyle, testing::ValuesIn(kAvoidingStyles));

TEST_P(EveryStyle, JoinsFacingShapesByOneLine) {
  TestScene scene(GetParam());
  scene.Add("a", 0, 0);
  scene.Add("b", 200, 0);
  scene.Join("a", "b");
  EXPECT_THAT(scene.First().points, ElementsAre(Point{80, 20}, Point{200, 20}));
}

TEST_P(EveryStyle, StaysOutOfShapesAndTellsWhenItIsTight) {
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    const TestScene scene = Scatter(GetParam(), seed, 4, 16);
    const std::vector<Route> routes = scene.Routes();
    for (size_t i = 0; i < routes.size(); ++i) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", connector " << i);
      const double clearance = LeastClearance(scene, i, routes[i].points);
      EXPECT_GT(clearance, 0.5);
      if (clearance < 11.7) {
        EXPECT_EQ(routes[i].outcome, Outcome::kTight);
      }
      if (clearance > 11.99) {
        EXPECT_EQ(routes[i].outcome, Outcome::kClear);
      }
    }
  }
}

TEST_P(EveryStyle, VisitsWaypointsWithoutDoublingBack) {
  TestScene scene = Offset(GetParam());
  scene.Join("a", "b").vias = {{150, -90}, {230, 300}};
  const Polyline line = scene.First().points;
  EXPECT_LT(DistanceTo(line, {150, -90}), 0.25);
  EXPECT_LT(DistanceTo(line, {230, 300}), 0.25);
  for (const double turn : TurnsOf(line)) EXPECT_LT(std::abs(turn), 170);
}

TEST_P(EveryStyle, LeavesAlongItsHeadings) {
  TestScene scene = Offset(GetParam());
  scene.Join(Side("a", Heading::kLeft), Side("b", Heading::kDown));
  const Route route = scene.First();
  EXPECT_EQ(route.source_heading, Heading::kLeft);
  EXPECT_EQ(route.target_heading, Heading::kDown);
  EXPECT_EQ(route.points.front().x, 0);
  EXPECT_EQ(route.points.back().y, 240);
}

TEST_P(EveryStyle, StaysInsideTheContainerOfBothEnds) {
  TestScene scene(GetParam());
  scene.Add("parent", 0, 0, 500, 300);
  scene.Add("a", 30, 20);
  scene.Add("b", 390, 20);
  // The short way is over the top, outside.
  scene.Add("wall", 230, -2, 40, 230);
  scene.Join("a", "b");
  const Route route = scene.First();
  EXPECT_EQ(route.outcome, Outcome::kClear);
  for (const Point p : route.points) EXPECT_TRUE(p.y > 0 && p.y < 300) << p.y;
}

TEST_P(EveryStyle, CrossesTheWallOfItsContainerOnceAndAvoidsOthers) {
  TestScene scene(GetParam());
  scene.Add("parent", 0, 0, 200, 200);
  scene.Add("a", 40, 60);
  const Shape& foreign = scene.Add("foreign", 280, 20, 160, 200);
  scene.Add("child", 300, 30, 40, 20);
  scene.Add("b", 520, 140);
  scene.Join("a", "b");
  const Polyline line = scene.First().points;
  EXPECT_THAT(CrossingsOf(line, {{0, 0}, {200, 0}, {200, 200}, {0, 200}, {0, 0}}), SizeIs(1));
  EXPECT_GT(Clearance(line, foreign), 11.7);
}

TEST_P(EveryStyle, ReportsAnEnclosedTargetAsBlocked) {
  TestScene scene(GetParam());
  scene.Add("north", 200, 0, 200, 20);
  scene.Add("south", 200, 180, 200, 20);
  scene.Add("west", 200, 20, 20, 160);
  scene.Add("east", 380, 20, 20, 160);
  scene.Join(Free(0, 60), Free(300, 100));
  const Route route = scene.First();
  EXPECT_EQ(route.outcome, Outcome::kBlocked);
  EXPECT_THAT(route.problem, testing::HasSubstr("shape"));
}

TEST_P(EveryStyle, KeepsParallelConnectorsApart) {
  for (const Outline outline : {Outline::kRectangle, Outline::kEllipse}) {
    TestScene scene = Offset(GetParam(), outline);
    scene.Join("a", "b");
    scene.Join("b", "a");
    const std::vector<Route> routes = scene.Routes();
    EXPECT_THAT(CrossingsOf(routes[0].points, routes[1].points), SizeIs(0));
    EXPECT_GT(DistanceBetween(routes[0].points, routes[1].points), 7.5);
  }
}

TEST_P(EveryStyle, DrawsAVisibleSelfLoop) {
  TestScene scene(GetParam());
  const Shape& shape = scene.Add("a", 0, 0);
  scene.Join("a", "a");
  const Route route = scene.First();
  EXPECT_EQ(route.outcome, Outcome::kClear);
  EXPECT_GT(Apart(route.points.front(), route.points.back()), 4);
  EXPECT_TRUE(
      std::ranges::any_of(route.points, [&](Point p) { return Clearance({p}, shape) > 10; }));
}

TEST_P(EveryStyle, GivesOnePointTwiceForEndsPinnedTogether) {
  TestScene scene(GetParam());
  scene.Join(Free(5, 7), Free(5, 7));
  EXPECT_THAT(scene.First().points, ElementsAre(Point{5, 7}, Point{5, 7}));
}

TEST_P(EveryStyle, RunsStraightUnderItsHeads) {
  for (const Heading heading : {Heading::kLeft, Heading::kUp, Heading::kRight}) {
    TestScene scene = Offset(GetParam());
    Connector& connector = scene.Join(Side("a", Heading::kRight), Side("b", heading));
    connector.source.head_size = 25;
    connector.target.head_size = 40;
    const Polyline line = scene.First().points;
    EXPECT_GE(Apart(line[0], line[1]), 25 - 0.01);
    EXPECT_GE(Apart(line.back(), line[line.size() - 2]), 40 - 0.01);
  }
}

TEST(Styles, MixInOneScene) {
  TestScene scene = Offset(Style::kPolyline);
  scene.Join("a", "b");
  scene.Join("a", "b").style = Style::kOrthogonal;
  const std::vector<Route> routes = scene.Routes();
  EXPECT_GT(SlantedLength(routes[0].points), 0);
  EXPECT_EQ(SlantedLength(routes[1].points), 0);
  EXPECT_THAT(CrossingsOf(routes[0].points, routes[1].points), SizeIs(0));
}

TEST(Octilinear, TurnsAStepIntoOneCentredSlope) {
  TestScene scene = Offset(Style::kOctilinear);
  scene.Join(Side("a", Heading::kRight), Side("b", Heading::kLeft));
  EXPECT_THAT(scene.First().points,
              ElementsAre(Point{80, 40}, Point{120, 40}, Point{280, 200}, Point{320, 200}));
}

TEST(Octilinear, JoinsFreePointsAndRoundStatesByOneDiagonal) {
  TestScene scene(Style::kOctilinear);
  scene.Add("a", 0, 0, 60, 60, Outline::kEllipse);
  scene.Add("b", 150, 156, 60, 60, Outline::kEllipse);
  scene.Join("a", "b");
  scene.Join(Free(500, 0), Free(600, 100));
  for (const Route& route : scene.Routes()) {
    ASSERT_THAT(route.points, SizeIs(2));
    const auto [from, to] = std::pair(route.points[0], route.points[1]);
    EXPECT_NEAR(to.x - from.x, to.y - from.y, 1e-6);
  }
}

TEST(Octilinear, HasEightDirectionsAndNoStaircaseOrWobble) {
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    const std::vector<Route> routes = Scatter(Style::kOctilinear, seed, 4, 16).Routes();
    const std::vector<Route> square = Scatter(Style::kOrthogonal, seed, 4, 16).Routes();
    for (size_t i = 0; i < routes.size(); ++i) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", connector " << i);
      const Polyline& line = routes[i].points;
      double turning = 0;
      for (const double turn : TurnsOf(line)) {
        EXPECT_THAT(std::abs(turn), testing::AnyOf(DoubleNear(45, 1e-6), DoubleNear(90, 1e-6)));
        turning += std::abs(turn);
      }
      EXPECT_LE(turning, 90.0 * static_cast<double>(TurnsOf(square[i].points).size()) + 1e-6);
      EXPECT_LE(LengthOf(line), LengthOf(square[i].points) + 1e-6);
      for (size_t j = 1; j < line.size(); ++j) {
        const Polyline segment = {line[j - 1], line[j]};
        if (SlantedLength(segment) > 0) {
          EXPECT_GE(LengthOf(segment), 4);
        }
      }
    }
  }
}

TEST(Octilinear, CrossesTheWallOfAContainerSquarely) {
  for (int y = 60; y < 500; y += 35) {
    TestScene scene(Style::kOctilinear);
    scene.Add("parent", 0, 0, 300, 300);
    scene.Add("a", 60, 30);
    scene.Add("b", 420, y);
    scene.Join("a", "b");
    const Polyline line = scene.First().points;
    for (size_t i = 1; i < line.size(); ++i) {
      const Polyline segment = {line[i - 1], line[i]};
      if (SlantedLength(segment) == 0) continue;
      EXPECT_THAT(CrossingsOf(segment, {{300, 0}, {300, 300}, {0, 300}}), SizeIs(0)) << y;
    }
  }
}

TEST(Octilinear, KeepsPinnedSegments) {
  TestScene scene = Offset(Style::kOctilinear);
  scene.Join(Side("a", Heading::kRight), Side("b", Heading::kLeft)).vias = {{.x = 190}};
  const Polyline line = scene.First().points;
  EXPECT_EQ(std::ranges::count(line, 190, &Point::x), 2);
  EXPECT_GT(SlantedLength(line), 0);
}

TEST(Octilinear, DrawsTransitionsThereAndBackSymmetrically) {
  TestScene scene = Offset(Style::kOctilinear);
  scene.Join(Side("a", Heading::kRight), Side("b", Heading::kLeft));
  scene.Join(Side("b", Heading::kLeft), Side("a", Heading::kRight));
  const std::vector<Route> routes = scene.Routes();
  ASSERT_THAT(routes[0].points, SizeIs(4));
  ASSERT_THAT(routes[1].points, SizeIs(4));
  for (size_t i = 0; i < 4; ++i) {
    const Point turned = {400 - routes[1].points[i].x, 240 - routes[1].points[i].y};
    EXPECT_LT(Apart(routes[0].points[i], turned), 1e-6) << i;
  }
  EXPECT_GE(DistanceBetween(routes[0].points, routes[1].points), 8 - 1e-6);
}

TEST(Polyline, AimsAtTheCentresWhereTheWayIsClear) {
  TestScene scene = Offset(Style::kPolyline);
  scene.Join("a", "b");
  const Polyline line = scene.First().points;
  ASSERT_THAT(line, SizeIs(2));
  EXPECT_LT(Apart(line[0], {80, 60}), 1e-6);
  EXPECT_LT(Apart(line[1], {320, 180}), 1e-6);
}

TEST(Polyline, KeepsWideHeadsApart) {
  TestScene scene(Style::kPolyline);
  scene.Add("goal", 0, 0, 120, 120);
  for (int i = 0; i < 3; ++i) {
    scene.Add(std::to_string(i), 600, 200 + 70 * i);
    scene.Join(std::to_string(i), "goal").target.head_size = 24;
  }
  const std::vector<Route> routes = scene.Routes();
  for (size_t i = 0; i < routes.size(); ++i) {
    EXPECT_GE(Apart(routes[i].points.back(), routes[(i + 1) % 3].points.back()), 24 - 0.01);
    EXPECT_THAT(CrossingsOf(routes[i].points, routes[(i + 1) % 3].points), testing::IsEmpty());
  }
}

TEST(Polyline, BendsAtTheMarginOfTheNearerCorners) {
  TestScene scene(Style::kPolyline);
  scene.Add("wall", 200, -60, 200, 200);
  scene.Join(Free(0, 0), Free(600, 0));
  const Polyline line = scene.First().points;
  ASSERT_THAT(line, SizeIs(4));
  EXPECT_LT(Apart(line[1], {188, -72}), 1e-6);
  EXPECT_LT(Apart(line[2], {412, -72}), 1e-6);
}

// The shortest way between two points that keeps the margin, over every pair of padded corners.
double ShortestByBruteForce(const TestScene& scene, Point from, Point to) {
  Polyline nodes = {from, to};
  std::vector<Shape> padded;
  for (const Shape& s : scene.shapes) {
    padded.push_back({"", s.x - 11.999, s.y - 11.999, s.width + 23.998, s.height + 23.998});
    for (const double x : {s.x - 12, s.x + s.width + 12}) {
      for (const double y : {s.y - 12, s.y + s.height + 12}) nodes.push_back({x, y});
    }
  }
  std::vector<double> distances(nodes.size(), INFINITY);
  distances[0] = 0;
  for (std::deque<size_t> queue = {0}; !queue.empty(); queue.pop_front()) {
    const size_t i = queue.front();
    for (size_t j = 0; j < nodes.size(); ++j) {
      const Polyline edge = {nodes[i], nodes[j]};
      const double distance = distances[i] + LengthOf(edge);
      const auto blocks = [&](const Shape& shape) { return Clearance(edge, shape) == 0; };
      if (distance >= distances[j] - 1e-9 || std::ranges::any_of(padded, blocks)) continue;
      distances[j] = distance;
      queue.push_back(j);
    }
  }
  return distances[1];
}

TEST(Polyline, IsAsShortAsBruteForceFindsWhenBendsAreFree) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    TestScene scene = Scatter(Style::kPolyline, seed, 3, 0);
    scene.options.costs.bend = 0;
    scene.options.costs.tight = 1000;
    scene.options.stub = 0;
    const Point from = {-30, 7.0 * seed};
    const Point to = {680, 500 - 5.0 * seed};
    scene.Join(Free(from.x, from.y), Free(to.x, to.y));
    EXPECT_NEAR(LengthOf(scene.First().points), ShortestByBruteForce(scene, from, to), 0.1) << seed;
  }
}

TEST(Polyline, HasNoBendThatItCouldDrop) {
  int bends = 0;
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    TestScene scene = Scatter(Style::kPolyline, seed, 4, 16);
    scene.options.independent = true;
    for (const Route& route : scene.Routes()) {
      for (size_t i = 1; i + 1 < route.points.size(); ++i, ++bends) {
        const Polyline shortcut = {route.points[i - 1], route.points[i + 1]};
        const auto in_the_way = [&](const Shape& shape) {
          const bool is_end =
              std::ranges::any_of(shortcut, [&](Point p) { return Clearance({p}, shape) < 0.01; });
          return !is_end && Clearance(shortcut, shape) < 17;
        };
        EXPECT_TRUE(std::ranges::any_of(scene.shapes, in_the_way))
            << "seed " << seed << ", " << route.connector << ", bend " << i;
      }
    }
  }
  EXPECT_GT(bends, 20);
}

TEST(Curved, IsSmoothAndClearAndFlattenedFaithfully) {
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    TestScene scene = Scatter(Style::kCurved, seed, 4, 12);
    scene.options.smoothness = (seed % 3) / 2.0;
    const std::vector<Route> routes = scene.Routes();
    for (size_t i = 0; i < routes.size(); ++i) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ": " << routes[i].path);
      const std::vector<Piece> pieces = ParsePath(routes[i].path);
      for (size_t j = 1; j < pieces.size(); ++j) {
        EXPECT_NEAR(TurnsOf({pieces[j - 1][2], pieces[j][0], pieces[j][1]})[0], 0, 0.5);
      }
      const Polyline curve = Trace(pieces);
      EXPECT_GT(LeastClearance(scene, i, curve), 0.5);
      double stray = 0;
      for (const Point p : curve) stray = std::max(stray, DistanceTo(routes[i].points, p));
      EXPECT_LE(stray, 0.25);
      EXPECT_LT(Apart(curve.back(), routes[i].points.back()), 0.001);
    }
  }
}

TEST(Curved, LeavesSquarelyAndSweepsThroughOneS) {
  TestScene scene = Offset(Style::kCurved);
  scene.Join(Side("a", Heading::kRight), Side("b", Heading::kLeft));
  const Route route = scene.First();
  const std::vector<Piece> pieces = ParsePath(route.path);
  ASSERT_THAT(pieces, SizeIs(3));
  EXPECT_EQ(pieces[0][3], (Point{96, 40}));
  EXPECT_EQ(pieces[2][0], (Point{304, 200}));
  EXPECT_TRUE(std::ranges::is_sorted(route.points, {}, &Point::x));
  EXPECT_TRUE(std::ranges::is_sorted(route.points, {}, &Point::y));
}

TEST(Curved, IsStraightWhereNothingBendsIt) {
  TestScene scene(Style::kCurved);
  scene.Join(Free(0, 0), Free(300, -125.5));
  EXPECT_EQ(scene.First().path, "M0 0L300 -125.5");
}

TEST(Straight, RunsFromOutlineToOutlineThroughAnything) {
  TestScene scene(Style::kStraight);
  scene.Add("a", -50, -50, 100, 100, Outline::kEllipse);
  scene.Add("b", 330, 230, 140, 140, Outline::kDiamond);
  scene.Add("between", 160, 130);
  scene.Join("a", "b");
  const Route route = scene.First();
  ASSERT_THAT(route.points, SizeIs(2));
  EXPECT_LT(Apart(route.points[0], {40, 30}), 1e-6);
  EXPECT_LT(Apart(route.points[1], {360, 270}), 1e-6);
  EXPECT_EQ(route.outcome, Outcome::kBlocked);
  EXPECT_THAT(route.problem, testing::HasSubstr("between"));
}

TEST(Straight, AimsEachEndAtItsWaypoint) {
  TestScene scene = Offset(Style::kStraight);
  scene.Join("a", "b").vias = {{360, 40}};
  EXPECT_THAT(scene.First().points, ElementsAre(Point{80, 40}, Point{360, 40}, Point{360, 160}));
}

TEST(Straight, SpreadsParallelConnectorsAboutTheCentreLine) {
  TestScene scene(Style::kStraight);
  scene.Add("a", 0, 0);
  scene.Add("b", 200, 0);
  scene.Join("a", "b");
  scene.Join("b", "a");
  scene.Join("a", "b");
  const std::vector<Route> routes = scene.Routes();
  EXPECT_THAT(routes[0].points, ElementsAre(Point{80, 12}, Point{200, 12}));
  EXPECT_THAT(routes[1].points, ElementsAre(Point{200, 20}, Point{80, 20}));
  EXPECT_THAT(routes[2].points, ElementsAre(Point{80, 28}, Point{200, 28}));
}

TEST(Straight, PartsSiblingsByTheirHeads) {
  TestScene scene(Style::kStraight);
  scene.Add("a", 0, 0, 80, 100);
  scene.Add("b", 200, 0, 80, 100);
  scene.Join("a", "b").target.head_size = 20;
  scene.Join("a", "b").target.head_size = 30;
  const std::vector<Route> routes = scene.Routes();
  EXPECT_DOUBLE_EQ(DistanceBetween(routes[0].points, routes[1].points), 25);
}

TEST(Straight, NestsSelfLoops) {
  TestScene scene(Style::kStraight);
  scene.Add("a", 0, 0, 80, 80);
  scene.Join("a", "a");
  scene.Join("a", "a");
  const std::vector<Route> routes = scene.Routes();
  EXPECT_EQ(routes[0].outcome, Outcome::kClear);
  EXPECT_GT(LengthOf(routes[0].points), 32);
  EXPECT_NEAR(DistanceBetween(routes[0].points, routes[1].points), 8, 1e-6);
}

TEST(Straight, RunsFromTheNearestWallToAChild) {
  TestScene scene(Style::kStraight);
  scene.Add("parent", 0, 0, 400, 300);
  scene.Add("child", 50, 130);
  scene.Join("parent", "child");
  EXPECT_THAT(scene.First().points, ElementsAre(Point{0, 150}, Point{50, 150}));
}

TEST(Straight, JoinsOverlappingShapesAcrossTheirNotch) {
  TestScene scene(Style::kStraight);
  scene.Add("a", 0, 0, 100, 100);
  scene.Add("b", 60, 60, 100, 100);
  scene.Join("a", "b");
  const Route route = scene.First();
  ASSERT_THAT(route.points, SizeIs(2));
  EXPECT_EQ(route.outcome, Outcome::kClear);
  EXPECT_GT(LengthOf(route.points), 16);
}

}  // namespace
}  // namespace elbow::test
