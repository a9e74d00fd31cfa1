#include "server/engine/memory_bound.h"

#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <cstring>

namespace elbow {
namespace {

constexpr size_t kMiB = size_t{1} << 20;
// The program, its libraries and its connections; and as much again for a margin.
constexpr size_t kBytesForProcess = 128 * kMiB;
// A search may take 16 MiB, and each of the three lanes has so many threads.
constexpr size_t kScratchPerThread = 48 * kMiB;
constexpr size_t kMarginPerThread = 16 * kMiB;

// The cache gives up an eighth at a time, and seldom, so that a few huge requests cannot empty it.
constexpr size_t kCacheShare = 8;
constexpr std::chrono::seconds kBetweenEvictions(10);

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool kSanitized = true;  // Most of the resident memory is then the sanitizer's.
#else
constexpr bool kSanitized = false;
#endif

// Open from the start, since a server under strain may have no descriptor to spare.
const int kStatm = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);

void ReturnFreeMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace

size_t ResidentBytes() {
  std::array<char, 128> text{};
  if (pread(kStatm, text.data(), text.size() - 1, 0) <= 0) return 0;
  // The size of the address space comes first, and then the resident pages.
  const char* resident_pages = std::strchr(text.data(), ' ');
  if (resident_pages == nullptr) return 0;
  return std::strtoull(resident_pages, nullptr, 10) * sysconf(_SC_PAGESIZE);
}

MemoryRule::MemoryRule(size_t cache_bytes, size_t pending_bytes, int threads)
    : total(cache_bytes + pending_bytes + kBytesForProcess +
            threads * (kScratchPerThread + kMarginPerThread)),
      ceiling(kSanitized ? SIZE_MAX : total - kBytesForProcess / 2 - threads * kMarginPerThread) {}

bool MemoryBound::MakeRoom(size_t bytes) {
  if (HasRoom(bytes)) return true;
  std::lock_guard lock(mutex_);
  if (HasRoom(bytes)) return true;
  ReturnFreeMemory();
  if (HasRoom(bytes)) return true;
  if (Clock::now() < next_eviction_) return false;
  // The allocator's waste may make a full cache take more than its bound, and nothing else ends
  // that.
  next_eviction_ = Clock::now() + kBetweenEvictions;
  const size_t cached = cache_.stats().bytes;
  cache_.Trim(cached - cached / kCacheShare);
  ReturnFreeMemory();
  return HasRoom(bytes);
}

}  // namespace elbow
