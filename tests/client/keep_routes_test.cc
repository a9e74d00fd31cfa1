// CanvasOptions::keep_routes.

#include <gtest/gtest.h>

#include <string>

#include "client/load/scenes.h"
#include "elbow/client.h"
#include "tests/client/fake_server.h"
#include "wire/local.h"

namespace elbow {
namespace {

std::string PointsOf(const v1::Route& route) {
  std::string bytes;
  for (const v1::Point& point : route.points()) bytes += point.SerializeAsString() + ";";
  return bytes;
}

class KeepRoutes : public testing::Test {
 protected:
  void ExpectRoutesOf(const v1::Scene& scene) {
    const v1::RouteResponse full = RouteLocally(scene).value();
    ASSERT_EQ(full.routes_size(), canvas_.routes().size());
    for (const v1::Route& route : full.routes())
      EXPECT_EQ(PointsOf(canvas_.routes().at(route.connector())), PointsOf(route));
  }

  CanvasUpdate Nudge() {
    v1::Shape& shape = *scene_.mutable_shapes(0);
    shape.set_x(shape.x() - 2);
    shape.set_y(shape.y() - 1);
    v1::Edit edit;
    *edit.add_put_shapes() = shape;
    return canvas_.Apply(edit).value();
  }

  FakeServer server_;
  v1::Scene scene_ = (*load::OpenSceneSource("canvas:10"))(1);
  Canvas canvas_{
      Client::Create({.address = server_.address()}).value(), "board", {.keep_routes = true}};
};

TEST_F(KeepRoutes, ARouteChangesOnlyToBeMended) {
  ASSERT_TRUE(canvas_.Load(scene_).ok());
  int mended = 0;
  for (int frame = 0; frame < 60; ++frame) {
    if (frame % 7 == 6) server_.ForgetScenes();
    const auto before = canvas_.routes();
    mended += static_cast<int>(Nudge().changed.size());
    for (const auto& [id, route] : canvas_.routes())
      EXPECT_EQ(route.kept(), PointsOf(route) == PointsOf(before.at(id))) << id << " " << frame;
    ExpectRoutesOf(canvas_.scene());
  }
  EXPECT_GT(mended, 0);
  EXPECT_LT(mended, 60);
}

TEST_F(KeepRoutes, ACurveKeepsItsPathAndIsNotReportedAgain) {
  scene_.mutable_options()->set_style(v1::STYLE_CURVED);
  ASSERT_TRUE(canvas_.Load(scene_).ok());
  const auto before = canvas_.routes();
  EXPECT_TRUE(canvas_.Apply({}).value().changed.empty());
  for (const auto& [id, route] : canvas_.routes()) {
    EXPECT_TRUE(route.kept());
    EXPECT_EQ(route.path(), before.at(id).path());
  }
}

TEST_F(KeepRoutes, NewOptionsRouteAfresh) {
  ASSERT_TRUE(canvas_.Load(scene_).ok());
  for (int frame = 0; frame < 10; ++frame) Nudge();
  v1::Edit edit;
  edit.mutable_options()->set_style(v1::STYLE_POLYLINE);
  ASSERT_TRUE(canvas_.Apply(edit).ok());
  *scene_.mutable_options() = edit.options();
  ExpectRoutesOf(scene_);
}

TEST_F(KeepRoutes, AnEditsOwnConnectorsGoAsGiven) {
  ASSERT_TRUE(canvas_.Load(scene_).ok());
  v1::Edit edit;
  *edit.add_put_connectors() = scene_.connectors(0);
  edit.add_remove_connectors(scene_.connectors(1).id());
  ASSERT_TRUE(canvas_.Apply(edit).ok());
  EXPECT_FALSE(canvas_.routes().at(scene_.connectors(0).id()).kept());
  EXPECT_FALSE(canvas_.routes().contains(scene_.connectors(1).id()));
  ASSERT_TRUE(canvas_.Apply({}).ok());
  EXPECT_TRUE(canvas_.routes().at(scene_.connectors(0).id()).kept());
}

}  // namespace
}  // namespace elbow
