#include "server/engine/engine.h"

#include <atomic>
#include <chrono>
#include <ctime>
#include <future>
#include <latch>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "client/load/generate.h"
#include "gtest/gtest.h"
#include "tests/server/scene_model.h"

namespace elbow {
namespace {

constexpr size_t kRoomy = size_t{256} << 20;

// One request, and what comes of it.
class Caller final : public Recipient {
 public:
  static std::shared_ptr<Caller> Ask(Engine& engine, Request request,
                                     std::function<void(Caller&)> on_preview = nullptr) {
    auto caller = std::make_shared<Caller>();
    request.preview = on_preview != nullptr;
    caller->on_preview_ = std::move(on_preview);
    std::lock_guard lock(caller->mutex_);
    caller->interest_ = engine.Submit(std::move(request), caller);
    return caller;
  }

  void Leave() {
    std::lock_guard lock(mutex_);
    interest_ = nullptr;
  }
  absl::StatusOr<Answer> Wait() { return answer_.get_future().get(); }
  std::thread::id answered_on() const { return answered_on_; }

 private:
  void OnPreview(std::shared_ptr<const std::vector<Route>>) override {
    if (on_preview_) std::exchange(on_preview_, nullptr)(*this);
  }
  void OnAnswer(absl::StatusOr<Answer> answer) override {
    answered_on_ = std::this_thread::get_id();
    answer_.set_value(std::move(answer));
  }

  std::function<void(Caller&)> on_preview_;
  std::mutex mutex_;
  Interest interest_;
  std::promise<absl::StatusOr<Answer>> answer_;
  std::thread::id answered_on_;
};

absl::StatusOr<Answer> Await(Engine& engine, Request request) {
  return Caller::Ask(engine, std::move(request))->Wait();
}

// Keeps the one thread of a lane busy while it lives.
class BusyThread {
 public:
  explicit BusyThread(Pool& lane) {
    const auto started = std::make_shared<std::latch>(1);
    lane.Submit([started, release = release_.get_future().share()] {
      started->count_down();
      release.wait();
    });
    started->wait();
  }
  ~BusyThread() { release_.set_value(); }

 private:
  std::promise<void> release_;
};

Edit Canvas(int shapes) { return GenerateScene(SceneKind::kCanvas, shapes, 1); }

Edit Nudge(const Edit& scene) {
  Edit edit{.put_shapes = {scene.put_shapes[0]}};
  edit.put_shapes[0].x += 7;
  edit.put_shapes[0].y += 7;
  return edit;
}

TEST(Engine, RemembersScenesAndTheStepsBetweenThem) {
  Engine engine(1, kRoomy, Limits());
  const Edit scene = Canvas(10);
  const Answer first = *Await(engine, {scene});
  EXPECT_FALSE(first.cache_hit);
  EXPECT_TRUE(Await(engine, {scene})->cache_hit);

  const Request step{Nudge(scene), first.version->hash};
  const Answer moved = *Await(engine, step);
  const Answer again = *Await(engine, step);
  EXPECT_FALSE(moved.cache_hit);
  EXPECT_FALSE(moved.routes.empty());
  EXPECT_TRUE(again.cache_hit);
  EXPECT_EQ(again.routes, moved.routes);
  EXPECT_TRUE(Await(engine, {Nudge(scene), moved.version->hash})->routes.empty());

  Edit whole = scene;
  whole.put_shapes[0] = step.edit.put_shapes[0];
  const Answer opened = *Await(engine, {whole});
  EXPECT_TRUE(opened.cache_hit);
  EXPECT_EQ(opened.routes.size(), scene.put_connectors.size());
  EXPECT_TRUE(absl::IsNotFound(Await(engine, {Edit(), "unknown"}).status()));
  EXPECT_TRUE(absl::IsNotFound(Await(engine, {Edit(), ""}).status()));
}

TEST(Engine, EditsCannotGrowASceneBeyondTheLimits) {
  Engine engine(1, kRoomy, {.shapes = 10});
  const std::string hash = Await(engine, {Canvas(10)})->version->hash;
  EXPECT_TRUE(absl::IsResourceExhausted(Await(engine, {{.put_shapes = {{"new"}}}, hash}).status()));
  EXPECT_TRUE(Await(engine, {{.put_shapes = {{"new"}}, .remove_shapes = {"s0"}}, hash}).ok());
}

TEST(Engine, IdenticalRequestsInFlightAreComputedOnceEvenIfTheFirstLeaves) {
  Engine engine(1, /*cache_bytes=*/0, Limits());
  std::vector<std::shared_ptr<Caller>> callers;
  {
    const BusyThread busy(engine.quick_lane());
    for (int i = 0; i < 3; ++i) callers.push_back(Caller::Ask(engine, {Canvas(10)}));
    EXPECT_EQ(engine.quick_lane().queued(), 1);
    callers[0]->Leave();
  }
  EXPECT_EQ(callers[1]->Wait()->version, callers[2]->Wait()->version);
}

TEST(Engine, WorkThatNobodyWantsIsDroppedAndDoesNotFailALaterRequest) {
  Engine engine(1, kRoomy, Limits());
  std::shared_ptr<Caller> gone;
  std::shared_ptr<Caller> later;
  {
    const BusyThread busy(engine.quick_lane());
    gone = Caller::Ask(engine, {Canvas(10)});
    gone->Leave();
    later = Caller::Ask(engine, {Canvas(10)});
  }
  EXPECT_TRUE(absl::IsCancelled(gone->Wait().status()));
  EXPECT_FALSE(later->Wait()->cache_hit);

  const auto midway = Caller::Ask(engine, {Canvas(100)}, [](Caller& caller) { caller.Leave(); });
  EXPECT_TRUE(absl::IsCancelled(midway->Wait().status()));
}

TEST(Engine, ADragDoesNotQueueBehindALargeScene) {
  Engine engine(1, kRoomy, Limits());
  const std::string hash = Await(engine, {Canvas(10)})->version->hash;
  const BusyThread busy(engine.bulk_lane());
  const auto large = Caller::Ask(engine, {Canvas(1000)});
  EXPECT_EQ(engine.bulk_lane().queued(), 1);
  EXPECT_TRUE(Await(engine, {Nudge(Canvas(10)), hash}).ok());
}

TEST(Engine, ASmallRequestThatTurnsOutSlowGivesWay) {
  Engine engine(1, kRoomy, Limits());
  std::thread::id quick_thread;
  const auto slow = Caller::Ask(engine, {Canvas(100)}, [&](Caller&) {
    quick_thread = std::this_thread::get_id();
    engine.quick_lane().Submit([] {});
    for (const std::clock_t start = std::clock(); std::clock() - start < CLOCKS_PER_SEC / 20;) {
    }
  });
  EXPECT_EQ(slow->Wait()->routes.size(), 120);
  EXPECT_NE(slow->answered_on(), quick_thread);
}

TEST(Engine, RefusesWhatWouldWaitTooLong) {
  Engine engine(1, kRoomy, Limits());
  engine.quick_lane().Submit([] { std::this_thread::sleep_for(std::chrono::milliseconds(1)); });
  const BusyThread busy(engine.quick_lane());
  for (int i = 0; i < 20; ++i) engine.quick_lane().Submit([] {});
  const Request hurried{.edit = Canvas(10), .longest_wait = std::chrono::milliseconds(1)};
  EXPECT_TRUE(absl::IsUnavailable(Await(engine, hurried).status()));
}

// A version of a canvas, as its clients know it.
struct Known {
  SceneModel scene;
  RouteMap routes;
  std::string hash;
};

// Several threads edit one canvas, each at its own tip and now and then from another's version.
class ModelRun {
 public:
  ModelRun(int room, size_t cache_bytes) : room_(room), engine_(2, cache_bytes, Limits()) {
    const Pick pick = SeededPick(room);
    Known first;
    for (int i = 0; i < 3 * room; ++i) first.scene.Apply(RandomEdit(first.scene, room, pick));
    history_.push_back(first);
  }

