// A fixed set of threads that runs queued jobs in order, and lends its idle threads to their loops.

#ifndef ELBOW_POOL_POOL_H_
#define ELBOW_POOL_POOL_H_

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "elbow/router.h"

namespace elbow {

using Clock = std::chrono::steady_clock;

class Pool final : public Executor {
 public:
  // `niceness` is added to that of the threads, so that they give way to the process's others.
  explicit Pool(int threads, int niceness = 0);
  // Runs what is still queued first.
  ~Pool() override;

  // `expected` is a guess at the time that it will take.
  void Submit(std::function<void()> job, Clock::duration expected = {});
  // For the second step of a job that is about to end. It goes ahead of the queue, and wakes no
  // thread, since the job's own is next.
  void SubmitFirst(std::function<void()> job, Clock::duration expected = {});

  int concurrency() const override { return concurrency_; }
  // The caller works too, so loops may nest. Helpers leave between tasks when a job is waiting.
  void ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task) override;

  size_t queued() const;
  // How long the job at the head of the queue has waited. Takes no lock.
  Clock::duration head_wait() const;
  // How long a job submitted now would wait for those that are running and queued, if none keeps
  // it waiting for more than `longest_turn`.
  Clock::duration expected_wait(Clock::duration longest_turn = Clock::duration::max()) const;

 private:
  struct Job {
    std::function<void()> run;
    Clock::duration expected;
    Clock::time_point submitted;
  };
  struct Loop;
  struct Worker;

  void Enqueue(Job job, bool first);
  // Releases the lock.
  void Wake(size_t count, std::unique_lock<std::mutex>& lock);
  void Work(Worker& self);
  void RunJob(Worker& self, std::unique_lock<std::mutex>& lock);
  void Help(Loop& loop, std::unique_lock<std::mutex>& lock);
  Loop* LoopInNeed() const;
  void PublishHead();

  static constexpr Clock::time_point kNoJob = Clock::time_point::max();

  const int concurrency_;
  mutable std::mutex mutex_;
  std::condition_variable helper_left_;
  std::deque<Job> jobs_;  // Guarded by mutex_.
  std::vector<Worker> workers_;
  std::vector<Worker*> asleep_;      // Guarded by mutex_.
  std::vector<Loop*> loops_;         // Guarded by mutex_.
  Clock::duration mean_job_time_{};  // Guarded by mutex_.
  Clock::duration queued_time_{};    // What jobs_ are expected to take. Guarded by mutex_.
  bool stopping_ = false;            // Guarded by mutex_.
  // Written under mutex_, read without it.
  std::atomic<Clock::time_point> head_submitted_ = kNoJob;
  std::atomic<uint64_t> arrivals_ = 0;
  std::vector<std::thread> threads_;
};

}  // namespace elbow

#endif  // ELBOW_POOL_POOL_H_
