#include "server/engine/lanes.h"

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace elbow {
namespace {

using namespace std::chrono_literals;

constexpr Clock::duration kTimePerElement = 20us;
// Where they compete for a processor, a thread of another lane gets three quarters of it.
constexpr int kBulkNiceness = 5;

}  // namespace

Clock::duration ExpectedTime(size_t elements) {
  return static_cast<int64_t>(elements) * kTimePerElement;
}

absl::Status CheckBacklog(const Lane& lane, size_t elements, const WaitLimit& limit) {
  const Clock::duration wait = lane.pool.expected_wait(lane.longest_turn);
  // Work that starts just before its deadline is wasted, so a call may queue for half its time.
  const Clock::duration half_left =
      std::max<Clock::duration>((limit.deadline - Clock::now()) / 2, 0s);
  if (wait <= std::min(std::max(limit.usual, ExpectedTime(elements)), half_left))
    return absl::OkStatus();
  return absl::UnavailableError("the server is busy: its queue is too long (max_queue_wait)");
}

Lanes::Lanes(int threads)
    : bulk_{"bulk", SIZE_MAX, Clock::duration::max(), nullptr, Pool(threads, kBulkNiceness)},
      medium_{"medium", 5'000, 250ms, &bulk_, Pool(threads)},
      quick_{"quick", kQuickElements, 15ms, &medium_, Pool(threads)} {}

Lane& Lanes::For(size_t elements) {
  Lane* lane = &quick_;
  while (elements > lane->most_elements) lane = lane->next;
  return *lane;
}

}  // namespace elbow
