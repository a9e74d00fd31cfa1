// Each option and each cost changes the routes as the API says.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using ::testing::ElementsAre;
using ::testing::SizeIs;

// Two points with shape 0 between them, whose top is the nearer way round.
TestScene Wall(Style style) {
  TestScene scene(style);
  scene.Add("wall", 280, -150, 40, 400);
  scene.Join(Free(0, 0), Free(600, 0));
  return scene;
}

TestScene Step(Style style) {
  TestScene scene(style);
  scene.Add("a", 0, 0);
  scene.Add("b", 323, 100);
  scene.Join(Side("a", Heading::kRight), Side("b", Heading::kLeft));
  return scene;
}

double SharpestTurn(const Route& route) {
  double sharpest = 0;
  for (const Piece& piece : ParsePath(route.path)) {
    const Polyline line = Trace({piece});
    const std::vector<double> turns = TurnsOf(line);
    for (size_t i = 0; i < turns.size(); ++i) {
      sharpest = std::max(sharpest, std::abs(turns[i]) / Apart(line[i], line[i + 2]));
    }
  }
  return sharpest;
}

class EveryStyleOption : public testing::TestWithParam<Style> {};
INSTANTIATE_TEST_SUITE_P(Styles, EveryStyleOption, testing::ValuesIn(kAvoidingStyles));

TEST_P(EveryStyleOption, MarginIsKeptAndAShapeOverridesIt) {
  TestScene scene = Wall(GetParam());
  const auto clearance = [&] { return Clearance(scene.First().points, scene.shapes[0]); };
  EXPECT_THAT(clearance(), testing::AllOf(testing::Gt(11.7), testing::Lt(29)));
  scene.options.margin = 30;
  EXPECT_THAT(clearance(), testing::AllOf(testing::Gt(29.7), testing::Lt(69)));
  scene.shapes[0].margin = 70;
  EXPECT_GT(clearance(), 69.7);
}

TEST_P(EveryStyleOption, SpacingPartsRoutesRoundOneShape) {
  for (const double spacing : {8, 20}) {
    TestScene scene = Wall(GetParam());
    scene.shapes[0].height = 900;
    scene.Join(Free(-60, -30), Free(660, -30));
    scene.options.spacing = spacing;
    const std::vector<Route> routes = scene.Routes();
    // Curves are parted at their knots, and may come closer between them.
    const double share = GetParam() == Style::kCurved ? 0.7 : 0.99;
    EXPECT_GT(DistanceBetween(routes[0].points, routes[1].points), share * spacing);
    EXPECT_THAT(CrossingsOf(routes[0].points, routes[1].points), SizeIs(0));
  }
}

TEST_P(EveryStyleOption, StubIsTheLeastFirstRun) {
  for (const double stub : {16, 50}) {
    TestScene scene(GetParam());
    scene.Join(Free(0, 0, {Heading::kLeft}), Free(300, 200));
    scene.options.stub = stub;
    const Polyline line = scene.First().points;
    // A curve needs half of it to turn back in.
    EXPECT_NEAR(Apart(line[0], line[1]), GetParam() == Style::kCurved ? stub / 2 : stub, 0.01);
  }
}

TEST_P(EveryStyleOption, IndependentRoutesIgnoreEachOther) {
  TestScene scene = Wall(GetParam());
  scene.options.independent = true;
  const Polyline alone = scene.First().points;
  scene.Join(Free(-60, -30), Free(660, -30));
  const std::vector<Route> routes = scene.Routes();
  EXPECT_EQ(routes[0].points, alone);
  EXPECT_LT(DistanceBetween(routes[0].points, routes[1].points), 4);
}

TEST(Costs, BendBuysADetourWithFewerBends) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear, Style::kPolyline}) {
    TestScene scene(style);
    scene.Add("first", 150, -110, 40, 120);
    scene.Add("second", 300, -10, 40, 120);
    scene.Add("third", 450, -110, 40, 120);
    scene.Join(Free(0, 0), Free(640, 0));
    scene.options.costs.bend = 0;
    const Polyline slalom = scene.First().points;
    scene.options.costs.bend = 1000;
    const Polyline detour = scene.First().points;
    EXPECT_LT(detour.size(), slalom.size());
    EXPECT_GT(LengthOf(detour), LengthOf(slalom));
  }
}

