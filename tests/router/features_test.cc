// Polygons, ports and ends on connectors.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "elbow/router.h"
#include "gmock/gmock.h"
#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::array kStyles = {Style::kOrthogonal, Style::kOctilinear, Style::kPolyline,
                                Style::kCurved, Style::kStraight};

Polyline Chevron() { return {{0, 0}, {0.75, 0}, {1, 0.5}, {0.75, 1}, {0, 1}, {0.25, 0.5}}; }

// Closed, and on the canvas.
Polyline OutlineOf(const Shape& shape) {
  const double turn = shape.rotation * std::numbers::pi / 180;
  Polyline outline;
  for (const Point corner : shape.polygon) {
    const double x = (corner.x - 0.5) * shape.width;
    const double y = (corner.y - 0.5) * shape.height;
    outline.push_back({shape.x + shape.width / 2 + x * std::cos(turn) - y * std::sin(turn),
                       shape.y + shape.height / 2 + x * std::sin(turn) + y * std::cos(turn)});
  }
  outline.push_back(outline.front());
  return outline;
}

std::string FaultOf(const Polyline& corners, Outline outline = Outline::kPolygon) {
  const Shape shape = {
      .id = "s", .width = 80, .height = 40, .outline = outline, .polygon = corners};
  return std::string(Validate({.put_shapes = {shape}}).message());
}

Endpoint Row(const std::string& shape, double y) {
  return {.shape = shape, .ports = {{.anchor = {0, y}}, {.anchor = {1, y}}}};
}

Endpoint On(const Connector& host, std::optional<double> position = std::nullopt) {
  return {.connector = host.id, .position = position};
}

TEST(Polygons, MustBeSimple) {
  EXPECT_EQ(FaultOf(Chevron()), "");
  EXPECT_EQ(FaultOf({{0, 0}, {0.5, 0}, {1, 0}, {1, 0}, {0, 1}, {0, 0}}), "");
  EXPECT_THAT(FaultOf({{0, 0}, {1, 1}}), HasSubstr("has 2 corners"));
  EXPECT_THAT(FaultOf(Polyline(257)), HasSubstr("has 257 corners"));
  EXPECT_THAT(FaultOf({{0, 0}, {1, 1}, {1, 0}, {0, 1}}), HasSubstr("crosses"));
  EXPECT_THAT(FaultOf({{0, 0}, {0.5, 0.5}, {1, 1}}), HasSubstr("crosses"));
  EXPECT_THAT(FaultOf({{0, 0}, {1e9, 0}, {1, 1}}), HasSubstr("polygon[1] lies more than 1e9"));
  EXPECT_THAT(FaultOf(Chevron(), Outline::kEllipse), HasSubstr("needs OUTLINE_POLYGON"));
}

TEST(Polygons, AnEndReachesIntoANotch) {
  for (const Style style : kStyles) {
    TestScene scene(style);
    scene.Add("a", 0, 0, 100, 60);
    scene.Add("b", 240, 0, 120, 60, Outline::kPolygon).polygon = Chevron();
    scene.Join("a", "b");
    const Route route = scene.First();
    EXPECT_THAT(route.points, ElementsAre(Point{100, 30}, Point{270, 30}));
    EXPECT_EQ(route.outcome, Outcome::kClear);
  }
}

TEST(Polygons, EndsLieOnRandomStarsAndRoutesStayOutOfThem) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    TestScene scene = Scatter(kStyles[seed % kStyles.size()], seed, 3, 8);
    std::mt19937 random(seed);
    for (Shape& shape : scene.shapes) {
      shape.outline = Outline::kPolygon;
      shape.rotation = random() % 3 == 0 ? 20 : 0;
      for (unsigned count = 3 + random() % 8, i = 0; i < count; ++i) {
        const double radius = 0.25 + 0.05 * static_cast<double>(random() % 6);
        const double angle = (seed % 2 == 0 ? 2 : -2) * std::numbers::pi * i / count;
        shape.polygon.push_back({0.5 + radius * std::cos(angle), 0.5 + radius * std::sin(angle)});
      }
    }
    const std::vector<Route> routes = scene.Routes();
    for (size_t i = 0; i < routes.size(); ++i) {
      for (const Shape& shape : scene.shapes) {
        SCOPED_TRACE(testing::Message() << seed << " " << routes[i].connector << " " << shape.id);
        const Polyline outline = OutlineOf(shape);
        const Polyline& points = routes[i].points;
        if (shape.id == scene.connectors[i].source.shape) {
          EXPECT_LT(DistanceTo(outline, points.front()), 0.02);
        }
        if (shape.id == scene.connectors[i].target.shape) {
          EXPECT_LT(DistanceTo(outline, points.back()), 0.02);
        }
        if (scene.options.style == Style::kStraight) continue;
        for (const Point crossing : CrossingsOf(points, outline))
          EXPECT_LT(std::min(Apart(crossing, points.front()), Apart(crossing, points.back())), 1);
      }
    }
  }
}

