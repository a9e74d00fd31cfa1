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
  explicit BusyThread(Pool& lane, Clock::duration expected = {}) {
    const auto started = std::make_shared<std::latch>(1);
    lane.Submit(
        [started, release = release_.get_future().share()] {
          started->count_down();
          release.wait();
        },
        expected);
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
    const BusyThread busy(engine.lanes().quick().pool);
    for (int i = 0; i < 3; ++i) callers.push_back(Caller::Ask(engine, {Canvas(10)}));
    EXPECT_EQ(engine.lanes().quick().pool.queued(), 1);
    callers[0]->Leave();
  }
  EXPECT_EQ(callers[1]->Wait()->version, callers[2]->Wait()->version);
}

TEST(Engine, WorkThatNobodyWantsIsDroppedAndDoesNotFailALaterRequest) {
  Engine engine(1, kRoomy, Limits());
  std::shared_ptr<Caller> gone;
  std::shared_ptr<Caller> later;
  {
    const BusyThread busy(engine.lanes().quick().pool);
    gone = Caller::Ask(engine, {Canvas(10)});
    gone->Leave();
    later = Caller::Ask(engine, {Canvas(10)});
  }
  EXPECT_TRUE(absl::IsCancelled(gone->Wait().status()));
  EXPECT_FALSE(later->Wait()->cache_hit);

  const auto midway = Caller::Ask(engine, {Canvas(100)}, [](Caller& caller) { caller.Leave(); });
  EXPECT_TRUE(absl::IsCancelled(midway->Wait().status()));
}

TEST(Engine, NothingQueuesBehindAFarLargerScene) {
  Engine engine(1, kRoomy, Limits());
  const std::string hash = Await(engine, {Canvas(10)})->version->hash;
  const BusyThread huge(engine.lanes().bulk().pool);
  const auto queued = Caller::Ask(engine, {Canvas(3000)});
  EXPECT_EQ(engine.lanes().bulk().pool.queued(), 1);
  queued->Leave();
  EXPECT_TRUE(Await(engine, {Canvas(300)}).ok());
  const BusyThread large(engine.lanes().medium().pool);
  EXPECT_TRUE(Await(engine, {Nudge(Canvas(10)), hash}).ok());
}

TEST(Engine, NewOptionsCountAsTheWholeScene) {
  Engine engine(1, kRoomy, Limits());
  Edit scene = Canvas(1000);
  scene.put_connectors.clear();
  scene.options = {.margin = 5};
  const std::string hash = Await(engine, {scene})->version->hash;
  Admission admission(/*max_calls=*/8, /*max_bytes=*/size_t{1} << 20);
  const auto status_with = [&](double margin) {
    Request request{Nudge(scene), hash};
    request.edit.options = {.margin = margin};
    request.reservation = std::make_shared<Reservation>(admission);
    return Await(engine, request).status();
  };
  EXPECT_TRUE(status_with(5).ok());
  EXPECT_TRUE(absl::IsResourceExhausted(status_with(6)));
}

TEST(Engine, WorkStopsWhenTheProcessHoldsTooMuch) {
  Engine engine(1, kRoomy, Limits(), /*memory_ceiling=*/1);
  EXPECT_TRUE(absl::IsUnavailable(Await(engine, {Canvas(300)}).status()));
  const auto outgrows_its_estimate = Caller::Ask(engine, {Canvas(100)}, [](Caller&) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  });
  EXPECT_TRUE(absl::IsResourceExhausted(outgrows_its_estimate->Wait().status()));
}

TEST(Engine, ASmallRequestThatTurnsOutSlowGivesWay) {
  Engine engine(1, kRoomy, Limits());
  const BusyThread huge(engine.lanes().bulk().pool);
  std::thread::id quick_thread;
  const auto slow = Caller::Ask(engine, {Canvas(100)}, [&](Caller&) {
    quick_thread = std::this_thread::get_id();
    engine.lanes().quick().pool.Submit([] {});
    for (const std::clock_t start = std::clock(); std::clock() - start < CLOCKS_PER_SEC / 20;) {
    }
  });
  EXPECT_EQ(slow->Wait()->routes.size(), 120);
  EXPECT_NE(slow->answered_on(), quick_thread);
}

TEST(Engine, RefusesWhatWouldWaitTooLong) {
  Engine engine(1, kRoomy, Limits());
  const WaitLimit second{std::chrono::seconds(1)};
  {
    const BusyThread running(engine.lanes().bulk().pool, std::chrono::hours(1));
    EXPECT_TRUE(
        absl::IsUnavailable(Await(engine, {.edit = Canvas(3000), .wait_limit = second}).status()));
  }
  Lane& quick = engine.lanes().quick();
  const BusyThread gives_way(quick.pool, std::chrono::hours(1));
  EXPECT_TRUE(CheckBacklog(quick, 1, second).ok());
  EXPECT_FALSE(CheckBacklog(quick, 1, {.deadline = Clock::now()}).ok());
  for (int i = 0; i < 20; ++i) quick.pool.Submit([] {}, std::chrono::milliseconds(60));
  EXPECT_TRUE(
      absl::IsUnavailable(Await(engine, {.edit = Canvas(10), .wait_limit = second}).status()));
  EXPECT_TRUE(CheckBacklog(quick, 1'000'000, second).ok()) << "it may wait as long as it takes";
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
