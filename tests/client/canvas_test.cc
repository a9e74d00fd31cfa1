#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <future>
#include <map>
#include <memory>
#include <random>
#include <string>
#include <vector>

#include "client/load/scenes.h"
#include "elbow/client.h"
#include "tests/client/fake_server.h"
#include "wire/local.h"

namespace elbow {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using RouteBytes = std::map<std::string, std::string>;

v1::Scene SmallScene() { return (*load::OpenSceneSource("canvas:10"))(1); }

RouteBytes FullRun(const v1::Scene& scene) {
  const v1::RouteResponse full = RouteLocally(scene).value();
  RouteBytes routes;
  for (const v1::Route& route : full.routes()) {
    routes[route.connector()] = route.SerializeAsString();
  }
  return routes;
}

RouteBytes Held(const Canvas& canvas) {
  RouteBytes routes;
  for (const auto& [id, route] : canvas.routes()) routes[id] = route.SerializeAsString();
  return routes;
}

v1::Edit MoveFirstShape(double by) {
  v1::Edit edit;
  v1::Shape& shape = *edit.add_put_shapes() = SmallScene().shapes(0);
  shape.set_x(shape.x() - by);
  shape.set_y(shape.y() - by);
  return edit;
}

FakeServer::Fault FailTimes(int times, absl::StatusCode code) {
  return [left = std::make_shared<std::atomic<int>>(times), code](auto&, auto&) {
    return (*left)-- > 0 ? absl::Status(code, "injected") : absl::OkStatus();
  };
}

// Keeps a scene by the simplest means, and makes random edits of it.
struct Model {
  v1::Edit RandomEdit() {
    v1::Edit edit;
    const auto id = [&](const char* prefix) { return prefix + std::to_string(random() % 6); };
    if (random() % 4 == 0) {
      edit.add_remove_shapes(id("s"));
      shapes.erase(edit.remove_shapes(0));
    }
    if (random() % 3 == 0) {
      edit.add_remove_connectors(id("c"));
      connectors.erase(edit.remove_connectors(0));
    }
    v1::Shape& shape = *edit.add_put_shapes();
    shape.set_id(id("s"));
    shape.set_x(random() % 600);
    shape.set_y(random() % 600);
    shape.set_width(80);
    shape.set_height(40);
    shapes[shape.id()] = shape;
    if (random() % 2 == 0) {
      v1::Connector& connector = *edit.add_put_connectors();
      connector.set_id(id("c"));
      connector.mutable_source()->set_shape(id("s"));
      connector.mutable_target()->set_shape(id("s"));
      connectors[connector.id()] = connector;
    }
    if (random() % 10 == 0) {
      options.set_margin(random() % 20);
      *edit.mutable_options() = options;
    }
    return edit;
  }

  v1::Scene Scene() const {
    v1::Scene scene;
    for (const auto& [id, shape] : shapes) *scene.add_shapes() = shape;
    for (const auto& [id, connector] : connectors) *scene.add_connectors() = connector;
    *scene.mutable_options() = options;
    return scene;
  }

  std::mt19937 random{7};
  std::map<std::string, v1::Shape> shapes;
  std::map<std::string, v1::Connector> connectors;
  v1::Options options;
};

class CanvasTest : public testing::Test {
 protected:
  Client Connect(ClientOptions options = {}) {
    options.address = server_.address();
    return Client::Create(std::move(options)).value();
  }

  Canvas Loaded(ClientOptions options = {}) {
    Canvas canvas(Connect(std::move(options)), "board");
    EXPECT_TRUE(canvas.Load(SmallScene()).ok());
    return canvas;
  }

