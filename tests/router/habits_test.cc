// The habits by which people show a drawing's structure, and the faults that they would redraw.

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/router/picture.h"
#include "tests/router/style_helpers.h"

namespace elbow::test {
namespace {

using ::testing::AllOf;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::IsEmpty;
using ::testing::SizeIs;
using enum Heading;

auto Leaves(Heading side) { return Field("source_heading", &Route::source_heading, side); }
auto Enters(Heading side) { return Field("target_heading", &Route::target_heading, side); }

Endpoint Pin(const std::string& shape, double x, double y) {
  return {.shape = shape, .anchor = Point{x, y}};
}

// The length along which two orthogonal routes lie on one line, to within two units.
double SharedLength(const Polyline& a, const Polyline& b) {
  const auto common = [](double p, double q, double r, double s) {
    return std::min(std::max(p, q), std::max(r, s)) - std::max(std::min(p, q), std::min(r, s));
  };
  double shared = 0;
  for (size_t i = 1; i < a.size(); ++i) {
    for (size_t j = 1; j < b.size(); ++j) {
      const double wide = common(a[i - 1].x, a[i].x, b[j - 1].x, b[j].x);
      const double tall = common(a[i - 1].y, a[i].y, b[j - 1].y, b[j].y);
      if (std::min(wide, tall) > -2) shared += std::max({wide, tall, 0.0});
    }
  }
  return shared;
}

void ExpectApart(const std::vector<Route>& routes, double least) {
  for (size_t i = 0; i < routes.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      EXPECT_THAT(CrossingsOf(routes[i].points, routes[j].points), IsEmpty()) << j << ", " << i;
      EXPECT_GE(DistanceBetween(routes[i].points, routes[j].points), least) << j << ", " << i;
    }
  }
}

void ExpectMirrored(const Route& left, const Route& right, double x) {
  ASSERT_EQ(left.points.size(), right.points.size());
  for (size_t i = 0; i < left.points.size(); ++i)
    EXPECT_LT(Apart({2 * x - left.points[i].x, left.points[i].y}, right.points[i]), 0.01);
}

Picture Tree() {
  return Picture(R"(
            PPPPPPP
            PPPPPPP
            PPPPPPP




AAAAA   BBBBB     CCCCC   DDDDD
AAAAA   BBBBB     CCCCC   DDDDD)",
                 "PA PB PC PD");
}

TEST(Habits, ARowOfSiblingsIsMetOnTheSideThatFacesTheirParent) {
  Picture tree = Tree();
  EXPECT_THAT(tree.Routes(), Each(AllOf(Leaves(kDown), Enters(kUp))));
  ExpectApart(tree.Routes(), tree.options.spacing);
  for (Connector& connector : tree.connectors) std::swap(connector.source, connector.target);
  EXPECT_THAT(tree.Routes(), Each(AllOf(Leaves(kUp), Enters(kDown))));
}

TEST(Habits, IndependentRoutesHaveNone) {
  Picture tree = Tree();
  tree.options.independent = true;
  const std::vector<Route> routes = tree.Routes();
  for (size_t i = 0; i < routes.size(); ++i) {
    Picture alone = tree;
    alone.connectors = {tree.connectors[i]};
    EXPECT_EQ(routes[i].points, alone.First().points);
  }
  EXPECT_THAT(routes[0].points, SizeIs(3));
}

TEST(Habits, MirroredSiblingsGetMirroredRoutes) {
  const std::vector<Route> routes = Tree().Routes();
  ExpectMirrored(routes[0], routes[3], 310);
  ExpectMirrored(routes[1], routes[2], 310);
}

TEST(Habits, ADecisionForksEvenlyFromItsTips) {
  TestScene scene;
  scene.Add("start", 110, 0);
  scene.Add("if", 125, 70, 50, 40, Outline::kDiamond);
  scene.Add("yes", 30, 170);
  scene.Add("no", 190, 170);
  scene.Join("start", "if");
  scene.Join("if", "yes");
  scene.Join("if", "no");
  const std::vector<Route> routes = scene.Routes();
  EXPECT_EQ(routes[0].points.back(), (Point{150, 70}));
  EXPECT_EQ(routes[1].points.front(), (Point{125, 90}));
  ExpectMirrored(routes[1], routes[2], 150);
}

