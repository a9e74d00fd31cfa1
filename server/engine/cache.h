// The routed scenes that edits may build on, bounded in bytes.
//
// The versions that descend from one whole scene are a family, and share most of their memory, so
// memory is counted by family. A version is *stale* once a drag has moved two frames past it.
// Stale versions are evicted before any other, and a canvas keeps only so many of each kind, so a
// long drag neither grows nor pushes other canvases out. A family may be many canvases: all those
// that began as one template, or empty.

#ifndef ELBOW_SERVER_ENGINE_CACHE_H_
#define ELBOW_SERVER_ENGINE_CACHE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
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
  Options options;
};

// Thread-safe. Only Trim frees memory, so the other methods take constant time.
class Cache {
 public:
  // The most edited versions of a canvas: tips of branches with their bases, and frames left
  // behind.
  static constexpr size_t kCurrentPerCanvas = 32;
  static constexpr size_t kStalePerCanvas = 256;

  struct Stats {
    size_t bytes = 0;
    size_t versions = 0;
    uint64_t evictions = 0;
  };

  explicit Cache(size_t capacity_bytes) : capacity_(capacity_bytes) {}

  // Null if it is not held.
  std::shared_ptr<const SceneVersion> Find(const std::string& hash);
  // Replaces any version of the same hash. Returns whether a Trim is due. Without a `canvas_id`,
  // each chain of edits counts as a canvas.
  [[nodiscard]] bool Insert(std::shared_ptr<const SceneVersion> version,
                            const std::string& canvas_id = "");
  // Evicts until the cache is within its capacity and `most_bytes`, and frees what was evicted.
  void Trim(size_t most_bytes = SIZE_MAX);

  size_t capacity() const { return capacity_; }
  Stats stats() const;

 private:
  enum Age : uint8_t { kCurrent, kStale };
  struct Entry;
  using Queue = std::list<Entry*>;  // Least recently used first.

  using Queues = std::array<Queue, 2>;  // By age.

  struct Family {
    Queues queues;
    size_t entry_bytes = 0;  // What the entries take besides their drawings and trees.
    size_t bytes = 0;        // Everything, when it was last counted.
  };

  // What tells the canvases of a family apart.
  enum class Kinship : uint8_t {
    kNamed,     // The edits that came with one canvas id.
    kSiblings,  // The edits of one version: new canvases, or a drag that never leaves its base.
    kChain,     // What follows one of those, edit after edit.
  };
  // With the id, or the hash of the version that they follow.
  using CanvasKey = std::tuple<const void*, Kinship, std::string>;
  using Canvas = std::pair<const CanvasKey, Queues>;

  // An entry's place in one set of queues.
  struct Place {
    Queues* queues;
    Queue::iterator position;
  };

  struct Entry {
    std::shared_ptr<const SceneVersion> version;
    Family* family = nullptr;
    // Null if a client sent it whole. Others are then likely to open it, so it never goes stale.
    Canvas* canvas = nullptr;
    bool edited = false;
    Age age = kCurrent;
    absl::InlinedVector<Place, 3> places;  // In the cache, its family and its canvas.
  };

  static CanvasKey CanvasOf(const SceneVersion& version, const Entry* base,
                            const std::string& canvas_id);
  Entry* Lookup(const std::string& hash);
  static void Touch(Entry& entry, Age age);
  void EnforceCounts(Queues& canvas);
  void Remove(Entry& entry);
  void Recount(const void* family_key);
  Entry* NextToEvict(size_t most_bytes);

  const size_t capacity_;
  // Two trims at once would each evict what the other is about to make room for.
  std::mutex trim_mutex_;
  mutable std::mutex mutex_;  // Guards all below.
  absl::node_hash_map<std::string, Entry> entries_;
  absl::node_hash_map<const void*, Family> families_;
  absl::node_hash_map<CanvasKey, Queues> canvases_;
  Queues queues_;
  // Families that were last seen to exceed the capacity alone. They give way first.
  std::vector<const void*> oversized_;
  std::vector<std::shared_ptr<const SceneVersion>> removed_;
  size_t bytes_ = 0;
  uint64_t evictions_ = 0;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_ENGINE_CACHE_H_
