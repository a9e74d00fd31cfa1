// Each option and each cost changes the routes as the API says.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/router/sketch.h"

namespace elbow::sketch {
namespace {

using ::testing::ElementsAre;
using ::testing::SizeIs;

// Two points with shape 0 between them, whose top is the nearer way round.
Sketch Wall(Style style) {
  Sketch sketch(style);
  sketch.Add("wall", 280, -150, 40, 400);
  sketch.Join(Free(0, 0), Free(600, 0));
  return sketch;
}

Sketch Step(Style style) {
  Sketch sketch(style);
  sketch.Add("a", 0, 0);
  sketch.Add("b", 323, 100);
  sketch.Join(Side("a", Heading::kRight), Side("b", Heading::kLeft));
  return sketch;
}

double SharpestTurn(const Route& route) {
  double sharpest = 0;
  for (const Piece& piece : ParsePath(route.path)) {
    const Line line = Trace({piece});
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
  Sketch sketch = Wall(GetParam());
  const auto clearance = [&] { return Clearance(sketch.First().points, sketch.shapes[0]); };
  EXPECT_THAT(clearance(), testing::AllOf(testing::Gt(11.7), testing::Lt(29)));
  sketch.options.margin = 30;
  EXPECT_THAT(clearance(), testing::AllOf(testing::Gt(29.7), testing::Lt(69)));
  sketch.shapes[0].margin = 70;
  EXPECT_GT(clearance(), 69.7);
}

TEST_P(EveryStyleOption, SpacingPartsRoutesRoundOneShape) {
  for (const double spacing : {8, 20}) {
    Sketch sketch = Wall(GetParam());
    sketch.shapes[0].height = 900;
    sketch.Join(Free(-60, -30), Free(660, -30));
    sketch.options.spacing = spacing;
    const std::vector<Route> routes = sketch.Routes();
    // Curves are parted at their knots, and may come closer between them.
    const double share = GetParam() == Style::kCurved ? 0.7 : 0.99;
    EXPECT_GT(DistanceBetween(routes[0].points, routes[1].points), share * spacing);
    EXPECT_THAT(CrossingsOf(routes[0].points, routes[1].points), SizeIs(0));
  }
}

TEST_P(EveryStyleOption, StubIsTheLeastFirstRun) {
  for (const double stub : {16, 50}) {
    Sketch sketch(GetParam());
    sketch.Join(Free(0, 0, {Heading::kLeft}), Free(300, 200));
    sketch.options.stub = stub;
    const Line line = sketch.First().points;
    // A curve needs half of it to turn back in.
    EXPECT_NEAR(Apart(line[0], line[1]), GetParam() == Style::kCurved ? stub / 2 : stub, 0.01);
  }
}

TEST_P(EveryStyleOption, IndependentRoutesIgnoreEachOther) {
  Sketch sketch = Wall(GetParam());
  const Line alone = sketch.First().points;
  sketch.Join(Free(-60, -30), Free(660, -30));
  sketch.options.independent = true;
  const std::vector<Route> routes = sketch.Routes();
  EXPECT_EQ(routes[0].points, alone);
  EXPECT_LT(DistanceBetween(routes[0].points, routes[1].points), 4);
}

TEST(Costs, BendBuysADetourWithFewerBends) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear, Style::kPolyline}) {
    Sketch sketch(style);
    sketch.Add("first", 150, -110, 40, 120);
    sketch.Add("second", 300, -10, 40, 120);
    sketch.Add("third", 450, -110, 40, 120);
    sketch.Join(Free(0, 0), Free(640, 0));
    sketch.options.costs.bend = 0;
    const Line slalom = sketch.First().points;
    sketch.options.costs.bend = 1000;
    const Line detour = sketch.First().points;
    EXPECT_LT(detour.size(), slalom.size());
    EXPECT_GT(LengthOf(detour), LengthOf(slalom));
  }
}

TEST_P(EveryStyleOption, CrossingCostBuysADetour) {
  Sketch sketch(GetParam());
  sketch.Add("top", 280, -90, 40, 30);
  sketch.Add("bottom", 280, 200, 40, 30);
  sketch.Join("top", "bottom");
  sketch.Join(Free(0, 0), Free(600, 0));
  const auto crossings = [&](double cost) {
    sketch.options.costs.crossing = cost;
    const std::vector<Route> routes = sketch.Routes();
    return CrossingsOf(routes[0].points, routes[1].points).size();
  };
  EXPECT_EQ(crossings(0), 1);
  EXPECT_EQ(crossings(1000), 0);
}

