// The rules for one connector.

#include <cmath>
#include <numbers>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/router/picture.h"

namespace elbow::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using enum Heading;

TEST(Routes, FacingShapesAreJoinedByOneLine) {
  const Picture picture(R"(
AAA     BBB
AAA-----BBB
AAA     BBB)",
                        "AB");
  EXPECT_EQ(picture.Routed(), picture.wanted());
  const Route route = picture.First();
  EXPECT_THAT(route.points, ElementsAre(Point{60, 30}, Point{160, 30}));
  EXPECT_EQ(route.source_heading, kRight);
  EXPECT_EQ(route.target_heading, kLeft);
  EXPECT_EQ(route.outcome, Outcome::kClear);
}

TEST(Routes, AnEndLeavesTheMiddleToSaveBends) {
  const Picture picture(R"(
AAA
AAA
AAA
AAA
AAA     BBB
AAA-----BBB
AAA     BBB)",
                        "AB");
  EXPECT_EQ(picture.Routed(), picture.wanted());
}

TEST(Routes, AStepLiesInTheMiddleOfItsGap) {
  Picture picture(R"(
AAA
AAA--+
AAA  |
     |  BBB
     +--BBB
        BBB)");
  picture.Join(Side("A", kRight), Side("B", kLeft));
  EXPECT_EQ(picture.Routed(), picture.wanted());
  EXPECT_EQ(picture.First().points[1].x, 110);
}

TEST(Routes, GoesRoundAShapeByTheShorterWayAtAComfortableDistance) {
  Picture picture(R"(
      XXX
      XXX
AAA   XXX   BBB
AAA-+ XXX +-BBB
AAA | XXX | BBB
    |     |
    +-----+)");
  picture.Join(Side("A", kRight), Side("B", kLeft));
  EXPECT_EQ(picture.Routed(), picture.wanted());
  EXPECT_EQ(Clearance(picture.First().points, picture.shape('X')), 20);
}

TEST(Routes, HeadingsThatFaceAwayLeadRoundTheOwnShape) {
  Picture picture(R"(

 +---------+
AAA       BBB
AAA       BBB)");
  picture.Join(Side("A", kUp), Side("B", kUp));
  EXPECT_EQ(picture.Routed(), picture.wanted());
  EXPECT_EQ(picture.First().points[1].y, 40 - 16);
}

TEST(Routes, BacksOutOfADeadEnd) {
  Picture picture(R"(
 +-----------+
 |UUUUUUUUUWW|
 |         WW|
 +---A     WW+B
           WW
           WW
  DDDDDDDDDWW)");
  picture.Join(Side("A", kLeft), Side("B", kLeft));
  EXPECT_EQ(picture.Routed(), picture.wanted());
}

TEST(Routes, ANarrowGapIsTakenByItsMiddleAndIsTight) {
  TestScene scene;
  scene.Add("upper", 100, -5000, 40, 5050);
  scene.Add("lower", 100, 53, 40, 5000);
  scene.Join(Free(0, 0, {kRight}), Free(240, 0, {kLeft}));
  const Route route = scene.First();
  EXPECT_EQ(route.outcome, Outcome::kTight);
  EXPECT_EQ(DistanceTo(route.points, {120, 51.5}), 0);
}

TEST(Routes, WithNoWayOutItCrossesTheThinnestWall) {
  const Picture picture(R"(
UUUUUUUU
UUUUUUUU
LL     R
LL A------B
LL     R
DDDDDDDD
DDDDDDDD)",
                        "AB");
  EXPECT_EQ(picture.Routed(), picture.wanted());
  EXPECT_EQ(picture.First().outcome, Outcome::kBlocked);
}

TEST(Routes, CrossesPassableShapes) {
  Picture picture(R"(
    XXX
A---------B
    XXX)",
                  "AB");
  picture.shape('X').passable = true;
  EXPECT_EQ(picture.Routed(), picture.wanted());
  EXPECT_EQ(picture.First().outcome, Outcome::kClear);
}

TEST(Routes, EntersItsOwnContainersAndGoesRoundOthers) {
  Picture picture(R"(
           X   X
C      C
  K  K             M  M
    A----+       +---B
  K  K   |       | M  M
C      C | X   X |
         +-------+)");
  picture.Join(Side("A", kRight), Side("B", kLeft));
  const Route route = picture.First();
  EXPECT_EQ(route.points.size(), 6);
  EXPECT_EQ(Clearance(route.points, picture.shape('X')), 20);
  EXPECT_EQ(route.outcome, Outcome::kClear);
}

TEST(Routes, StaysInsideTheContainerOfBothEnds) {
  Picture picture(R"(
C     X     C
      X
  A-+ X +-B
    | X |
    | X |
    | X |
    |   |
    +---+
C           C)");
  picture.Join(Side("A", kRight), Side("B", kLeft));
  EXPECT_EQ(picture.Routed(), picture.wanted());
}

TEST(Routes, RunsFromAContainersWallInwardsToItsChild) {
  const Picture picture(R"(
C         C



---AAA



C         C)",
                        "CA");
  EXPECT_EQ(picture.Routed(), picture.wanted());
}

TEST(Routes, ARotatedShapeThatCoversBarelyThreeQuartersOfAChildIsNoContainer) {
  TestScene scene;
  scene.Add("round", 0, 0, 200, 200, Outline::kEllipse).rotation = 30;
  scene.Add("badge", 170, 90, 40, 20);
  scene.Add("far", -200, 90, 40, 20);
  scene.Join("badge", "far");
  EXPECT_EQ(scene.First().source_heading, kRight);
}

