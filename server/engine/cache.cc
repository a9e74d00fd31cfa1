#include "server/engine/cache.h"

#include <algorithm>
#include <utility>

namespace elbow {
namespace {

// Waking a thread to free each frame of a drag would cost more than the freeing.
constexpr size_t kRemovedPerTrim = 16;

size_t SharedBytes(const SceneVersion& version) {
  return version.drawing.family_bytes() + version.tree.family_bytes();
}

size_t OwnBytes(const SceneVersion& version) {
  // The entry, its nodes in the map and the queues, three hashes in text and the trees' root.
  constexpr size_t kBookkeeping = 896;
  return sizeof(SceneVersion) + kBookkeeping + version.changed.capacity() * sizeof(void*);
}

}  // namespace

std::shared_ptr<const SceneVersion> Cache::Find(const std::string& hash) {
  std::lock_guard lock(mutex_);
  Entry* entry = Lookup(hash);
  if (entry == nullptr) return nullptr;
  Touch(*entry, kCurrent);
  return entry->version;
}

bool Cache::Insert(std::shared_ptr<const SceneVersion> version, const std::string& canvas_id) {
  bool sent_whole = version->base_hash.empty();
  if (capacity_ == 0 || (sent_whole && SharedBytes(*version) + OwnBytes(*version) > capacity_)) {
    return false;
  }
  std::lock_guard lock(mutex_);
  Entry* base = Lookup(version->base_hash);
  const CanvasKey canvas = CanvasOf(*version, base, canvas_id);
  if (base != nullptr) {
    base->edited = true;
    // The base stays current, for a collaborator who is one frame behind.
    Entry* before = Lookup(base->version->base_hash);
    if (before != nullptr && before->canvas != nullptr && before->canvas->first == canvas)
      Touch(*before, kStale);
  }
  if (Entry* same = Lookup(version->hash)) {
    sent_whole |= same->canvas == nullptr;
    Remove(*same);
  }

  const void* key = version->tree.family();
  Family& family = families_[key];
  family.entry_bytes += OwnBytes(*version);
  Entry& entry = entries_[version->hash];
  entry.version = std::move(version);
  entry.family = &family;
  const auto join = [&entry](Queues& queues) {
    entry.places.push_back({&queues, queues[kCurrent].insert(queues[kCurrent].end(), &entry)});
  };
  join(queues_);
  join(family.queues);
  if (!sent_whole) {
    entry.canvas = &*canvases_.try_emplace(canvas).first;
    join(entry.canvas->second);
    EnforceCounts(entry.canvas->second);
  }
  Recount(key);
  if (family.bytes > capacity_) oversized_.push_back(key);
  return bytes_ > capacity_ || removed_.size() >= kRemovedPerTrim;
}

void Cache::Trim(size_t most_bytes) {
  std::lock_guard trimming(trim_mutex_);
  std::unique_lock lock(mutex_);
  while (true) {
    if (removed_.empty()) {
      Entry* entry = NextToEvict(std::min(most_bytes, capacity_));
      if (entry == nullptr) return;
      Remove(*entry);
      ++evictions_;
    }
    // What a version shares with its family is known only once it is gone.
    std::vector<std::shared_ptr<const SceneVersion>> removed = std::exchange(removed_, {});
    lock.unlock();
    std::vector<const void*> keys;
    keys.reserve(removed.size());
    for (const auto& version : removed) keys.push_back(version->tree.family());
    removed.clear();
    lock.lock();
    for (const void* key : keys) Recount(key);
  }
}

Cache::Stats Cache::stats() const {
  std::lock_guard lock(mutex_);
  return {.bytes = bytes_, .versions = entries_.size(), .evictions = evictions_};
}

Cache::Entry* Cache::Lookup(const std::string& hash) {
  const auto found = entries_.find(hash);
  return found == entries_.end() ? nullptr : &found->second;
}

Cache::CanvasKey Cache::CanvasOf(const SceneVersion& version, const Entry* base,
                                 const std::string& canvas_id) {
  const void* family = version.tree.family();
  if (!canvas_id.empty()) return {family, Kinship::kNamed, canvas_id};
  if (base == nullptr || base->canvas == nullptr || base->edited)
    return {family, Kinship::kSiblings, version.base_hash};
  const CanvasKey& of_base = base->canvas->first;
  if (std::get<Kinship>(of_base) == Kinship::kChain) return of_base;
  return {family, Kinship::kChain, version.base_hash};
}

void Cache::Touch(Entry& entry, Age age) {
  for (const auto& [queues, position] : entry.places) {
    (*queues)[age].splice((*queues)[age].end(), (*queues)[entry.age], position);
  }
  entry.age = age;
}

void Cache::EnforceCounts(Queues& canvas) {
  while (canvas[kCurrent].size() > kCurrentPerCanvas) Touch(*canvas[kCurrent].front(), kStale);
  while (canvas[kStale].size() > kStalePerCanvas) {
    Remove(*canvas[kStale].front());
    ++evictions_;
  }
}

void Cache::Remove(Entry& entry) {
  const auto is_empty = [](const Queues& queues) {
    return queues[kCurrent].empty() && queues[kStale].empty();
  };
  Family& family = *entry.family;
  const SceneVersion& version = *removed_.emplace_back(std::move(entry.version));
  for (const auto& [queues, position] : entry.places) (*queues)[entry.age].erase(position);
  if (entry.canvas != nullptr && is_empty(entry.canvas->second))
    canvases_.erase(canvases_.find(entry.canvas->first));
  family.entry_bytes -= OwnBytes(version);
  entries_.erase(version.hash);
  if (is_empty(family.queues)) {
    bytes_ -= family.bytes;
    families_.erase(version.tree.family());
  }
}

void Cache::Recount(const void* family_key) {
  const auto found = families_.find(family_key);
  if (found == families_.end()) return;
  Family& family = found->second;
  const Entry* member = family.queues[family.queues[kCurrent].empty() ? kStale : kCurrent].back();
  bytes_ -= family.bytes;
  family.bytes = SharedBytes(*member->version) + family.entry_bytes;
  bytes_ += family.bytes;
}

Cache::Entry* Cache::NextToEvict(size_t most_bytes) {
  const auto oldest = [](const Queues& queues) {
    return queues[queues[kStale].empty() ? kCurrent : kStale].front();
  };
  for (; !oversized_.empty(); oversized_.pop_back()) {
    const auto found = families_.find(oversized_.back());
    if (found != families_.end() && found->second.bytes > capacity_) {
      return oldest(found->second.queues);
    }
  }
  return bytes_ > most_bytes ? oldest(queues_) : nullptr;
}

}  // namespace elbow