TEST_P(EveryStyleOption, ShapeCostCutsThroughAtAPrice) {
  Sketch sketch = Wall(GetParam());
  sketch.options.costs.shape = 100;
  EXPECT_EQ(sketch.First().outcome, Outcome::kClear);
  sketch.options.costs.shape = 0.1;
  sketch.shapes[0].y = -400;
  sketch.shapes[0].height = 800;
  sketch.connectors[0].target = Free(600, 90);
  const Route route = sketch.First();
  EXPECT_EQ(route.outcome, Outcome::kBlocked);
  EXPECT_THAT(route.problem, testing::HasSubstr("wall"));
  EXPECT_LE(LengthOf(route.points), 690);
}

TEST_P(EveryStyleOption, TightCostDecidesBetweenANarrowGapAndADetour) {
  Sketch sketch(GetParam());
  sketch.Add("upper", 250, -155, 100, 150);
  sketch.Add("lower", 250, 5, 100, 200);
  sketch.Join(Free(0, 0), Free(600, 0));
  sketch.options.costs.tight = 0.1;
  EXPECT_EQ(sketch.First().outcome, Outcome::kTight);
  sketch.options.costs.tight = 50;
  EXPECT_EQ(sketch.First().outcome, Outcome::kClear);
}

TEST_P(EveryStyleOption, ProximityKeepsAwayAsFarAsItsRange) {
  Sketch sketch(GetParam());
  const Shape& block = sketch.Add("block", 200, -60, 400, 400);
  sketch.Join(Free(0, 0), Free(800, 0));
  EXPECT_LT(Clearance(sketch.First().points, block), 20);
  sketch.options.costs.proximity = 5;
  EXPECT_THAT(Clearance(sketch.First().points, block),
              testing::AllOf(testing::Gt(32), testing::Lt(72)));
  sketch.options.costs.proximity_range = 90;
  EXPECT_GT(Clearance(sketch.First().points, block), 72);
}

TEST(Options, AtTheirExtremesStillGiveFiniteRoutesOfBoundedSize) {
  for (const double value : {0.0, 1e6}) {
    for (const double far : {400.0, 9e8}) {
      Sketch sketch;
      sketch.options = {
          .margin = value,
          .spacing = value,
          .stub = value,
          .grid = value,
          .corner_radius = value,
          .smoothness = value > 0 ? 1.0 : 0.0,
          .costs = {.bend = value, .crossing = value, .proximity = value, .proximity_range = value},
          .line_jumps = true};
      sketch.Add("dot", 0, 0, 0, 0);
      sketch.Add("sliver", 100, 50, 300, 1e-3, Outline::kEllipse).rotation = 30;
      sketch.Add("far", far, far / 3, 80, 40, Outline::kDiamond);
      for (const Style style :
           {Style::kOctilinear, Style::kPolyline, Style::kCurved, Style::kStraight}) {
        for (const char* target : {"dot", "sliver", "far"}) {
          Connector& connector = sketch.Join("dot", target);
          connector.style = style;
          connector.labels = {{value, value}};
        }
      }
      for (const Route& route : sketch.Routes()) {
        EXPECT_THAT(route.points, SizeIs(testing::AllOf(testing::Ge(2), testing::Lt(2000))));
        EXPECT_TRUE(std::isfinite(LengthOf(route.points) + Apart(route.labels.at(0), {})));
      }
    }
  }
}

TEST(Costs, ProximityDrawsARouteToTheMiddleBetweenShapes) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear}) {
    Sketch sketch(style);
    const Shape& upper = sketch.Add("upper", 100, -1015, 600, 1000);
    const Shape& lower = sketch.Add("lower", 100, 55, 600, 1000);
    sketch.Join(Free(0, 0), Free(800, 0));
    EXPECT_THAT(sketch.First().points, SizeIs(2));
    sketch.options.costs.proximity = 5;
    const Line line = sketch.First().points;
    EXPECT_NEAR(Clearance(line, upper), 35, 5);
    EXPECT_NEAR(Clearance(line, lower), 35, 5);
  }
}

TEST(Costs, OverlapMovesARouteOffOneThatCannotMove) {
  Sketch sketch;
  sketch.Join(Free(0, 0), Free(600, 0));
  const Line drawn = {{100, 0}, {500, 0}};
  sketch.Join(Endpoint{}, Endpoint{}).fixed_route = drawn;
  EXPECT_GT(DistanceBetween(sketch.First().points, drawn), 4);
  sketch.options.costs.overlap = 0;
  EXPECT_THAT(sketch.First().points, SizeIs(2));
}