TEST(Routes, EndsTakeTheTipsOfDiamondsAndEllipses) {
  TestScene scene;
  scene.Add("diamond", 0, 0, 100, 60, Outline::kDiamond);
  scene.Add("ellipse", 200, 200, 100, 60, Outline::kEllipse);
  scene.Join(Side("diamond", kRight), {.shape = "ellipse"});
  EXPECT_THAT(scene.First().points, ElementsAre(Point{100, 30}, Point{250, 30}, Point{250, 200}));
}

TEST(Routes, EndsLieOnARotatedOutline) {
  TestScene scene;
  scene.Add("turned", -50, -50, 100, 100).rotation = 45;
  scene.Join({.shape = "turned"}, Free(300, 0));
  EXPECT_NEAR(Apart(scene.First().points[0], {50 * std::numbers::sqrt2, 0}), 0, 1e-6);
}

TEST(Routes, AnAnchorIsExactAndLeadsOutThroughTheNearestSide) {
  TestScene scene;
  scene.Add("a", 0, 0, 100, 100);
  scene.Join({.shape = "a", .anchor = Point{0.25, 0.875}}, Free(300, 200));
  const Route route = scene.First();
  EXPECT_THAT(route.points, ElementsAre(Point{25, 87.5}, Point{25, 200}, Point{300, 200}));
  EXPECT_EQ(route.outcome, Outcome::kClear);
}

TEST(Routes, RoundingMakesNoStep) {
  TestScene scene;
  scene.Join(Free(0, 0, {kRight}), Free(100, 0.005, {kLeft}));
  EXPECT_EQ(scene.First().points.size(), 2);
}

TEST(Routes, ShapesCloserThanTwoStubsGetAPlainStep) {
  TestScene scene;
  scene.Join(Free(0, 0, {kRight}), Free(20, 50, {kLeft}));
  EXPECT_THAT(scene.First().points,
              ElementsAre(Point{0, 0}, Point{10, 0}, Point{10, 50}, Point{20, 50}));
}

TEST(Routes, ShapesThatTouchAreJoinedBetweenExposedSides) {
  const Picture picture(R"(


AAABBB
AAABBB)",
                        "AB");
  const Route route = picture.First();
  EXPECT_EQ(route.points.size(), 4);
  EXPECT_EQ(route.source_heading, route.target_heading);
  EXPECT_EQ(LengthOf(route.points), 16 + 60 + 16);
}

TEST(Routes, ASelfLoopIsSmallAndVisible) {
  TestScene scene;
  const Shape shape = scene.Add("a", 0, 0, 200, 100);
  scene.Join("a", "a");
  const Polyline loop = scene.First().points;
  EXPECT_GE(Apart(loop.front(), loop.back()), 16);
  EXPECT_GE(Clearance({loop.begin() + 1, loop.end() - 1}, shape), 12);
  EXPECT_LT(LengthOf(loop), 150);
}

TEST(Routes, EndsPinnedToOnePointGiveItTwice) {
  TestScene scene;
  scene.Join(Free(5, 7), Free(5, 7));
  EXPECT_THAT(scene.First().points, ElementsAre(Point{5, 7}, Point{5, 7}));
}

TEST(Routes, VisitsWaypointsAndPinnedSegmentsInOrder) {
  Picture picture(R"(
A--------+
         |
         |
         |
         |
         +---B)");
  picture.Join(Side("A", kRight), Side("B", kLeft)).vias = {{.x = 100, .y = 10}, {.x = 190}};
  EXPECT_EQ(picture.Routed(), picture.wanted());
}

TEST(Routes, AWaypointInsideAShapeIsVisitedAndBlocked) {
  Picture picture(R"(
    XXX
A---------B
    XXX)");
  picture.Join("A", "B").vias = {{.x = 110, .y = 30}};
  EXPECT_EQ(picture.Routed(), picture.wanted());
  EXPECT_EQ(picture.First().outcome, Outcome::kBlocked);
}

TEST(Routes, OneThatMustEnterAStrangerStillAvoidsItsChildren) {
  TestScene scene;
  scene.Add("stranger", 100, -100, 400, 200);
  const Shape child = scene.Add("child", 200, -20);
  scene.Join(Free(0, 0), Free(600, 0)).vias = {{.x = 150, .y = 0}, {.x = 450, .y = 0}};
  scene.options.costs.bend = 0;
  const Route route = scene.First();
  EXPECT_EQ(route.outcome, Outcome::kBlocked);
  EXPECT_GT(Clearance(route.points, child), 0);
}

TEST(Routes, AConnectorWithoutItsShapeIsInvalidAndTheRestAreRouted) {
  const Picture picture(R"(
A---B)",
                        "AZ AB");
  EXPECT_EQ(picture.Routed(), picture.wanted());
  EXPECT_EQ(picture.First().outcome, Outcome::kInvalid);
  EXPECT_THAT(picture.First().problem, HasSubstr("\"Z\""));
}

TEST(Routes, TheCanvasHasNoEdge) {
  TestScene scene;
  scene.Add("a", -1e9, -1e9);
  scene.Add("b", 1e9 - 80, 1e9 - 40);
  scene.Join(Side("a", kRight), {.shape = "b"});
  EXPECT_THAT(scene.First().points,
              ElementsAre(Point{-1e9 + 80, -1e9 + 20}, Point{1e9 - 40, -1e9 + 20},
                          Point{1e9 - 40, 1e9 - 40}));
}

}  // namespace
}  // namespace elbow::test
