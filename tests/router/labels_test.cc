// Where labels go.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "tests/router/style_helpers.h"
#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::Ge;
using ::testing::Le;
using ::testing::SizeIs;

TEST(Labels, TakeTheirPositionWhereItIsClear) {
  TestScene scene;
  scene.Join(Free(0, 0), Free(400, 0)).labels = {{40, 20}, {40, 20, 0.25}, {40, 20, 0}};
  EXPECT_THAT(scene.First().labels, ElementsAre(Point{200, 0}, Point{100, 0}, Point{0, 0}));
}

TEST(Labels, MoveNoFartherThanTheyMust) {
  TestScene scene;
  scene.Add("near", 170, 15, 40, 40);
  scene.Join(Free(0, 0), Free(400, 0)).labels = {{40, 40}};
  EXPECT_NEAR(scene.First().labels.at(0).x, 232, 1.5);
}

TEST(Labels, AvoidEachOtherAndOtherRoutes) {
  TestScene scene;
  const Label label = {60, 20};
  Fixed(scene, {{0, 0}, {400, 0}}).labels = {label, label};
  Fixed(scene, {{0, 15}, {400, 15}}).labels = {label};
  const Polyline across = {{200, -50}, {200, 50}};
  Fixed(scene, across);
  std::vector<Shape> boxes;
  for (const Route& route : scene.Routes()) {
    for (const Point centre : route.labels) {
      const Shape box = BoxOf(label, centre);
      EXPECT_GT(Clearance(across, box), 0);
      for (const Shape& other : boxes) EXPECT_FALSE(Overlap(box, other));
      boxes.push_back(box);
    }
  }
  EXPECT_THAT(boxes, SizeIs(3));
}

TEST(Labels, WouldRatherCoverARouteThanAShape) {
  TestScene scene;
  scene.Add("beside", -50, 5, 350, 40);
  Fixed(scene, {{0, 0}, {400, 0}}).labels = {{40, 20}};
  Fixed(scene, {{290, -5}, {500, -5}});
  EXPECT_NEAR(scene.First().labels.at(0).x, 321, 1.5);
}

TEST(Labels, TakeTheSideAskedForAsSeenFromTheSource) {
  for (const Point way : {Point{1, 0}, Point{0, 1}, Point{-1, 0}, Point{0, -1}, Point{0.6, 0.8}}) {
    for (const LabelSide side : {LabelSide::kLeft, LabelSide::kRight}) {
      TestScene scene;
      const Label label = {60, 20, 0.5, side};
      Fixed(scene, {{0, 0}, {400 * way.x, 400 * way.y}}).labels = {label};
      const Route route = scene.First();
      const Point centre = route.labels.at(0);
      EXPECT_EQ(way.x * centre.y - way.y * centre.x > 0, side == LabelSide::kRight);
      EXPECT_NEAR(way.x * centre.x + way.y * centre.y, 200, 1e-6);
      EXPECT_THAT(Clearance(route.points, BoxOf(label, centre)), AllOf(Ge(1), Le(8)));
    }
  }
}

TEST(Labels, BesideARouteOfAnyStyleAreNearItAndDoNotTouchIt) {
  for (const Style style : kAvoidingStyles) {
    for (const LabelSide side : {LabelSide::kLeft, LabelSide::kRight, LabelSide::kEither}) {
      TestScene scene = Scatter(style, 5, 5, 40);
      const Label label = {70, 18, 0.4, side};
      for (Connector& connector : scene.connectors) connector.labels = {label};
      for (const Route& route : scene.Routes()) {
        EXPECT_THAT(Clearance(route.points, BoxOf(label, route.labels.at(0))), AllOf(Ge(1), Le(8)));
      }
    }
  }
}

TEST(Labels, TakeTheClearerSide) {
  for (const double other : {-14, 14}) {
    TestScene scene;
    Fixed(scene, {{0, 0}, {400, 0}}).labels = {{60, 20, 0.5, LabelSide::kEither}};
    Fixed(scene, {{0, other}, {400, other}});
    const Point centre = scene.First().labels.at(0);
    EXPECT_EQ(centre.x, 200);
    EXPECT_LT(centre.y * other, 0);
  }
}

TEST(Labels, StepAsideOnlyWhereTheRouteHasNoRoom) {
  for (const double length : {28, 200}) {
    TestScene scene;
    scene.Add("a", 0, 0, 100, 60);
    scene.Add("b", 0, 60 + length, 100, 60);
    scene.Join("a", "b").labels = {{60, 20, 0.5, LabelSide::kAny}};
    const Route route = scene.First();
    EXPECT_THAT(route.points, SizeIs(2));
    EXPECT_EQ(route.labels.at(0).y, 60 + length / 2);
    EXPECT_EQ(route.labels.at(0).x == 50, length == 200);
  }
}

TEST(Labels, KeepOffTheirOwnHeads) {
  TestScene scene;
  Connector& connector = scene.Join(Free(0, 0), Free(400, 0));
  connector.labels = {{40, 20, 0}, {40, 20, 1}};
  EXPECT_EQ(scene.First().labels.at(0).x, 0);
  EXPECT_NEAR(scene.First().labels.at(1).x, 367, 1.5);
  connector.source.head_size = 15;
  connector.target.head_size = 30;
  EXPECT_NEAR(scene.First().labels.at(0).x, 38, 1.5);
  EXPECT_NEAR(scene.First().labels.at(1).x, 347, 1.5);
}