TEST(Costs, DiagonalPricesSlopesOut) {
  Sketch sketch = Step(Style::kOctilinear);
  EXPECT_NEAR(SlantedLength(sketch.First().points), 100 * std::sqrt(2), 1e-6);
  sketch.options.costs.diagonal = 1.5;
  EXPECT_EQ(sketch.First().points, Step(Style::kOrthogonal).First().points);
}

TEST(Grid, HoldsTheBends) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear}) {
    Sketch sketch = Step(style);
    const auto on_grid = [&] {
      const Line line = sketch.First().points;
      return line.size() == 4 && std::all_of(line.begin() + 1, line.end() - 1, [](Point p) {
               return std::remainder(p.x, 20) == 0 && std::remainder(p.y, 20) == 0;
             });
    };
    EXPECT_FALSE(on_grid());
    sketch.options.grid = 20;
    EXPECT_TRUE(on_grid()) << testing::PrintToString(sketch.First().points);
  }
}

TEST(Grid, HoldsTheBendsAmongShapesThatAreOffIt) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear, Style::kPolyline}) {
    int bends = 0;
    int off_grid = 0;
    for (unsigned seed = 0; seed < 20; ++seed) {
      Sketch sketch = Scatter(style, seed, 3, 0);
      sketch.options.grid = 5;
      sketch.Join(Free(-40, 5.0 * seed + 40), Free(700, 480 - 5.0 * seed));
      const Line line = sketch.First().points;
      for (size_t i = 1; i + 1 < line.size(); ++i, ++bends) {
        off_grid += Apart({std::remainder(line[i].x, 5), std::remainder(line[i].y, 5)}, {}) > 1e-6;
      }
    }
    EXPECT_GT(bends, 20);
    EXPECT_EQ(off_grid, 0) << static_cast<int>(style);
  }
}

TEST(Smoothness, WidensTheTurns) {
  Sketch sketch = Step(Style::kCurved);
  sketch.options.smoothness = 0;
  const Route tight = sketch.First();
  sketch.options.smoothness = 0.6;
  const Route usual = sketch.First();
  sketch.options.smoothness = 1;
  EXPECT_GT(SharpestTurn(tight), 2 * SharpestTurn(usual));
  EXPECT_LT(LengthOf(tight.points), LengthOf(usual.points));
  EXPECT_LT(LengthOf(usual.points), LengthOf(sketch.First().points));
}

TEST(CornerRadius, DrawsArcsAndLeavesThePoints) {
  Sketch sketch = Step(Style::kOrthogonal);
  const Route square = sketch.First();
  EXPECT_EQ(square.path, "");
  sketch.options.corner_radius = 20;
  const Route route = sketch.First();
  EXPECT_EQ(route.points, square.points);
  const std::vector<Piece> pieces = ParsePath(route.path);
  ASSERT_THAT(pieces, SizeIs(5));
  const Point centre = {square.points[1].x - 20, square.points[1].y + 20};
  for (const Point p : Trace({pieces[1]})) EXPECT_NEAR(Apart(p, centre), 20, 0.02);
}

TEST(CornerRadius, ShrinksOnShortSegments) {
  Sketch sketch;
  sketch.options.corner_radius = 50;
  sketch.Join(Free(0, 0, {Heading::kRight}), Free(200, 10, {Heading::kLeft}));
  const std::vector<Piece> pieces = ParsePath(sketch.First().path);
  ASSERT_THAT(pieces, SizeIs(4));
  EXPECT_THAT((Line{pieces[1][0], pieces[1][3], pieces[2][3]}),
              ElementsAre(Point{95, 0}, Point{100, 5}, Point{105, 10}));
}

TEST(CornerRadius, NeverCutsIntoAShape) {
  for (const Style style : {Style::kOrthogonal, Style::kOctilinear, Style::kPolyline}) {
    Sketch sketch(style);
    const Shape& block = sketch.Add("block", 200, -300, 400, 900);
    sketch.options.corner_radius = 500;
    sketch.Join(Free(100, 0), Free(700, 0));
    const Route route = sketch.First();
    EXPECT_THAT(route.path, testing::HasSubstr("C"));
    EXPECT_GT(Clearance(Trace(ParsePath(route.path)), block), 0.2);
  }
}

}  // namespace
}  // namespace elbow::sketch