TEST(Habits, ADiamondOverARowOfFourFansOutEvenly) {
  TestScene scene;
  scene.Add("if", 200, 0, 80, 60, Outline::kDiamond);
  for (const char* id : {"a", "b", "c", "d"}) {
    scene.Add(id, 130 * (*id - 'a'), 200, 90, 40);
    scene.Join("if", id);
  }
  const std::vector<Route> routes = scene.Routes();
  ExpectMirrored(routes[0], routes[3], 240);
  ExpectMirrored(routes[1], routes[2], 240);
}

TEST(Habits, TheBranchesOfATrunkMakeOneBarThoughAShapeHangsOverOne) {
  TestScene scene;
  scene.options.share_trunks = true;
  scene.Add("root", 200, 0);
  scene.Add("neighbour", 320, 0, 60, 60);
  scene.Add("left", 0, 160);
  scene.Add("right", 400, 160);
  scene.Join("root", "left");
  scene.Join("root", "right");
  const std::vector<Route> routes = scene.Routes();
  ExpectMirrored(routes[0], routes[1], 240);
}

TEST(Habits, SpokesThatStandInLineByChanceSpendNoBendOnIt) {
  TestScene scene;
  scene.Add("hub", 0, 0, 400, 400);
  // Ten in no line, and two side by side.
  for (int i = 0; i < 10; ++i) scene.Add(std::to_string(i), -300 - 130 * i, 60 * i - 100);
  scene.Add("10", 500, 600);
  scene.Add("11", 700, 600);
  for (int i = 0; i < 12; ++i) scene.Join("hub", std::to_string(i));
  const std::vector<Route> routes = scene.Routes();
  EXPECT_THAT(routes[10].points, SizeIs(3));
  EXPECT_THAT(routes[11].points, SizeIs(3));
}

TEST(Habits, ADiamondSpendsABendToLeaveByATip) {
  TestScene scene;
  scene.Add("if", 0, 0, 50, 50, Outline::kDiamond);
  scene.Add("then", 130, 35, 100, 80);
  scene.Join("if", "then");
  EXPECT_EQ(scene.First().points.front(), (Point{25, 50}));
}

TEST(Habits, EndsKeepOutOfTheOuterEighthsOfASide) {
  for (int x = 0; x <= 160; x += 7) {
    TestScene scene;
    const Shape& a = scene.Add("a", 0, 0, 140, 60);
    const Shape& b = scene.Add("b", x, 140, 140, 60);
    scene.Join("a", "b");
    const Polyline line = scene.First().points;
    for (const auto& [shape, tip] : {std::pair(a, line.front()), std::pair(b, line.back())}) {
      const double across = std::abs((tip.x - shape.x) / shape.width - 0.5);
      const double down = std::abs((tip.y - shape.y) / shape.height - 0.5);
      EXPECT_LE(std::min(across, down), 0.3751) << "at " << x;
    }
    EXPECT_TRUE(x > 70 || line.size() == 2) << "at " << x;
  }
}

TEST(Habits, EndsSpreadOverALongSide) {
  TestScene scene;
  scene.Add("a", 0, 0, 300, 60);
  scene.Add("b", 0, 160, 300, 60);
  scene.Join("a", "b");
  scene.Join("b", "a");
  scene.Join("a", "b");
  EXPECT_THAT(scene.Routes(), Each(Field(&Route::points, SizeIs(2))));
  ExpectApart(scene.Routes(), 2.5 * scene.options.spacing - 0.01);
}

TEST(Habits, InputsAndOutputsKeepToDifferentSides) {
  // Alone, the output would leave by the side that the input enters.
  Picture picture(R"(
AAAA          MMMMMMMM
AAAA          MMMMMMMM
AAAA          MMMMMMMM


  BBBB
  BBBB
  BBBB)",
                  "MB");
  picture.connectors[0].target.headings = {kUp, kRight};
  picture.shape('B').y += 40;
  picture.shape('B').width = 160;
  picture.shape('B').height = 200;
  ASSERT_THAT(picture.First(), Leaves(kLeft));
  picture.Join("A", "M");
  EXPECT_THAT(picture.Routes(), ElementsAre(Leaves(kDown), Enters(kLeft)));
}

