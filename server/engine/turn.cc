#include "server/engine/turn.h"

#include <pthread.h>

#include <chrono>

namespace elbow {
namespace {

using namespace std::chrono_literals;

// Most frames of a drag end before the first look.
constexpr Clock::duration kFirstLook = 10ms;
constexpr Clock::duration kBetweenLooks = 2ms;
// A job that has waited less may be about to get a thread that is waking.
constexpr Clock::duration kKeptWaiting = 2ms;

}  // namespace

Turn::Turn(const Lane& lane, MemoryBound& memory, std::atomic<int>& long_turns)
    : lane_(lane), memory_(memory), long_turns_(long_turns), next_look_(started_ + kFirstLook) {
  pthread_getcpuclockid(pthread_self(), &processor_clock_);
  processor_time_before_ = ProcessorTime();
}

Turn::~Turn() {
  if (long_) --long_turns_;
}

bool Turn::IsOver() {
  if (Clock::now() >= next_look_.load(std::memory_order_relaxed)) {
    if (!long_.exchange(true)) ++long_turns_;
    if (long_turns_ > 1) alone_ = false;
    if (lane_.pool.head_wait() > kKeptWaiting &&
        ProcessorTime() - processor_time_before_ > lane_.longest_turn) {
      gave_way_ = true;
    } else if (!memory_.MakeRoom(0)) {
      out_of_memory_ = true;
    }
    // Only now, so that the other threads stop too while room is being made.
    next_look_.store(Clock::now() + kBetweenLooks, std::memory_order_relaxed);
  }
  return gave_way_ || out_of_memory_;
}

Clock::duration Turn::ProcessorTime() const {
  timespec time{};
  clock_gettime(processor_clock_, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace elbow
