// Bounds the calls that are open and the memory that they may come to need.

#ifndef ELBOW_SERVER_ENGINE_ADMISSION_H_
#define ELBOW_SERVER_ENGINE_ADMISSION_H_

#include <atomic>
#include <cstddef>

#include "absl/status/status.h"

namespace elbow {

// A request that is expected to need this much is large.
inline constexpr size_t kLargeRequestBytes = size_t{1} << 20;

// Both are UNAVAILABLE.
absl::Status MemoryIsFull();
absl::Status ShuttingDown();

// Thread-safe.
class Admission {
 public:
  Admission(size_t max_calls, size_t max_bytes) : max_calls_(max_calls), max_bytes_(max_bytes) {}

  // UNAVAILABLE when full. Each success is matched by a Leave.
  absl::Status Enter();
  void Leave() { --calls_; }

  size_t calls() const { return calls_; }
  size_t bytes() const { return bytes_; }

 private:
  friend class Reservation;

  const size_t max_calls_;
  const size_t max_bytes_;
  std::atomic<size_t> calls_ = 0;
  std::atomic<size_t> bytes_ = 0;
};

// The bytes set aside for one call, until it is destroyed. One thread at a time may grow it.
class Reservation {
 public:
  explicit Reservation(Admission& admission) : admission_(admission) {}
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;
  ~Reservation() { admission_.bytes_ -= bytes_; }

  // UNAVAILABLE if there is no room now, and RESOURCE_EXHAUSTED if there never will be. Large
  // requests leave an eighth of the calls and of the bytes to small ones.
  absl::Status GrowTo(size_t bytes);
  size_t bytes() const { return bytes_; }
  // For memory that is already in use.
  void ForceTo(size_t bytes);

 private:
  Admission& admission_;
  size_t bytes_ = 0;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_ENGINE_ADMISSION_H_