TEST_P(EveryStyleOption, CrossingCostBuysADetour) {
  TestScene scene(GetParam());
  scene.Add("top", 280, -90, 40, 30);
  scene.Add("bottom", 280, 200, 40, 30);
  scene.Join("top", "bottom");
  scene.Join(Free(0, 0), Free(600, 0));
  const auto crossings = [&](double cost) {
    scene.options.costs.crossing = cost;
    const std::vector<Route> routes = scene.Routes();
    return CrossingsOf(routes[0].points, routes[1].points).size();
  };
  EXPECT_EQ(crossings(0), 1);
  EXPECT_EQ(crossings(1000), 0);
}

TEST_P(EveryStyleOption, ShapeCostCutsThroughAtAPrice) {
  TestScene scene = Wall(GetParam());
  scene.options.costs.shape = 100;
  EXPECT_EQ(scene.First().outcome, Outcome::kClear);
  scene.options.costs.shape = 0.1;
  scene.shapes[0].y = -400;
  scene.shapes[0].height = 800;
  scene.connectors[0].target = Free(600, 90);
  const Route route = scene.First();
  EXPECT_EQ(route.outcome, Outcome::kBlocked);
  EXPECT_THAT(route.problem, testing::HasSubstr("wall"));
  EXPECT_LE(LengthOf(route.points), 690);
}

TEST_P(EveryStyleOption, TightCostDecidesBetweenANarrowGapAndADetour) {
  TestScene scene(GetParam());
  scene.Add("upper", 250, -155, 100, 150);
  scene.Add("lower", 250, 5, 100, 200);
  scene.Join(Free(0, 0), Free(600, 0));
  scene.options.costs.tight = 0.1;
  EXPECT_EQ(scene.First().outcome, Outcome::kTight);
  scene.options.costs.tight = 50;
  EXPECT_EQ(scene.First().outcome, Outcome::kClear);
}

TEST_P(EveryStyleOption, ProximityKeepsAwayAsFarAsItsRange) {
  TestScene scene(GetParam());
  const Shape& block = scene.Add("block", 200, -60, 400, 400);
  scene.Join(Free(0, 0), Free(800, 0));
  EXPECT_LE(Clearance(scene.First().points, block), 20);
  scene.options.costs.proximity = 5;
  EXPECT_THAT(Clearance(scene.First().points, block),
              testing::AllOf(testing::Gt(32), testing::Lt(72)));
  scene.options.costs.proximity_range = 90;
  EXPECT_GT(Clearance(scene.First().points, block), 72);
}

TEST(Options, AtTheirExtremesStillGiveFiniteRoutesOfBoundedSize) {
  for (const double value : {0.0, 1e6}) {
    for (const double far : {400.0, 9e8}) {
      TestScene scene;
      scene.options = {
          .margin = value,
          .spacing = value,
          .stub = value,
          .grid = value,
          .corner_radius = value,
          .smoothness = value > 0 ? 1.0 : 0.0,
          .costs = {.bend = value, .crossing = value, .proximity = value, .proximity_range = value},
          .line_jumps = true};
      scene.Add("dot", 0, 0, 0, 0);
      scene.Add("sliver", 100, 50, 300, 1e-3, Outline::kEllipse).rotation = 30;
      scene.Add("far", far, far / 3, 80, 40, Outline::kDiamond);
      for (const Style style :
           {Style::kOctilinear, Style::kPolyline, Style::kCurved, Style::kStraight}) {
        for (const char* target : {"dot", "sliver", "far"}) {
          Connector& connector = scene.Join("dot", target);
          connector.style = style;
          connector.labels = {{value, value}};
        }
      }
      for (const Route& route : scene.Routes()) {
        EXPECT_THAT(route.points, SizeIs(testing::AllOf(testing::Ge(2), testing::Lt(2000))));
        EXPECT_TRUE(std::isfinite(LengthOf(route.points) + Apart(route.labels.at(0), {})));
      }
    }
  }
}

TEST(Costs, ProximityDrawsARouteToTheMiddleBetweenShapes) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear}) {
    TestScene scene(style);
    const Shape& upper = scene.Add("upper", 100, -1015, 600, 1000);
    const Shape& lower = scene.Add("lower", 100, 55, 600, 1000);
    scene.Join(Free(0, 0), Free(800, 0));
    EXPECT_THAT(scene.First().points, SizeIs(2));
    scene.options.costs.proximity = 5;
    const Polyline line = scene.First().points;
    EXPECT_NEAR(Clearance(line, upper), 35, 5);
    EXPECT_NEAR(Clearance(line, lower), 35, 5);
  }
}

