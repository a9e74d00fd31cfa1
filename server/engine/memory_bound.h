// Holds the process's resident memory, which is what a container's limit counts, under a ceiling.
//
// Admission goes by estimates, and a small request can take any amount: an edit may reroute its
// whole scene. So large requests and long computations also ask what the process really holds.

#ifndef ELBOW_SERVER_ENGINE_MEMORY_BOUND_H_
#define ELBOW_SERVER_ENGINE_MEMORY_BOUND_H_

#include <cstddef>
#include <functional>
#include <mutex>
#include <utility>

#include "pool/pool.h"
#include "server/engine/cache.h"

namespace elbow {

size_t ResidentBytes();

// The sizing rule of docs/server.md, in bytes.
struct MemoryRule {
  MemoryRule(size_t cache_bytes, size_t pending_bytes, int threads);

  size_t total;
  // Less than that by what the threads can take between two looks.
  size_t ceiling;
};

// Thread-safe.
class MemoryBound {
 public:
  MemoryBound(size_t ceiling, Cache& cache, std::function<size_t()> resident_bytes = ResidentBytes)
      : ceiling_(ceiling), cache_(cache), resident_bytes_(std::move(resident_bytes)) {}

  // Whether the process may grow by so much. If it must, it first hands back free memory and then
  // some of the cache. That is slow, and stops all who ask meanwhile from growing.
  bool MakeRoom(size_t bytes);

 private:
  bool HasRoom(size_t bytes) const { return resident_bytes_() + bytes <= ceiling_; }

  const size_t ceiling_;
  Cache& cache_;
  const std::function<size_t()> resident_bytes_;
  std::mutex mutex_;
  Clock::time_point next_eviction_;  // Guarded by mutex_.
};

}  // namespace elbow

#endif  // ELBOW_SERVER_ENGINE_MEMORY_BOUND_H_