TEST(Ports, EachEndTakesTheOneThatFacesTheOther) {
  for (const Style style : kStyles) {
    TestScene scene(style);
    scene.Add("t", 400, 0, 160, 200);
    scene.Add("u", 0, 40, 160, 200);
    scene.Join(Row("t", 0.25), Row("u", 0.5));
    const Route route = scene.First();
    EXPECT_EQ(route.source_port, 0);
    EXPECT_EQ(route.target_port, 1);
    EXPECT_EQ(route.points.front(), (Point{400, 50}));
    EXPECT_EQ(route.points.back(), (Point{160, 140}));
  }
}

TEST(Ports, OneThatIsWalledInOrCoveredGivesWayToAClearOne) {
  for (const double wall_width : {40, 60}) {
    TestScene scene;
    scene.Add("a", 0, 0);
    scene.Add("t", 400, 0, 160, 1000);
    scene.Add("wall", 360, -20, wall_width, 1000);
    Endpoint end = {.shape = "t"};
    for (int i = 0; i < 40; ++i) end.ports.push_back({{0, i / 50.0}, {Heading::kLeft}});
    end.ports.push_back({.anchor = {1, 0.9}});
    scene.Join({.shape = "a"}, end);
    const Route route = scene.First();
    EXPECT_EQ(route.target_port, 40) << wall_width;
    EXPECT_NE(route.outcome, Outcome::kBlocked);
  }
}

TEST(Ports, AFreeOneIsPreferredButNotRoundTheShape) {
  TestScene scene;
  scene.Add("t", 300, 0, 300, 120);
  const Endpoint end = {.shape = "t", .ports = {{{0, 0.25}}, {{0, 0.5}}, {{0, 0.75}}, {{1, 0.5}}}};
  for (const char* id : {"a", "b", "c"}) scene.Add(id, 0, 60 * (id[0] - 'a'));
  scene.Join("a", "t").target.anchor = Point{0, 0.25};
  for (const char* id : {"a", "b", "c"}) scene.Join({.shape = id}, end);
  std::multiset<uint32_t> taken;
  for (const Route& route : scene.Routes()) {
    if (route.target_port) taken.insert(*route.target_port);
  }
  EXPECT_GE(taken.count(1), 1);
  EXPECT_GE(taken.count(2), 1);
  EXPECT_EQ(taken.count(3), 0);
}

TEST(Ports, ExcludeAnAnchorAndHeadings) {
  TestScene scene;
  scene.Add("a", 0, 0);
  scene.Join(Row("a", 0.5), Free(200, 0)).source.anchor = Point{};
  scene.Join(Row("a", 0.5), Free(200, 0)).source.headings = {Heading::kUp};
  scene.Join(Row("a", 0.5), Free(200, 0)).source.point = Point{};
  for (const Route& route : scene.Routes()) {
    EXPECT_EQ(route.outcome, Outcome::kInvalid);
    EXPECT_THAT(route.problem, HasSubstr("source has ports"));
  }
}

TestScene HostAndNote(Style style = Style::kOrthogonal) {
  TestScene scene(style);
  scene.Add("a", 0, 0, 100, 60);
  scene.Add("b", 500, 0, 100, 60);
  scene.Add("note", 160, 150, 100, 60);
  scene.Join({.shape = "note"}, On(scene.Join("a", "b")));
  return scene;
}

TEST(Hosts, AreMetSquarely) {
  for (const Style style : kStyles) {
    EXPECT_THAT(HostAndNote(style).Routes()[1].points,
                ElementsAre(Point{210, 150}, Point{210, 30}));
  }
}

TEST(Hosts, AreMetAtThePositionOrNearItToSaveBends) {
  TestScene scene = HostAndNote();
  scene.connectors[1].target.position = 0.75;
  EXPECT_EQ(scene.Routes()[1].points.back(), (Point{400, 30}));
  scene.connectors[1].target.position = 0.4;
  const Route route = scene.Routes()[1];
  EXPECT_EQ(route.points.size(), 2);
  EXPECT_LT(Apart(route.points.back(), {260, 30}), 20);
}

