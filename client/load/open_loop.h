// Starts jobs on time, however long the earlier ones take.

#ifndef ELBOW_CLIENT_LOAD_OPEN_LOOP_H_
#define ELBOW_CLIENT_LOAD_OPEN_LOOP_H_

#include <cstdint>
#include <functional>

namespace elbow::load {

// Waits until job `number` is due, and returns it. Returns null when there are no more.
using NextJob = std::function<std::function<void()>(int64_t number)>;

// Runs jobs 0, 1, ... and returns after the last. A thread is added whenever all are busy, up to
// `most_threads`, so that one is always waiting for the next job.
void RunOpenLoop(int most_threads, const NextJob& next);

}  // namespace elbow::load

#endif  // ELBOW_CLIENT_LOAD_OPEN_LOOP_H_
