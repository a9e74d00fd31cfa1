#include "server/engine/cache.h"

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
  constexpr size_t kBookkeeping = 768;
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

bool Cache::Insert(std::shared_ptr<const SceneVersion> version) {
  bool sent_whole = version->base_hash.empty();
  if (capacity_ == 0 || (sent_whole && SharedBytes(*version) + OwnBytes(*version) > capacity_)) {
    return false;
  }
  std::lock_guard lock(mutex_);
  // The base stays current, for a collaborator who is one frame behind.
  if (Entry* base = Lookup(version->base_hash)) {
    Entry* before = Lookup(base->version->base_hash);
    if (before != nullptr && !before->sent_whole) Touch(*before, kStale);
  }
  if (Entry* same = Lookup(version->hash)) {
    sent_whole |= same->sent_whole;
    Remove(*same);
  }

  const void* key = version->tree.family();
  Family& family = families_[key];
  family.entry_bytes += OwnBytes(*version);
  Entry& entry = entries_[version->hash];
  entry = {.version = std::move(version), .family = &family, .sent_whole = sent_whole};
  entry.in_cache = queues_[kCurrent].insert(queues_[kCurrent].end(), &entry);
  entry.in_family = family.queues[kCurrent].insert(family.queues[kCurrent].end(), &entry);
  EnforceCounts(family);
  Recount(key);
  if (family.bytes > capacity_) oversized_.push_back(key);
  return bytes_ > capacity_ || removed_.size() >= kRemovedPerTrim;
}

void Cache::Trim() {
  std::lock_guard trimming(trim_mutex_);
  std::unique_lock lock(mutex_);
  while (true) {
    if (removed_.empty()) {
      Entry* entry = NextToEvict();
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

void Cache::Touch(Entry& entry, Age age) {
  auto& family_queues = entry.family->queues;
  queues_[age].splice(queues_[age].end(), queues_[entry.age], entry.in_cache);
  family_queues[age].splice(family_queues[age].end(), family_queues[entry.age], entry.in_family);
  entry.age = age;
}

void Cache::EnforceCounts(Family& family) {
  while (family.queues[kCurrent].size() > kCurrentPerFamily) {
    Touch(*family.queues[kCurrent].front(), kStale);
  }
  while (family.queues[kStale].size() > kStalePerFamily) {
    Remove(*family.queues[kStale].front());
    ++evictions_;
  }
}

void Cache::Remove(Entry& entry) {
  Family& family = *entry.family;
  const SceneVersion& version = *removed_.emplace_back(std::move(entry.version));
  queues_[entry.age].erase(entry.in_cache);
  family.queues[entry.age].erase(entry.in_family);
  family.entry_bytes -= OwnBytes(version);
  entries_.erase(version.hash);
  if (family.queues[kCurrent].empty() && family.queues[kStale].empty()) {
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

Cache::Entry* Cache::NextToEvict() {
  const auto oldest = [](const std::array<Queue, 2>& queues) {
    return queues[queues[kStale].empty() ? kCurrent : kStale].front();
  };
  for (; !oversized_.empty(); oversized_.pop_back()) {
    const auto found = families_.find(oversized_.back());
    if (found != families_.end() && found->second.bytes > capacity_) {
      return oldest(found->second.queues);
    }
  }
  return bytes_ > capacity_ ? oldest(queues_) : nullptr;
}

}  // namespace elbow
