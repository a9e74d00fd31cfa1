// A counted reference to a value that versions of a drawing share, copied when one of them writes.
// Unlike std::shared_ptr it is one word, and it charges the value's memory to a meter.

#ifndef ROUTER_STORE_SHARED_H_
#define ROUTER_STORE_SHARED_H_

#include <atomic>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "router/store/heap_bytes.h"

namespace elbow {

// Live bytes. Must outlive every value charged to it.
using Meter = std::atomic<int64_t>;

// T has `size_t HeapBytes() const`: what it holds outside itself, other than through Shared.
template <typename T>
class Shared {
 public:
  template <typename... Args>
  static Shared Make(Meter& meter, Args&&... args) {
    Shared made;
    made.block_ = new Block(meter, std::forward<Args>(args)...);
    made.Recount();
    return made;
  }

  Shared() = default;
  Shared(const Shared& other) : block_(other.block_) {
    if (block_ != nullptr) block_->references.fetch_add(1, std::memory_order_relaxed);
  }
  Shared(Shared&& other) noexcept : block_(std::exchange(other.block_, nullptr)) {}
  Shared& operator=(Shared other) noexcept {
    std::swap(block_, other.block_);
    return *this;
  }
  ~Shared() {
    if (block_ == nullptr || block_->references.fetch_sub(1, std::memory_order_acq_rel) > 1) return;
    block_->meter.fetch_sub(block_->bytes, std::memory_order_relaxed);
    delete block_;
  }

  explicit operator bool() const { return block_ != nullptr; }
  const T* get() const { return &block_->value; }
  const T& operator*() const { return block_->value; }
  const T* operator->() const { return get(); }
  Meter& meter() const { return block_->meter; }

  // The value, copied first if anyone else refers to it. Whatever holds this reference must itself
  // be unshared.
  T& Writable() {
    if (block_->references.load(std::memory_order_acquire) > 1) *this = Make(meter(), **this);
    return block_->value;
  }

  // The value of a reference that has not been copied.
  T& Unique() {
    assert(block_->references.load(std::memory_order_relaxed) == 1);
    return block_->value;
  }

  // Brings the meter up to date after writes.
  void Recount() {
    const int64_t bytes = sizeof(Block) + kAllocationOverhead + block_->value.HeapBytes();
    if (bytes == block_->bytes) return;
    block_->meter.fetch_add(bytes - std::exchange(block_->bytes, bytes), std::memory_order_relaxed);
  }

 private:
  struct Block {
    template <typename... Args>
    explicit Block(Meter& meter, Args&&... args)
        : meter(meter), value(std::forward<Args>(args)...) {}

    std::atomic<int64_t> references = 1;
    int64_t bytes = 0;
    Meter& meter;
    T value;
  };

  Block* block_ = nullptr;
};

}  // namespace elbow

#endif  // ROUTER_STORE_SHARED_H_