TEST(Habits, AThinBarIsMetBroadside) {
  TestScene scene;
  scene.Add("fork", 0, 0, 200, 8);
  scene.Add("task", 300, 100);
  scene.Add("other", -200, -140);
  scene.Join("fork", "task");
  scene.Join("other", "fork");
  EXPECT_THAT(scene.Routes(), ElementsAre(Leaves(kDown), Enters(kUp)));
}

TEST(Trunks, AreOffByDefault) {
  std::set<double> ports;
  for (const Route& route : Tree().Routes()) ports.insert(route.points.front().x);
  EXPECT_THAT(ports, SizeIs(4));
}

TEST(Trunks, JoinARowByOneStemAndOneBar) {
  Picture tree(R"(
            PPPPPPP
            PPPPPPP
               |
  +-------+----+----+-------+
  |       |         |       |
AAAAA   BBBBB     CCCCC   DDDDD
AAAAA   BBBBB     CCCCC   DDDDD)",
               "PA PB PC PD");
  tree.options.share_trunks = true;
  EXPECT_EQ(tree.Routed(), tree.wanted());
  const std::vector<Route> routes = tree.Routes();
  for (const Route& route : routes) {
    EXPECT_EQ(route.points[0], routes[0].points[0]);
    EXPECT_EQ(route.points[1], routes[0].points[1]);
  }
  for (Connector& connector : tree.connectors) std::swap(connector.source, connector.target);
  EXPECT_EQ(tree.Routed(), tree.wanted());

  tree.options.share_trunks = false;
  for (Connector& connector : tree.connectors) connector.target.bundle = "base";
  EXPECT_EQ(tree.Routed(), tree.wanted());
}

// With a trunk at each end of PB, a reader could go from Q by way of B to A.
TEST(Trunks, NeverSuggestALinkThatIsNotThere) {
  Picture picture(R"(
    PPPPP     QQQQQ
    PPPPP     QQQQQ





AAAAA    BBBBB    CCCCC
AAAAA    BBBBB    CCCCC)",
                  "PA PB QB QC");
  picture.options.share_trunks = true;
  const std::vector<Route> routes = picture.Routes();
  const auto share = [&](int a, int b) {
    return SharedLength(routes[a].points, routes[b].points) > 0;
  };
  EXPECT_TRUE(share(0, 1) || share(1, 2));
  EXPECT_FALSE(share(0, 1) && share(1, 2));
  EXPECT_FALSE(share(1, 2) && share(2, 3));
  EXPECT_FALSE(share(0, 2) || share(0, 3) || share(1, 3));
}

TEST(Trunks, NeverHideAParallelConnector) {
  Picture tree = Tree();
  tree.options.share_trunks = true;
  tree.Join("P", "A");
  const std::vector<Route> routes = tree.Routes();
  EXPECT_EQ(SharedLength(routes[0].points, routes[4].points), 0);
  EXPECT_GT(SharedLength(routes[2].points, routes[3].points), 0);
}

TEST(Trunks, DoNotJoinEndsWithDifferentHeadsOrGaps) {
  for (double Endpoint::*field : {&Endpoint::head_size, &Endpoint::gap}) {
    Picture tree = Tree();
    tree.options.share_trunks = true;
    tree.connectors[0].source.*field = 6;
    const std::vector<Route> routes = tree.Routes();
    for (int i = 1; i < 4; ++i) EXPECT_EQ(SharedLength(routes[0].points, routes[i].points), 0);
    EXPECT_EQ(routes[1].points.front(), routes[3].points.front());
  }
}

TEST(Trunks, LeaveStraightLinesToALongSideAlone) {
  Picture picture(R"(
PPPPPPPPPPPPPPPPPPPPP
PPPPPPPPPPPPPPPPPPPPP



 AAA     BBB     CCC
 AAA     BBB     CCC)",
                  "PA PB PC");
  picture.options.share_trunks = true;
  EXPECT_THAT(picture.Routes(), Each(Field(&Route::points, SizeIs(2))));
}

