// Answers requests from the cache, or routes them in the lane that suits their size. Identical
// requests in flight share one computation.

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
#include "server/engine/admission.h"
#include "server/engine/cache.h"
#include "server/engine/lanes.h"
#include "server/engine/memory_bound.h"
#include "wire/size_limits.h"

namespace elbow {

struct Request {
  // Valid and canonical.
  Edit edit;
  // Absent for a whole scene.
  std::optional<std::string> base_hash;
  bool preview = false;
  // Tells apart the canvases that began as one scene. May be empty.
  std::string canvas_id;
  // A request that would queue for longer is refused as UNAVAILABLE.
  WaitLimit wait_limit;
  // The lane whose thread is calling, if any: the request has had its wait there.
  Lane* lane = nullptr;
  // When work on it began.
  Clock::time_point started = Clock::now();
  // Held for as long as the engine holds the edit, and grown if the edit reroutes a whole scene.
  std::shared_ptr<Reservation> reservation;
};

struct Answer {
  std::shared_ptr<const SceneVersion> version;
  // They live as long as `version`.
  std::vector<const Route*> routes;
  bool cache_hit = false;
  // The time since Request::started, less the time spent waiting.
  Clock::duration compute{};
  // Zero on a cache hit.
  size_t routes_out_of_budget = 0;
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

class Engine {
 public:
  // Each lane has `threads` threads.
  Engine(int threads, size_t cache_bytes, const Limits& limits, size_t memory_ceiling = SIZE_MAX);
  ~Engine();

  // Takes time in proportion to the request, and never routes on the calling thread.
  [[nodiscard]] Interest Submit(Request request, const std::shared_ptr<Recipient>& recipient);

  // Lets go of a version without making the caller free a large one.
  void Release(std::shared_ptr<const SceneVersion> version);

  Lanes& lanes() { return lanes_; }
  MemoryBound& memory() { return memory_; }
  Cache& cache() { return cache_; }

 private:
  struct Waiter;
  struct Computation;

  absl::Status Identify(Computation& computation);
  std::optional<Answer> FindAnswer(const Computation& computation);
  absl::Status Admit(const Computation& computation, const Lane& lane);
  void Enqueue(const std::shared_ptr<Computation>& computation, Lane& lane, bool first);
  void Compute(const std::shared_ptr<Computation>& computation, Lane& lane);
  void SendPreview(Computation& computation, std::vector<Route> routes);
  void Conclude(Computation& computation, absl::StatusOr<Update> update);
  void ScheduleTrim();

  const Limits limits_;
  Cache cache_;
  MemoryBound memory_;
  std::mutex mutex_;
  absl::flat_hash_map<std::string, std::shared_ptr<Computation>>
      computations_;                    // Guarded by mutex_.
  std::atomic<bool> stopping_ = false;  // Written under mutex_.
  std::atomic<bool> trim_scheduled_ = false;
  std::atomic<int> long_turns_ = 0;
  Pool cleaner_{1};  // Frees memory. The lanes submit to it, so it is destroyed after them.
  Lanes lanes_;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_ENGINE_ENGINE_H_