  FakeServer server_;
};

TEST_F(CanvasTest, FollowsAModelThroughEditsAndEvictions) {
  Canvas canvas(Connect(), "board");
  Model model;
  RouteBytes shown;
  for (int step = 0; step < 150; ++step) {
    SCOPED_TRACE(step);
    const bool evicted = step % 7 == 6;
    if (evicted) server_.ForgetScenes();
    const CanvasUpdate update = canvas.Apply(model.RandomEdit()).value();
    EXPECT_EQ(update.resent, evicted);
    for (const std::string& id : update.removed) EXPECT_EQ(shown.erase(id), 1);
    for (const v1::Route& route : update.changed) {
      EXPECT_NE(shown[route.connector()], route.SerializeAsString());
      shown[route.connector()] = route.SerializeAsString();
    }
    ASSERT_EQ(shown, FullRun(model.Scene()));
    ASSERT_EQ(Held(canvas), shown);
    ASSERT_EQ(RouteLocally(canvas.scene())->summary().scene_hash(),
              RouteLocally(model.Scene())->summary().scene_hash());
  }
}

TEST_F(CanvasTest, SendsOnlyTheEdit) {
  ASSERT_TRUE(Loaded().Apply(MoveFirstShape(30)).ok());
  ASSERT_EQ(server_.calls().size(), 2);
  EXPECT_EQ(server_.calls()[1].request.edit().put_shapes_size(), 1);
}

TEST_F(CanvasTest, LoadReportsTheConnectorsThatAreGone) {
  v1::Scene scene = SmallScene();
  scene.mutable_connectors()->RemoveLast();
  Canvas canvas = Loaded();
  EXPECT_THAT(canvas.Load(scene).value().removed, ElementsAre("c11"));
  EXPECT_EQ(Held(canvas), FullRun(scene));
}

TEST_F(CanvasTest, ACopyIsABranch) {
  Canvas left = Loaded();
  Canvas right = left;
  ASSERT_TRUE(left.Apply(MoveFirstShape(30)).ok());
  ASSERT_TRUE(right.Apply(MoveFirstShape(90)).ok());
  EXPECT_NE(Held(left), Held(right));
  EXPECT_EQ(Held(left), FullRun(left.scene()));
  EXPECT_EQ(Held(right), FullRun(right.scene()));
}

TEST_F(CanvasTest, RetriesAnAnswerThatBreaksOff) {
  using enum absl::StatusCode;
  for (const absl::StatusCode code : {kUnavailable, kCancelled, kInternal}) {
    std::vector<absl::StatusCode> retried;
    Canvas canvas = Loaded({.on_retry = [&](auto& status) { retried.push_back(status.code()); }});
    server_.SetFault(FailTimes(2, code));
    ASSERT_TRUE(canvas.Apply(MoveFirstShape(30)).ok());
    EXPECT_THAT(retried, ElementsAre(code, code));
    EXPECT_EQ(Held(canvas), FullRun(canvas.scene()));
  }
}

TEST_F(CanvasTest, GivesUpAfterItsAttemptsAndIsUnchanged) {
  Canvas canvas = Loaded({.max_attempts = 3});
  server_.SetFault(FailTimes(3, absl::StatusCode::kUnavailable));
  EXPECT_TRUE(absl::IsUnavailable(canvas.Apply(MoveFirstShape(30)).status()));
  EXPECT_EQ(server_.calls().size(), 1 + 3);
  EXPECT_EQ(Held(canvas), FullRun(SmallScene()));
  EXPECT_THAT(canvas.Apply({}).value().changed, IsEmpty());
}

TEST_F(CanvasTest, ARepeatedIdIsRefusedOnceWhetherOrNotTheSceneIsResent) {
  Canvas canvas = Loaded();
  v1::Edit edit = MoveFirstShape(30);
  edit.MergeFrom(MoveFirstShape(60));
  EXPECT_TRUE(absl::IsInvalidArgument(canvas.Apply(edit).status()));
  EXPECT_EQ(server_.calls().size(), 2);
  server_.ForgetScenes();
  EXPECT_TRUE(absl::IsInvalidArgument(canvas.Apply(edit).status()));
  EXPECT_EQ(FullRun(canvas.scene()), FullRun(SmallScene()));
}

TEST_F(CanvasTest, PreviewsAreNotKept) {
  Canvas canvas(Connect(), "board");
  int previews = 0;
  ASSERT_TRUE(
      canvas.Load(SmallScene(), [&](auto& route) { previews += route.provisional(); }).ok());
  EXPECT_EQ(previews, 12);
  EXPECT_EQ(Held(canvas), FullRun(SmallScene()));
}

TEST_F(CanvasTest, SendsItsIdAndTokenAsHeaders) {
  ASSERT_TRUE(Canvas(Connect({.token = "secret"}), "a-b é\r\n").Apply({}).ok());
  EXPECT_EQ(server_.calls()[0].headers["x-canvas-id"], "a-b%20%C3%A9%0D%0A");
  EXPECT_EQ(server_.calls()[0].headers["authorization"], "Bearer secret");
}

TEST_F(CanvasTest, AnAnswerWithoutASummaryIsAnError) {
  server_.SetFault([](auto&, v1::RouteResponse& answer) {
    answer.clear_summary();
    return absl::OkStatus();
  });
  EXPECT_TRUE(absl::IsInternal(Connect({.max_attempts = 1}).Route(SmallScene()).status()));
}

TEST_F(CanvasTest, ASilentServerMeetsTheTimeout) {
  std::promise<void> release;
  server_.SetFault([released = release.get_future().share()](auto&, auto&) {
    released.wait();
    return absl::OkStatus();
  });
  EXPECT_TRUE(absl::IsDeadlineExceeded(
      Connect({.timeout = std::chrono::milliseconds(50)}).Route({}).status()));
  release.set_value();
}

TEST_F(CanvasTest, ChecksHealth) {
  EXPECT_TRUE(Connect().CheckHealth().ok());
  server_.SetServing(false);
  EXPECT_TRUE(absl::IsUnavailable(Connect().CheckHealth()));
}

TEST_F(CanvasTest, TlsDoesNotFallBackToPlainText) {
  EXPECT_FALSE(Connect({.tls = TlsOptions{}, .max_attempts = 1}).Route({}).ok());
  EXPECT_THAT(server_.calls(), IsEmpty());
}

TEST(ClientTest, RefusesBadOptions) {
  for (const ClientOptions& options : std::vector<ClientOptions>{{.address = ""},
                                                                 {.token = "line\n"},
                                                                 {.tls = TlsOptions{.cert = "x"}},
                                                                 {.timeout = {}},
                                                                 {.max_attempts = 0}}) {
    EXPECT_TRUE(absl::IsInvalidArgument(Client::Create(options).status()));
  }
}

}  // namespace
}  // namespace elbow