TEST(Labels, KeepOffTheWideHeadOfARouteThatTheyDoNotTouch) {
  TestScene scene;
  scene.Join(Free(0, 0), Free(400, 0)).labels = {{40, 20}};
  scene.Join(Free(-900, 28), Free(220, 28)).target.head_size = 40;
  EXPECT_GE(std::abs(scene.First().labels.at(0).x - 200), 40);
}

TEST(Labels, KeepOffBends) {
  TestScene scene;
  const Label label = {40, 20};
  Fixed(scene, {{0, 0}, {200, 0}, {200, 200}}).labels = {label};
  EXPECT_GT(Clearance({{200, 0}}, BoxOf(label, scene.First().labels.at(0))), 0);
}

TEST(Labels, KeepOffASharedTrunk) {
  for (const LabelSide side : {LabelSide::kOn, LabelSide::kEither, LabelSide::kAny}) {
    TestScene scene;
    Fixed(scene, {{0, 0}, {300, 0}, {300, 90}}).labels = {{40, 20, 0.5, side}};
    Fixed(scene, {{0, 0}, {300, 0}, {300, -90}});
    EXPECT_GT(scene.First().labels.at(0).y, 10);
  }
}

// Whether each route's first label is clear of the shapes, of the other labels and of the other
// routes.
testing::AssertionResult AllReadable(const TestScene& scene) {
  const std::vector<Route> routes = scene.Routes();
  const auto box = [&](size_t i) {
    return BoxOf(scene.connectors[i].labels.at(0), routes[i].labels.at(0));
  };
  for (size_t i = 0; i < routes.size(); ++i) {
    for (const Shape& shape : scene.shapes) {
      if (Overlap(box(i), shape)) return testing::AssertionFailure() << i << " on " << shape.id;
    }
    for (size_t j = 0; j < routes.size(); ++j) {
      if (j != i && (Overlap(box(i), box(j)) || Clearance(routes[j].points, box(i)) == 0)) {
        return testing::AssertionFailure() << i << " on route or label " << j;
      }
    }
    if (Clearance({routes[i].points.back()}, box(i)) < 3) {
      return testing::AssertionFailure() << i << " on its head";
    }
  }
  return testing::AssertionSuccess();
}

TEST(Labels, PartSlantedSiblings) {
  for (const Style style : {Style::kStraight, Style::kPolyline}) {
    for (const LabelSide side : {LabelSide::kOn, LabelSide::kLeft, LabelSide::kEither}) {
      TestScene scene(style);
      scene.Add("a", 0, 0, 160, 160);
      scene.Add("b", 460, 200, 160, 160);
      scene.Join("a", "b");
      scene.Join("b", "a");
      scene.Join("a", "b");
      for (Connector& connector : scene.connectors) connector.labels = {{60, 18, 0.5, side}};
      EXPECT_TRUE(AllReadable(scene)) << static_cast<int>(style) << static_cast<int>(side);
    }
  }
}

TEST(Labels, GrowStraightLoops) {
  for (const LabelSide side : {LabelSide::kOn, LabelSide::kLeft, LabelSide::kRight}) {
    TestScene scene(Style::kStraight);
    scene.Add("a", 0, 0, 100, 100);
    for (int loops = 1; loops <= 3; ++loops) {
      scene.Join("a", "a").labels = {{70, 20, 0.5, side}};
      EXPECT_TRUE(AllReadable(scene)) << loops << " loops, side " << static_cast<int>(side);
    }
  }
}

TEST(Labels, SendARouteRoundAGapThatIsTooShortForThem) {
  for (const Style style : kAvoidingStyles) {
    for (const Outline outline : {Outline::kRectangle, Outline::kEllipse}) {
      for (const Point place : {Point{140, 0}, Point{175, 0}, Point{140, 30}, Point{0, 85}}) {
        TestScene scene(style);
        scene.Add("a", 0, 0, 100, 60, outline);
        scene.Add("b", place.x, place.y, 100, 60, outline);
        scene.Join("a", "b").labels = {{70, 20}};
        EXPECT_TRUE(AllReadable(scene)) << testing::PrintToString(scene.First().points);
      }
    }
  }
}

TEST(Labels, GrowLoopsAndSendThemToDifferentSides) {
  for (const Style style : kAvoidingStyles) {
    for (const LabelSide side : {LabelSide::kOn, LabelSide::kLeft, LabelSide::kRight}) {
      TestScene scene(style);
      scene.Add("a", 0, 0, 100, 60);
      for (int loops = 1; loops <= 3; ++loops) {
        scene.Join("a", "a").labels = {{70, 20, 0.5, side}};
        EXPECT_TRUE(AllReadable(scene)) << loops << " loops, style " << static_cast<int>(style)
                                        << ", side " << static_cast<int>(side);
      }
    }
  }
}

TEST(Labels, MindOtherRoutesHoweverManyThereAre) {
  TestScene scene;
  Fixed(scene, {{0, 0}, {1000, 0}}).labels = {{40, 20}};
  for (int i = 0; i < 600; ++i) Fixed(scene, {{470 + i / 10.0, -50}, {470 + i / 10.0, 50}});
  EXPECT_GE(std::abs(scene.First().labels.at(0).x - 500), 50);
}

}  // namespace
}  // namespace elbow::test
