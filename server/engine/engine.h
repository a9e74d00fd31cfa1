// Answers requests from the cache, or routes them on one of two lanes of threads.
//
// Small requests take the quick lane and large ones the bulk lane, so a drag never queues behind a
// huge scene. A small request that turns out slow, and keeps others waiting, starts again in the
// bulk lane. Identical requests in flight share one computation.

#ifndef ELBOW_SERVER_ENGINE_ENGINE_H_
#define ELBOW_SERVER_ENGINE_ENGINE_H_

#include <atomic>
#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "elbow/scene.h"
#include "pool/pool.h"
#include "server/engine/cache.h"
#include "wire/size_limits.h"

namespace elbow {

struct Request {
  // Valid and canonical.
  Edit edit;
  // Absent for a whole scene.
  std::optional<std::string> base_hash;
  bool preview = false;
  // A request that would queue for longer is refused as UNAVAILABLE.
  Clock::duration longest_wait = Clock::duration::max();
  // The lane whose thread is calling, if any: the request has had its wait there.
  Pool* lane = nullptr;
  // When work on it began.
  Clock::time_point started = Clock::now();
  // Held for as long as the engine holds the edit.
  std::shared_ptr<const void> reservation;
};

struct Answer {
  std::shared_ptr<const SceneVersion> version;
  // They live as long as `version`.
  std::vector<const Route*> routes;
  bool cache_hit = false;
  // The time since Request::started, less the time spent waiting.
  Clock::duration compute{};
};

// Called on any thread, perhaps before Engine::Submit returns. Must not block.
class Recipient {
 public:
  virtual ~Recipient() = default;
  virtual void OnPreview(std::shared_ptr<const std::vector<Route>> routes) = 0;
  virtual void OnAnswer(absl::StatusOr<Answer> answer) = 0;
};

// Keeps a computation going: it is cancelled once all who asked for it have dropped theirs.
using Interest = std::shared_ptr<const void>;

// The refusal of a request that would wait in `lane` for longer than `longest_wait`.
absl::Status CheckBacklog(const Pool& lane, Clock::duration longest_wait);

class Engine {
 public:
  // Each lane has `threads` threads.
  Engine(int threads, size_t cache_bytes, const Limits& limits);
  ~Engine();

  // Takes time in proportion to the request, and never routes on the calling thread.
  [[nodiscard]] Interest Submit(Request request, const std::shared_ptr<Recipient>& recipient);

  // Lets go of a version without making the caller free a large one.
  void Release(std::shared_ptr<const SceneVersion> version);

  Pool& quick_lane() { return quick_lane_; }
  Pool& bulk_lane() { return bulk_lane_; }
  Cache& cache() { return cache_; }

 private:
  struct Waiter;
  struct Computation;

  absl::Status Identify(Computation& computation);
  std::optional<Answer> FindAnswer(const Computation& computation);
  void Compute(const std::shared_ptr<Computation>& computation, Pool& lane);
  void SendPreview(Computation& computation, std::vector<Route> routes);
  void Conclude(Computation& computation, absl::StatusOr<Update> update);
  void ScheduleTrim();

  const Limits limits_;
  Cache cache_;
  std::mutex mutex_;
  absl::flat_hash_map<std::string, std::shared_ptr<Computation>>
      computations_;                    // Guarded by mutex_.
  std::atomic<bool> stopping_ = false;  // Written under mutex_.
  std::atomic<bool> trim_scheduled_ = false;
  // Each pool may submit to those above it, which are destroyed later.
  Pool cleaner_{1};
  Pool bulk_lane_;
  Pool quick_lane_;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_ENGINE_ENGINE_H_
