// A computation's time on the threads of one lane, and why it may have to end early.

#ifndef ELBOW_SERVER_ENGINE_TURN_H_
#define ELBOW_SERVER_ENGINE_TURN_H_

#include <atomic>
#include <ctime>

#include "server/engine/lanes.h"
#include "server/engine/memory_bound.h"

namespace elbow {

// Made on the thread that leads the computation. Any of its threads may then call it.
class Turn {
 public:
  // `long_turns` counts those that have lasted long enough to hold much memory.
  Turn(const Lane& lane, MemoryBound& memory, std::atomic<int>& long_turns);
  ~Turn();

  // Cheap enough to ask often.
  bool IsOver();
  // It has had its share of the lane, and should start again in the next.
  bool gave_way() const { return gave_way_; }
  bool out_of_memory() const { return out_of_memory_; }
  // No other long turn was ever seen beside it, so a retry would need as much memory as it did.
  bool was_alone() const { return alone_; }
  Clock::duration elapsed() const { return Clock::now() - started_; }

 private:
  // Of the leading thread. Unlike the time that has passed, a busy machine does not inflate it.
  Clock::duration ProcessorTime() const;

  const Lane& lane_;
  MemoryBound& memory_;
  std::atomic<int>& long_turns_;
  const Clock::time_point started_ = Clock::now();
  clockid_t processor_clock_{};
  Clock::duration processor_time_before_{};
  std::atomic<Clock::time_point> next_look_;
  std::atomic<bool> long_ = false;
  std::atomic<bool> alone_ = true;
  std::atomic<bool> gave_way_ = false;
  std::atomic<bool> out_of_memory_ = false;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_ENGINE_TURN_H_
