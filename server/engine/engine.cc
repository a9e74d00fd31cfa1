#include "server/engine/engine.h"

#include <algorithm>
#include <utility>

#include "server/engine/turn.h"
#include "wire/survey.h"

namespace elbow {
namespace {

size_t ElementCount(const Edit& edit) {
  return edit.put_shapes.size() + edit.put_connectors.size() + edit.remove_shapes.size() +
         edit.remove_connectors.size();
}

size_t ElementCount(const SceneHash& scene) {
  return scene.shape_count() + scene.connector_count();
}

absl::Status NeedsTooMuchMemory() {
  return absl::ResourceExhaustedError(
      "routing the scene needs more memory than the server has (max_pending_mb)");
}

// A drag keeps its recent frames, so each one takes memory that is new to the process. In a virtual
// machine those page faults were a quarter of a slow frame. This takes them between frames.
void TouchSpareHeap() {
  constexpr size_t kSpareBytes = size_t{512} << 10;
  constexpr size_t kPageBytes = 4096;
  const auto spare = std::make_unique_for_overwrite<volatile char[]>(kSpareBytes);
  for (size_t i = 0; i < kSpareBytes; i += kPageBytes) spare[i] = 0;
}

}  // namespace

struct Engine::Waiter {
  std::weak_ptr<Recipient> recipient;
  bool preview;
  Clock::duration compute;
};

// One computation, from its request to its answer.
struct Engine::Computation {
  Request request;
  std::shared_ptr<const SceneVersion> base;  // Null for a whole scene.
  SceneHash tree;
  std::string hash;
  std::string key;  // The same for requests that have the same answer.
  std::weak_ptr<const void> interest;
  std::vector<Waiter>
      waiters;          // Guarded by the engine's mutex. The first one started the computation.
  size_t elements = 0;  // The shapes and connectors that are sure to be routed.
  Clock::duration routing{};
  bool previewed = false;
};

Engine::Engine(int threads, size_t cache_bytes, const Limits& limits, size_t memory_ceiling)
    : limits_(limits), cache_(cache_bytes), memory_(memory_ceiling, cache_), lanes_(threads) {}

Engine::~Engine() {
  std::lock_guard lock(mutex_);
  stopping_ = true;
}

Interest Engine::Submit(Request request, const std::shared_ptr<Recipient>& recipient) {
  const auto computation =
      std::make_shared<Computation>(Computation{.request = std::move(request)});
  if (absl::Status status = Identify(*computation); !status.ok()) {
    recipient->OnAnswer(std::move(status));
    return nullptr;
  }

  // A computation enters the cache before it leaves computations_, so under the lock it is in one
  // of them.
  std::unique_lock lock(mutex_);
  if (std::optional<Answer> answer = FindAnswer(*computation)) {
    lock.unlock();
    if (!computation->base) answer->routes = answer->version->drawing.routes();
    answer->compute = Clock::now() - computation->request.started;
    recipient->OnAnswer(*std::move(answer));
    return nullptr;
  }
  const Waiter waiter{recipient, computation->request.preview,
                      Clock::now() - computation->request.started};
  if (const auto same = computations_.find(computation->key); same != computations_.end()) {
    if (Interest interest = same->second->interest.lock()) {
      same->second->waiters.push_back(waiter);
      return interest;
    }
  }

  Lane& lane = lanes_.For(computation->elements);
  if (absl::Status refusal = Admit(*computation, lane); !refusal.ok()) {
    lock.unlock();
    recipient->OnAnswer(std::move(refusal));
    return nullptr;
  }
  Interest interest = std::make_shared<char>();
  computation->interest = interest;
  computation->waiters.push_back(waiter);
  computations_[computation->key] = computation;
  Enqueue(computation, lane, /*first=*/computation->request.lane == &lane);
  return interest;
}

absl::Status Engine::Admit(const Computation& computation, const Lane& lane) {
  if (stopping_) return ShuttingDown();
  const Request& request = computation.request;
  if (request.reservation) {
    absl::Status room = request.reservation->GrowTo(kBytesPerElement * computation.elements);
    if (!room.ok()) return room;
  }
  if (request.lane == &lane) return absl::OkStatus();
  return CheckBacklog(lane, computation.elements, request.wait_limit);
}

void Engine::Enqueue(const std::shared_ptr<Computation>& computation, Lane& lane, bool first) {
  const auto job = [this, computation, &lane] { Compute(computation, lane); };
  const Clock::duration expected =
      std::max(ExpectedTime(computation->elements), computation->routing);
  first ? lane.pool.SubmitFirst(job, expected) : lane.pool.Submit(job, expected);
}

absl::Status Engine::Identify(Computation& computation) {
  const Request& request = computation.request;
  if (request.base_hash) {
    computation.base = cache_.Find(*request.base_hash);
    if (!computation.base) {
      return absl::NotFoundError("this server does not hold base_hash: send the whole scene");
    }
  }
  computation.tree =
      (computation.base ? computation.base->tree : SceneHash())
          .Apply(request.edit, request.lane != nullptr ? &request.lane->pool : nullptr);
  computation.hash = computation.tree.Hex();
  computation.key = computation.hash + request.base_hash.value_or("");
  // New options reroute the whole scene.
  const bool whole = computation.base && request.edit.options &&
                     *request.edit.options != computation.base->options;
  computation.elements =
      std::max(ElementCount(request.edit), whole ? ElementCount(computation.tree) : 0);
  return CheckSceneSize(computation.tree.shape_count(), computation.tree.connector_count(),
                        limits_);
}

// An edit is answered from the cache only if it changes nothing or is the very step that was
// cached: comparing any other two versions would cost more than routing the edit.
std::optional<Answer> Engine::FindAnswer(const Computation& computation) {
  if (computation.base && computation.base->hash == computation.hash) {
    return Answer{.version = computation.base, .cache_hit = true};
  }
  std::shared_ptr<const SceneVersion> version = cache_.Find(computation.hash);
  if (!version || (computation.base && version->base_hash != computation.base->hash))
    return std::nullopt;
  Answer answer{.version = std::move(version), .cache_hit = true};
  if (computation.base) answer.routes = answer.version->changed;
  return answer;
}

void Engine::Compute(const std::shared_ptr<Computation>& computation, Lane& lane) {
  if (computation->interest.expired()) return Conclude(*computation, absl::CancelledError());
  const size_t bytes = kBytesPerElement * computation->elements;
  if (bytes >= kLargeRequestBytes && !memory_.MakeRoom(bytes))
    return Conclude(*computation, MemoryIsFull());
  Turn turn(lane, memory_, long_turns_);
  RunOptions run{.executor = &lane.pool};
  run.cancelled = [&] { return turn.IsOver() || stopping_ || computation->interest.expired(); };
  if (computation->request.preview && !computation->previewed) {
    run.preview = [&](std::vector<Route> routes) { SendPreview(*computation, std::move(routes)); };
  }

  absl::StatusOr<Update> update = (computation->base ? computation->base->drawing : Drawing())
                                      .Apply(computation->request.edit, run);
  computation->routing += turn.elapsed();
  if (!update.ok() && turn.out_of_memory()) {
    Conclude(*computation, turn.was_alone() ? NeedsTooMuchMemory() : MemoryIsFull());
  } else if (!update.ok() && turn.gave_way()) {
    Enqueue(computation, *lane.next, /*first=*/false);
  } else {
    Conclude(*computation, std::move(update));
  }
  if (&lane == &lanes_.quick() && lane.pool.queued() == 0) TouchSpareHeap();
}

void Engine::SendPreview(Computation& computation, std::vector<Route> routes) {
  computation.previewed = true;
  const auto shared = std::make_shared<const std::vector<Route>>(std::move(routes));
  std::unique_lock lock(mutex_);
  const std::vector<Waiter> waiters = computation.waiters;
  lock.unlock();
  for (const Waiter& waiter : waiters) {
    const std::shared_ptr<Recipient> recipient = waiter.recipient.lock();
    if (recipient && waiter.preview) recipient->OnPreview(shared);
  }
}

void Engine::Conclude(Computation& computation, absl::StatusOr<Update> update) {
  const Clock::time_point start = Clock::now();
  std::shared_ptr<const SceneVersion> version;
  bool trim_due = false;
  if (update.ok()) {
    version = std::make_shared<SceneVersion>(SceneVersion{
        computation.hash, std::move(computation.tree), std::move(update->drawing),
        computation.request.base_hash.value_or(""), std::move(update->changed),
        computation.request.edit.options.value_or(computation.base ? computation.base->options
                                                                   : Options())});
    trim_due = cache_.Insert(version, computation.request.canvas_id);
  }

  std::unique_lock lock(mutex_);
  // A cancelled computation may have been replaced by a new one.
  const auto listed = computations_.find(computation.key);
  if (listed != computations_.end() && listed->second.get() == &computation)
    computations_.erase(listed);
  const std::vector<Waiter> waiters = std::move(computation.waiters);
  lock.unlock();

  for (const Waiter& waiter : waiters) {
    const std::shared_ptr<Recipient> recipient = waiter.recipient.lock();
    if (!recipient) continue;
    if (!version) {
      recipient->OnAnswer(absl::Status(update.status().code(), update.status().message()));
      continue;
    }
    const bool first = &waiter == &waiters.front();
    Answer answer{version, version->changed, !first && cache_.capacity() > 0, waiter.compute};
    if (first) {
      answer.compute += computation.routing + (Clock::now() - start);
      answer.routes_out_of_budget = update->effort.routes_out_of_budget;
    }
    recipient->OnAnswer(std::move(answer));
  }
  Release(std::move(version));
  Release(std::move(computation.base));
  if (trim_due) ScheduleTrim();
}

void Engine::ScheduleTrim() {
  // If the cleaner cannot keep up, those who fill the cache have to wait for it.
  if (cache_.stats().bytes / 2 > cache_.capacity()) return cache_.Trim();
  if (trim_scheduled_.exchange(true)) return;
  cleaner_.Submit([this] {
    trim_scheduled_ = false;
    cache_.Trim();
  });
}

void Engine::Release(std::shared_ptr<const SceneVersion> version) {
  if (version.use_count() == 1 && ElementCount(version->tree) > Lanes::kQuickElements) {
    cleaner_.Submit([held = std::move(version)] {});
  }
}

}  // namespace elbow
