// Three pools of threads, so that no request queues behind a far larger one.

#ifndef ELBOW_SERVER_ENGINE_LANES_H_
#define ELBOW_SERVER_ENGINE_LANES_H_

#include <array>
#include <cstddef>

#include "absl/status/status.h"
#include "pool/pool.h"

namespace elbow {

struct Lane {
  const char* name;
  // The most shapes and connectors of a request that starts here.
  size_t most_elements;
  // A job that has had this much processor time, and keeps another waiting, starts again in `next`.
  Clock::duration longest_turn;
  Lane* next;
  Pool pool;
};

// How long a request may wait for a thread.
struct WaitLimit {
  // A request that is itself expected to take longer than this may wait as long as it takes.
  Clock::duration usual = Clock::duration::max();
  Clock::time_point deadline = Clock::time_point::max();
};

// A guess at the time that routing takes.
Clock::duration ExpectedTime(size_t elements);

// The refusal of a request of so many elements, if it would wait in `lane` for too long.
absl::Status CheckBacklog(const Lane& lane, size_t elements, const WaitLimit& limit);

class Lanes {
 public:
  static constexpr size_t kQuickElements = 500;

  // Each lane has `threads` threads.
  explicit Lanes(int threads);

  Lane& For(size_t elements);
  Lane& quick() { return quick_; }
  Lane& medium() { return medium_; }
  Lane& bulk() { return bulk_; }
  std::array<Lane*, 3> all() { return {&quick_, &medium_, &bulk_}; }

 private:
  // Each may submit to the one above it, which is destroyed later.
  Lane bulk_;
  Lane medium_;
  Lane quick_;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_ENGINE_LANES_H_
