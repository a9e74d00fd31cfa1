#include "server/engine/engine.h"

#include <pthread.h>

#include <chrono>
#include <ctime>
#include <utility>

namespace elbow {
namespace {

using namespace std::chrono_literals;

// A request of more shapes and connectors than this starts in the bulk lane.
constexpr size_t kQuickElements = 500;
// A quick job gives way once it has run this long and has kept another waiting this long.
constexpr Clock::duration kQuickRun = 15ms;
constexpr Clock::duration kQuickWait = 2ms;

size_t ElementCount(const Edit& edit) {
  return edit.put_shapes.size() + edit.put_connectors.size() + edit.remove_shapes.size() +
         edit.remove_connectors.size();
}

// The processor time of the thread that made it, which a busy machine does not inflate. Any thread
// may read it.
class CpuStopwatch {
 public:
  CpuStopwatch() {
    pthread_getcpuclockid(pthread_self(), &clock_);
    start_ = Now();
  }
  Clock::duration elapsed() const { return Now() - start_; }

 private:
  Clock::duration Now() const {
    timespec time{};
    clock_gettime(clock_, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
  }

  clockid_t clock_{};
  Clock::duration start_{};
};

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
      waiters;  // Guarded by the engine's mutex. The first one started the computation.
  Clock::duration routing{};
  bool previewed = false;
};

absl::Status CheckBacklog(const Pool& lane, Clock::duration longest_wait) {
  if (lane.expected_wait() <= longest_wait) return absl::OkStatus();
  return absl::UnavailableError("the server is busy: its queue is too long");
}

Engine::Engine(int threads, size_t cache_bytes, const Limits& limits)
    : limits_(limits), cache_(cache_bytes), bulk_lane_(threads), quick_lane_(threads) {}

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

  Pool& lane = ElementCount(computation->request.edit) <= kQuickElements ? quick_lane_ : bulk_lane_;
  const bool has_waited = computation->request.lane == &lane;
  absl::Status refusal;
  if (stopping_) {
    refusal = absl::UnavailableError("the server is shutting down");
  } else if (!has_waited) {
    refusal = CheckBacklog(lane, computation->request.longest_wait);
  }
  if (!refusal.ok()) {
    lock.unlock();
    recipient->OnAnswer(std::move(refusal));
    return nullptr;
  }
  Interest interest = std::make_shared<char>();
  computation->interest = interest;
  computation->waiters.push_back(waiter);
  computations_[computation->key] = computation;
  const auto job = [this, computation, &lane] { Compute(computation, lane); };
  has_waited ? lane.SubmitFirst(job) : lane.Submit(job);
  return interest;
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
      (computation.base ? computation.base->tree : SceneHash()).Apply(request.edit, request.lane);
  computation.hash = computation.tree.Hex();
  computation.key = computation.hash + request.base_hash.value_or("");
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

void Engine::Compute(const std::shared_ptr<Computation>& computation, Pool& lane) {
  if (computation->interest.expired()) return Conclude(*computation, absl::CancelledError());
  const Clock::time_point start = Clock::now();
  const bool quick = &lane == &quick_lane_;
  const CpuStopwatch cpu;
  std::atomic<bool> gave_way = false;
  RunOptions run{.executor = &lane};
  run.cancelled = [&] {
    if (quick && lane.head_wait() > kQuickWait && Clock::now() - start > kQuickRun &&
        cpu.elapsed() > kQuickRun) {
      gave_way = true;
    }
    return gave_way || stopping_ || computation->interest.expired();
  };
  if (computation->request.preview && !computation->previewed) {
    run.preview = [&](std::vector<Route> routes) { SendPreview(*computation, std::move(routes)); };
  }

  absl::StatusOr<Update> update = (computation->base ? computation->base->drawing : Drawing())
                                      .Apply(computation->request.edit, run);
  computation->routing += Clock::now() - start;
  if (gave_way && !update.ok()) {
    bulk_lane_.Submit([this, computation] { Compute(computation, bulk_lane_); });
  } else {
    Conclude(*computation, std::move(update));
  }
  if (quick && lane.queued() == 0) TouchSpareHeap();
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
    version = std::make_shared<SceneVersion>(
        SceneVersion{computation.hash, std::move(computation.tree), std::move(update->drawing),
                     computation.request.base_hash.value_or(""), std::move(update->changed)});
    trim_due = cache_.Insert(version);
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
    if (first) answer.compute += computation.routing + (Clock::now() - start);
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
  if (version.use_count() == 1 &&
      version->tree.shape_count() + version->tree.connector_count() > kQuickElements) {
    cleaner_.Submit([held = std::move(version)] {});
  }
}

}  // namespace elbow