TEST(Costs, OverlapMovesARouteOffOneThatCannotMove) {
  TestScene scene;
  scene.Join(Free(0, 0), Free(600, 0));
  const Polyline drawn = {{100, 0}, {500, 0}};
  scene.Join(Endpoint{}, Endpoint{}).fixed_route = drawn;
  EXPECT_GT(DistanceBetween(scene.First().points, drawn), 4);
  scene.options.costs.overlap = 0;
  EXPECT_THAT(scene.First().points, SizeIs(2));
}

TEST(Costs, DiagonalPricesSlopesOut) {
  TestScene scene = Step(Style::kOctilinear);
  EXPECT_NEAR(SlantedLength(scene.First().points), 100 * std::sqrt(2), 1e-6);
  scene.options.costs.diagonal = 1.5;
  EXPECT_EQ(scene.First().points, Step(Style::kOrthogonal).First().points);
}

TEST(Grid, HoldsTheBends) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear}) {
    TestScene scene = Step(style);
    const auto on_grid = [&] {
      const Polyline line = scene.First().points;
      return line.size() == 4 && std::all_of(line.begin() + 1, line.end() - 1, [](Point p) {
               return std::remainder(p.x, 20) == 0 && std::remainder(p.y, 20) == 0;
             });
    };
    EXPECT_FALSE(on_grid());
    scene.options.grid = 20;
    EXPECT_TRUE(on_grid()) << testing::PrintToString(scene.First().points);
  }
}

TEST(Grid, HoldsTheBendsAmongShapesThatAreOffIt) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear, Style::kPolyline}) {
    int bends = 0;
    int off_grid = 0;
    for (unsigned seed = 0; seed < 20; ++seed) {
      TestScene scene = Scatter(style, seed, 3, 0);
      scene.options.grid = 5;
      scene.Join(Free(-40, 5.0 * seed + 40), Free(700, 480 - 5.0 * seed));
      const Polyline line = scene.First().points;
      for (size_t i = 1; i + 1 < line.size(); ++i, ++bends) {
        off_grid += Apart({std::remainder(line[i].x, 5), std::remainder(line[i].y, 5)}, {}) > 1e-6;
      }
    }
    EXPECT_GT(bends, 20);
    EXPECT_EQ(off_grid, 0) << static_cast<int>(style);
  }
}

TEST(Smoothness, WidensTheTurns) {
  TestScene scene = Step(Style::kCurved);
  scene.options.smoothness = 0;
  const Route tight = scene.First();
  scene.options.smoothness = 0.6;
  const Route usual = scene.First();
  scene.options.smoothness = 1;
  EXPECT_GT(SharpestTurn(tight), 2 * SharpestTurn(usual));
  EXPECT_LT(LengthOf(tight.points), LengthOf(usual.points));
  EXPECT_LT(LengthOf(usual.points), LengthOf(scene.First().points));
}

TEST(CornerRadius, DrawsArcsAndLeavesThePoints) {
  TestScene scene = Step(Style::kOrthogonal);
  const Route square = scene.First();
  EXPECT_EQ(square.path, "");
  scene.options.corner_radius = 20;
  const Route route = scene.First();
  EXPECT_EQ(route.points, square.points);
  const std::vector<Piece> pieces = ParsePath(route.path);
  ASSERT_THAT(pieces, SizeIs(5));
  const Point centre = {square.points[1].x - 20, square.points[1].y + 20};
  for (const Point p : Trace({pieces[1]})) EXPECT_NEAR(Apart(p, centre), 20, 0.02);
}

TEST(CornerRadius, ShrinksOnShortSegments) {
  TestScene scene;
  scene.options.corner_radius = 50;
  scene.Join(Free(0, 0, {Heading::kRight}), Free(200, 10, {Heading::kLeft}));
  const std::vector<Piece> pieces = ParsePath(scene.First().path);
  ASSERT_THAT(pieces, SizeIs(4));
  EXPECT_THAT((Polyline{pieces[1][0], pieces[1][3], pieces[2][3]}),
              ElementsAre(Point{95, 0}, Point{100, 5}, Point{105, 10}));
}

TEST(CornerRadius, NeverCutsIntoAShape) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear, Style::kPolyline}) {
    TestScene scene(style);
    const Shape& block = scene.Add("block", 200, -300, 400, 900);
    scene.options.corner_radius = 500;
    scene.Join(Free(100, 0), Free(700, 0));
    const Route route = scene.First();
    EXPECT_THAT(route.path, testing::HasSubstr("C"));
    EXPECT_GT(Clearance(Trace(ParsePath(route.path)), block), 0.2);
  }
}

}  // namespace
}  // namespace elbow::test
