// A min-heap of partial routes by estimated cost. Ties go to the newest, which heads straight for
// the goal.
//
// An entry is one word, estimate above index, and sifting has no data-dependent branch. With
// std::priority_queue on pairs, the heap took a third of a search.

#ifndef ROUTER_SEARCH_FRONTIER_H_
#define ROUTER_SEARCH_FRONTIER_H_

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace elbow {

class Frontier {
 public:
  static constexpr int kCapacity = 1 << 22;

  // A cost rounded to 1/1024 or coarser, so that equal routes tie whatever the rounding of their
  // sums. Ranks compare as costs do, which must not be negative.
  static uint64_t RankOf(double cost) {
    constexpr double kShift = 0x1p42;
    return std::bit_cast<uint64_t>((cost + kShift) - kShift) | kIndexBits;
  }

  void Clear() { heap_.clear(); }
  bool empty() const { return heap_.empty(); }
  uint64_t best_rank() const { return heap_.front() | kIndexBits; }

  void Push(uint64_t rank, int partial) {
    heap_.push_back(0);
    Raise(heap_.size() - 1, rank - partial);
  }

  int Pop() {
    const int partial = static_cast<int>(best_rank() - heap_.front());
    const size_t last = heap_.size() - 1;
    size_t hole = 0;
    for (size_t child = 1; child < last; child = 2 * hole + 1) {
      child += heap_[child + 1] < heap_[child] ? 1 : 0;
      heap_[hole] = heap_[child];
      hole = child;
    }
    if (hole != last) Raise(hole, heap_[last]);
    heap_.pop_back();
    return partial;
  }

 private:
  static constexpr uint64_t kIndexBits = kCapacity - 1;

  void Raise(size_t hole, uint64_t entry) {
    for (; hole > 0 && entry < heap_[(hole - 1) / 2]; hole = (hole - 1) / 2) {
      heap_[hole] = heap_[(hole - 1) / 2];
    }
    heap_[hole] = entry;
  }

  std::vector<uint64_t> heap_;
};

}  // namespace elbow

#endif  // ROUTER_SEARCH_FRONTIER_H_
