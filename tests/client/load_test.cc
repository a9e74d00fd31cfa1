#include "client/load/load.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <latch>
#include <random>
#include <thread>

#include "client/load/generate.h"
#include "client/load/open_loop.h"
#include "elbow/router.h"
#include "tests/client/fake_server.h"

namespace elbow::load {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;

TEST(GenerateTest, ScenesAreValidSeededAndOfTheSizeAsked) {
  for (const char* name : {"canvas", "tangle", "hub", "mess"}) {
    const SceneKind kind = ParseSceneKind(name).value();
    for (const int shapes : {1, 2, 5, 50}) {
      const Edit scene = GenerateScene(kind, shapes, 1);
      EXPECT_TRUE(Validate(scene).ok());
      EXPECT_EQ(scene.put_shapes.size(), shapes + (kind == SceneKind::kHub));
      EXPECT_GE(scene.put_connectors.size(), shapes);
      EXPECT_TRUE(scene.put_connectors == GenerateScene(kind, shapes, 1).put_connectors);
      EXPECT_TRUE(scene.put_shapes == GenerateScene(kind, shapes, 1).put_shapes);
      EXPECT_FALSE(scene.put_shapes == GenerateScene(kind, shapes, 2).put_shapes);
    }
  }
}

TEST(GenerateTest, BadSpecsAreNamed) {
  for (const char* spec : {"canvas:0", "canvas:ten", "canvas:99999999", "convas:10", "/"}) {
    EXPECT_THAT(OpenSceneSource(spec).status().ToString(), HasSubstr(spec));
  }
}

TEST(HistogramTest, AgreesWithSorting) {
  std::mt19937 random(1);
  std::vector<double> values(1000);
  Histogram histogram;
  for (double& value : values) histogram.Add(value = std::lognormal_distribution(0.0, 2.0)(random));
  std::ranges::sort(values);
  for (const int percent : {1, 50, 90, 99, 100}) {
    EXPECT_NEAR(histogram.Percentile(percent) / values[10 * percent - 1], 1, 0.01);
  }
}

// No job can end until all have started.
TEST(OpenLoopTest, DoesNotWaitForEarlierJobs) {
  std::latch all_started(20);
  std::atomic<int> ended = 0;
  RunOpenLoop(20, [&](int64_t number) -> std::function<void()> {
    if (number >= 20) return nullptr;
    return [&] {
      all_started.arrive_and_wait();
      ++ended;
    };
  });
  EXPECT_EQ(ended, 20);
}

class LoadTest : public testing::Test {
 protected:
  Report RunEdits(FakeServer::Fault on_edit) {
    server_.SetFault([&](const v1::RouteRequest& request, v1::RouteResponse& answer) {
      return request.has_edit() ? on_edit(request, answer) : absl::OkStatus();
    });
    return RunLoad(plan_).value();
  }

  FakeServer server_;
  Plan plan_{.client = {.address = server_.address()},
             .scenes = {*OpenSceneSource("hub:4")},
             .duration = 200s,
             .canvases = 1,
             .drag = "hub",
             .edits = 10,
             .checks = 1000};
};

TEST_F(LoadTest, CollaboratorsPassOnAnHonestServer) {
  plan_.drag = "";
  plan_.canvases = 2;
  plan_.collaborators = 2;
  plan_.edits = 70;  // Far enough to let go of one shape and take another.
  Report report = RunLoad(plan_).value();
  EXPECT_EQ(report.problem, "");
  EXPECT_EQ(report.requests["drag"].answered, 140);
  EXPECT_EQ(report.requests["drag"].cache_hits, 0);
  EXPECT_EQ(report.checked, 140);
}

TEST_F(LoadTest, OpensAreColdAndRepeatsAreCached) {
  plan_.canvases = plan_.edits = 0;
  plan_.duration = 100ms;
  plan_.opens = plan_.repeats = plan_.health_checks = 45;
  plan_.checks = 3;
  for (int run = 0; run < 2; ++run) {
    Report report = RunLoad(plan_).value();
    EXPECT_EQ(report.problem, "");
    EXPECT_EQ(report.requests["open"].answered, 5);
    EXPECT_EQ(report.requests["open"].cache_hits, 0);
    EXPECT_EQ(report.requests["repeat"].cache_hits, 5);
    EXPECT_EQ(report.requests["health"].answered, 5);
    EXPECT_EQ(report.checked, 3);
  }
}

TEST_F(LoadTest, FramesThatWaitBehindASlowAnswerAreCounted) {
  plan_.fps = 1000;
  plan_.edits = 3;
  Report report = RunEdits([](auto&, auto&) {
    std::this_thread::sleep_for(20ms);
    return absl::OkStatus();
  });
  EXPECT_EQ(report.problem, "");
  EXPECT_EQ(report.requests["drag"].round_trip.count(), 3);
  EXPECT_GE(report.requests["drag"].latency.count(), 40);
}

TEST_F(LoadTest, FindsAWrongRouteThatALaterEditRepairs) {
  std::atomic<int> edits = 0;
  const Report report = RunEdits([&](auto&, v1::RouteResponse& answer) {
    if (++edits == 4) answer.mutable_routes(0)->add_points();
    return absl::OkStatus();
  });
  EXPECT_GE(report.wrong, 1);
  EXPECT_LT(report.wrong, 7);
  EXPECT_THAT(report.problem, HasSubstr("routes differ"));
}

TEST_F(LoadTest, FindsChangesThatWereNotSent) {
  const Report report = RunEdits([](auto&, v1::RouteResponse& answer) {
    answer.clear_routes();
    return absl::OkStatus();
  });
  EXPECT_EQ(report.wrong, 10);
}

TEST_F(LoadTest, FindsAWrongHash) {
  const Report report = RunEdits([](auto&, v1::RouteResponse& answer) {
    answer.mutable_summary()->set_scene_hash("other");
    return absl::OkStatus();
  });
  EXPECT_THAT(report.problem, HasSubstr("hash differs"));
}

TEST_F(LoadTest, TellsRetriesAndResendsFromLosses) {
  std::atomic<int> edits = 0;
  Report report = RunEdits([&](auto&, auto&) {
    const int edit = ++edits;
    if (edit == 2) return absl::UnavailableError("busy");
    if (edit == 4) return absl::NotFoundError("evicted");
    return edit == 6 ? absl::DataLossError("broken") : absl::OkStatus();
  });
  EXPECT_EQ(report.errors, (std::map<std::string, int64_t>{{"DATA_LOSS", 1}, {"UNAVAILABLE", 1}}));
  EXPECT_EQ(report.requests["drag"].answered, 9);
  EXPECT_EQ(report.requests["drag"].resends, 1);
  EXPECT_EQ(report.requests["drag"].lost, 1);
  EXPECT_EQ(report.wrong, 0);
  EXPECT_THAT(report.problem, HasSubstr("DATA_LOSS"));
}

TEST_F(LoadTest, NamesAShapeThatIsMissing) {
  plan_.drag = "nothing";
  EXPECT_THAT(RunLoad(plan_).status().ToString(), HasSubstr("nothing"));
}

}  // namespace
}  // namespace elbow::load