TEST(Trunks, FromOnePinForkAtOnePoint) {
  TestScene scene;
  scene.Add("p", 200, 0, 100, 60);
  scene.Add("left", 0, 160, 100, 60);
  scene.Add("right", 400, 170, 100, 60);
  scene.Join(Pin("p", 0.5, 1), Pin("left", 0.5, 0));
  scene.Join(Pin("p", 0.5, 1), Pin("right", 0.5, 0));
  const std::vector<Route> routes = scene.Routes();
  EXPECT_EQ(routes[0].points[1], routes[1].points[1]);
}

TEST(Blemishes, LevelPinsWiredCrosswiseCrossOnceAndDoNotMerge) {
  TestScene scene;
  scene.Add("a", 0, 0, 80, 120);
  scene.Add("b", 240, 0, 80, 120);
  scene.Join(Pin("a", 1, 0.25), Pin("b", 0, 0.75));
  scene.Join(Pin("a", 1, 0.75), Pin("b", 0, 0.25));
  const std::vector<Route> routes = scene.Routes();
  EXPECT_EQ(SharedLength(routes[0].points, routes[1].points), 0);
  EXPECT_THAT(CrossingsOf(routes[0].points, routes[1].points), SizeIs(1));
}

// The length of the first of two routes between the same pins that the second leaves to it.
double PartedLength(double drop) {
  TestScene scene;
  scene.Add("a", 0, 0, 100, 60);
  scene.Add("b", 300, drop, 100, 60);
  for (int i = 0; i < 2; ++i) scene.Join(Pin("a", 1, 0.5), Pin("b", 0, 0.5));
  const std::vector<Route> routes = scene.Routes();
  EXPECT_THAT(CrossingsOf(routes[0].points, routes[1].points), IsEmpty());
  return LengthOf(routes[0].points) - SharedLength(routes[0].points, routes[1].points);
}

TEST(Blemishes, TwoConnectorsBetweenTheSamePinsPartOnTheWay) {
  EXPECT_GT(PartedLength(120), 40);
  EXPECT_GT(PartedLength(0), 0);
}

TEST(Blemishes, TwoConnectorsBetweenLevelPinsPartForLongEnoughToRead) {
  EXPECT_GT(PartedLength(0), 40);
}

TEST(Blemishes, AWaypointNearAnEndTiesNoKnot) {
  for (const Endpoint& target : {Endpoint{.shape = "b"}, Pin("b", 0.5, 0), Pin("b", 0, 0.5)}) {
    for (const Point via : {Point{108, 60}, {140, 0}, {540, 260}, {560, 240}, {450, 300}}) {
      TestScene scene;
      scene.Add("a", 0, 0, 100, 60);
      scene.Add("b", 400, 200, 100, 60);
      scene.Join(Pin("a", 1, 0.5), target).vias = {{via.x, via.y}};
      const Route route = scene.First();
      SCOPED_TRACE(testing::PrintToString(route.points));
      EXPECT_LT(DistanceTo(route.points, via), 0.01);
      EXPECT_FALSE(CrossesItself(route.points));
      // Nor does it come back along its own outline.
      EXPECT_GE(Clearance({route.points.begin() + 1, route.points.end()}, scene.shapes[0]), 4);
    }
  }
}

TEST(Blemishes, ACircleOnTheEdgeOfABoxIsLeftSquarelyByItsExposedTip) {
  TestScene scene;
  scene.Add("task", 200, 100, 100, 80);
  scene.Add("event", 232, 162, 36, 36, Outline::kEllipse);
  scene.Add("if", 80, 115, 50, 50, Outline::kDiamond);
  scene.Join("event", "if");
  EXPECT_THAT(scene.First(), Leaves(kDown));
  EXPECT_EQ(scene.First().points.front(), (Point{250, 198}));
}

TEST(Blemishes, ALongRunDoesNotSidestepToRegainAMargin) {
  for (const double distance : {7, 9, 11}) {
    TestScene scene;
    scene.Add("a", 0, 0, 100, 60);
    scene.Add("b", 600, 0, 100, 60);
    scene.Add("wall", 200, 30 + distance, 300, 60);
    scene.Join(Pin("a", 1, 0.5), Pin("b", 0, 0.5));
    EXPECT_THAT(scene.First().points, SizeIs(2)) << distance;
    EXPECT_EQ(scene.First().outcome, Outcome::kTight) << distance;
  }
}

}  // namespace
}  // namespace elbow::test