  void Client(unsigned seed, int steps) {
    const Pick pick = SeededPick(seed);
    Known known = Recall(pick);
    for (int step = 0; step < steps && !testing::Test::HasFailure(); ++step) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", step " << step);
      if (pick(10) == 0) known = Recall(pick);
      Step(known, RandomEdit(known.scene, room_, pick));
      std::lock_guard lock(mutex_);
      history_.push_back(known);
    }
  }

  int edits() const { return edits_; }
  uint64_t evictions() { return engine_.cache().stats().evictions; }

 private:
  Known Recall(const Pick& pick) {
    std::lock_guard lock(mutex_);
    return history_[pick(static_cast<int>(history_.size()))];
  }

  void Step(Known& known, const Edit& edit) {
    known.scene.Apply(edit);
    absl::StatusOr<Answer> answer = Await(engine_, {edit, known.hash});
    if (absl::IsNotFound(answer.status())) {
      known.routes.clear();
      answer = Await(engine_, {known.scene.Whole()});
    } else {
      ++edits_;
    }
    ASSERT_TRUE(answer.ok()) << answer.status();
    for (const Route* route : answer->routes) {
      const auto held = known.routes.find(route->connector);
      ASSERT_FALSE(held != known.routes.end() && held->second == *route)
          << route->connector << " was sent though it has not changed";
    }
    ApplyAnswer(known.scene, answer->routes, known.routes);
    known.hash = answer->version->hash;

    const absl::StatusOr<Update> full = Drawing().Apply(known.scene.Whole());
    ASSERT_TRUE(full.ok()) << full.status();
    ASSERT_EQ(known.routes.size(), full->changed.size());
    for (const Route* route : full->changed) {
      ASSERT_TRUE(known.routes[route->connector] == *route)
          << route->connector << " differs from a full run's";
    }
    ASSERT_EQ(known.hash, SceneHash().Apply(known.scene.Whole()).Hex());
  }

  const int room_;
  std::mutex mutex_;
  std::vector<Known> history_;
  std::atomic<int> edits_ = 0;
  Engine engine_;
};

TEST(Engine, EveryStateOfRandomEditsIsThatOfAFullRun) {
  constexpr int kClients = 3;
  for (const auto& [room, steps] : {std::pair(6, 100), std::pair(24, 40)}) {
    ModelRun run(room, /*cache_bytes=*/room * size_t{32} << 10);
    {
      std::vector<std::jthread> clients;
      clients.reserve(kClients);
      for (int i = 0; i < kClients; ++i) {
        clients.emplace_back(&ModelRun::Client, &run, 100 * room + i, steps);
      }
    }
    EXPECT_GT(run.edits(), kClients * steps / 4);
    EXPECT_GT(run.evictions(), 0);
  }
}

}  // namespace
}  // namespace elbow
