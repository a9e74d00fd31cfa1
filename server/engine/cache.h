// The routed scenes that edits may build on, bounded in bytes.
//
// The versions that descend from one whole scene are a family, and share most of their memory, so
// memory is counted by family. A version is *stale* once a drag has moved two frames past it.
// Stale versions are evicted before any other, and a family keeps only so many of each kind, so a
// long drag neither grows nor pushes other canvases out.

#ifndef ELBOW_SERVER_ENGINE_CACHE_H_
#define ELBOW_SERVER_ENGINE_CACHE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/container/node_hash_map.h"
#include "elbow/router.h"
#include "wire/scene_hash.h"

namespace elbow {

// A routed scene, and the step that led to it.
struct SceneVersion {
  std::string hash;
  SceneHash tree;
  Drawing drawing;
  // Empty for a scene that was sent whole.
  std::string base_hash;
  // The routes that differ from the base's.
  std::vector<const Route*> changed;
};

// Thread-safe. Only Trim frees memory, so the other methods take constant time.
class Cache {
 public:
  // The most versions of a family: tips of branches with their bases, and frames left behind.
  static constexpr size_t kCurrentPerFamily = 32;
  static constexpr size_t kStalePerFamily = 256;

  struct Stats {
    size_t bytes = 0;
    size_t versions = 0;
    uint64_t evictions = 0;
  };

  explicit Cache(size_t capacity_bytes) : capacity_(capacity_bytes) {}

  // Null if it is not held.
  std::shared_ptr<const SceneVersion> Find(const std::string& hash);
  // Replaces any version of the same hash. Returns whether a Trim is due.
  [[nodiscard]] bool Insert(std::shared_ptr<const SceneVersion> version);
  // Evicts until the cache is within its capacity, and frees what was evicted.
  void Trim();

  size_t capacity() const { return capacity_; }
  Stats stats() const;

 private:
  enum Age : uint8_t { kCurrent, kStale };
  struct Entry;
  using Queue = std::list<Entry*>;  // Least recently used first.

  struct Family {
    std::array<Queue, 2> queues;  // By age.
    size_t entry_bytes = 0;       // What the entries take besides their drawings and trees.
    size_t bytes = 0;             // Everything, when it was last counted.
  };

  struct Entry {
    std::shared_ptr<const SceneVersion> version;
    Family* family = nullptr;
    // A client sent it whole, so others are likely to open it: no drag makes it stale.
    bool sent_whole = false;
    Age age = kCurrent;
    Queue::iterator in_cache;
    Queue::iterator in_family;
  };

  Entry* Lookup(const std::string& hash);
  void Touch(Entry& entry, Age age);
  void EnforceCounts(Family& family);
  void Remove(Entry& entry);
  void Recount(const void* family_key);
  Entry* NextToEvict();

  const size_t capacity_;
  // Two trims at once would each evict what the other is about to make room for.
  std::mutex trim_mutex_;
  mutable std::mutex mutex_;  // Guards all below.
  absl::node_hash_map<std::string, Entry> entries_;
  absl::node_hash_map<const void*, Family> families_;
  std::array<Queue, 2> queues_;  // By age.
  // Families that were last seen to exceed the capacity alone. They give way first.
  std::vector<const void*> oversized_;
  std::vector<std::shared_ptr<const SceneVersion>> removed_;
  size_t bytes_ = 0;
  uint64_t evictions_ = 0;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_ENGINE_CACHE_H_