TEST(Hosts, AreMetAwayFromLabelsAndOtherEnds) {
  TestScene scene = HostAndNote();
  scene.connectors[0].labels = {{.width = 40, .height = 16, .position = 0.275}};
  scene.Add("other", 160, -150, 100, 60);
  scene.Join({.shape = "other"}, On(scene.connectors[0]));
  const std::vector<Route> routes = scene.Routes();
  EXPECT_LT(Apart(routes[0].labels[0], {210, 30}), 0.01);
  for (const int i : {1, 2}) EXPECT_GT(Apart(routes[i].points.back(), {210, 30}), 20);
  EXPECT_GE(Apart(routes[1].points.back(), routes[2].points.back()), 16);
}

TEST(Hosts, AreNotMovedAndNotRunAlong) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    TestScene scene = Scatter(kStyles[seed % kStyles.size()], seed, 4, 12);
    const std::vector<Route> alone = scene.Routes();
    for (size_t i = 0; i < alone.size(); ++i)
      scene.Join({.shape = scene.shapes[(seed + 5 * i) % 16].id}, On(scene.connectors[i]));
    const std::vector<Route> routes = scene.Routes();
    for (size_t i = 0; i < alone.size(); ++i) {
      const Polyline& guest = routes[alone.size() + i].points;
      EXPECT_EQ(routes[i].points, alone[i].points);
      EXPECT_LT(DistanceTo(alone[i].points, guest.back()), 0.02);
      // A straight route from its host's own shape has no other way.
      if (scene.options.style == Style::kStraight) continue;
      EXPECT_GT(DistanceTo(alone[i].points, guest.end()[-2]), 0.02) << seed << " " << i;
    }
  }
}

TEST(Hosts, AChainMayBeEightDeep) {
  TestScene scene;
  scene.Join(Free(0, 0), Free(900, 0));
  for (int i = 1; i <= 10; ++i) scene.Join(Free(100 * i, 100 * i), On(scene.connectors.back()));
  const std::vector<Route> routes = scene.Routes();
  for (int i = 1; i <= 8; ++i)
    EXPECT_LT(DistanceTo(routes[i - 1].points, routes[i].points.back()), 0.02);
  EXPECT_THAT(routes[9].problem, HasSubstr("already 8 deep"));
  EXPECT_THAT(routes[10].problem, HasSubstr("is invalid"));
}

TEST(Hosts, AGuestComesAndGoesWithItsHost) {
  const Connector guest = {.id = "guest", .source = Free(50, 80), .target = {.connector = "host"}};
  Connector host = {.id = "host", .source = Free(0, 0), .target = Free(100, 0)};
  Drawing drawing;
  const auto guest_after = [&](const Edit& edit) {
    drawing = drawing.Apply(edit).value().drawing;
    const std::vector<const Route*> routes = drawing.routes();
    return **std::ranges::find(routes, "guest", &Route::connector);
  };
  EXPECT_THAT(guest_after({.put_connectors = {guest}}).problem, HasSubstr("not in the scene"));
  EXPECT_EQ(guest_after({.put_connectors = {host}}).points.back(), (Point{50, 0}));
  host.target = {.connector = "guest"};
  EXPECT_THAT(guest_after({.put_connectors = {host}}).problem, HasSubstr("leads back"));
  EXPECT_THAT(guest_after({.remove_connectors = {"host"}}).problem, HasSubstr("not in the scene"));
}

TEST(Outcomes, TheRowsOfAnEndsOwnShapeDoNotMakeItTight) {
  TestScene scene;
  scene.Add("table", 0, 0, 100, 90);
  scene.Add("b", 300, 0, 100, 90);
  scene.Add("title", 0, 0, 100, 30);
  scene.Add("row", 0, 30, 100, 30);
  scene.Join("table", "b");
  EXPECT_EQ(scene.First().outcome, Outcome::kClear);
  scene.connectors[0].fixed_route = {{100, 45}, {300, 45}};
  scene.shapes[0].outline = Outline::kEllipse;
  EXPECT_NE(scene.First().outcome, Outcome::kClear);
  scene.shapes[0].outline = Outline::kRectangle;
  scene.Add("badge", 90, 50, 20, 20);
  EXPECT_EQ(scene.First().outcome, Outcome::kTight);
}

}  // namespace
}  // namespace elbow::test
