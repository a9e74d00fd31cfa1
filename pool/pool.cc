#include "pool/pool.h"

#include <unistd.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "absl/container/inlined_vector.h"

namespace elbow {
namespace {

// The router's loops follow each other closely, and waking a sleeping thread takes about this long.
constexpr std::chrono::microseconds kSpinTime(50);

// About how many recent jobs the mean time follows.
constexpr int kJobsInMean = 16;

// Without yielding, which on a busy machine gives a whole time slice away.
void SpinUntil(absl::FunctionRef<bool()> done) {
  const Clock::time_point limit = Clock::now() + kSpinTime;
  while (!done() && Clock::now() < limit) {
  }
}

}  // namespace

struct Pool::Loop {
  const size_t count;
  const absl::FunctionRef<void(size_t)> task;
  std::atomic<size_t> next = 0;
  std::atomic<int> helpers = 0;  // Written under the pool's mutex.

  bool RunOne() {
    const size_t index = next.fetch_add(1, std::memory_order_relaxed);
    if (index < count) task(index);
    return index < count;
  }
};

// Guarded by the pool's mutex.
struct Pool::Worker {
  std::condition_variable wakeup;
  bool woken = false;
  // Of the job that it is running.
  Clock::time_point started = kNoJob;
  Clock::duration expected{};
};

Pool::Pool(int threads, int niceness) : concurrency_(std::max(threads, 1)), workers_(concurrency_) {
  for (Worker& worker : workers_) {
    threads_.emplace_back([this, &worker, niceness] {
      std::ignore = nice(niceness);  // On Linux this is the thread's own.
      Work(worker);
    });
  }
}

Pool::~Pool() {
  std::unique_lock lock(mutex_);
  stopping_ = true;
  Wake(asleep_.size(), lock);
  for (std::thread& thread : threads_) thread.join();
}

void Pool::Submit(std::function<void()> job, Clock::duration expected) {
  Enqueue({std::move(job), expected, Clock::now()}, /*first=*/false);
}

void Pool::SubmitFirst(std::function<void()> job, Clock::duration expected) {
  Enqueue({std::move(job), expected, Clock::now()}, /*first=*/true);
}

void Pool::Enqueue(Job job, bool first) {
  std::unique_lock lock(mutex_);
  queued_time_ += job.expected;
  jobs_.insert(first ? jobs_.begin() : jobs_.end(), std::move(job));
  PublishHead();
  if (!first) Wake(1, lock);
}

// The last to fall asleep goes first: its caches and its part of the heap are the warmest.
void Pool::Wake(size_t count, std::unique_lock<std::mutex>& lock) {
  ++arrivals_;
  absl::InlinedVector<Worker*, 8> woken;
  for (; woken.size() < count && !asleep_.empty(); asleep_.pop_back()) {
    woken.push_back(asleep_.back());
    woken.back()->woken = true;
  }
  lock.unlock();
  for (Worker* worker : woken) worker->wakeup.notify_one();
}

void Pool::ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task) {
  const size_t threads = std::min<size_t>(count, concurrency_);
  if (threads <= 1) {
    for (size_t i = 0; i < count; ++i) task(i);
    return;
  }
  Loop loop{count, task};
  std::unique_lock lock(mutex_);
  loops_.push_back(&loop);
  Wake(threads - 1, lock);
  while (loop.RunOne()) {
  }
  const auto alone = [&] { return loop.helpers == 0; };
  SpinUntil(alone);
  lock.lock();
  std::erase(loops_, &loop);
  helper_left_.wait(lock, alone);
}

size_t Pool::queued() const {
  std::lock_guard lock(mutex_);
  return jobs_.size();
}

Clock::duration Pool::head_wait() const {
  const Clock::time_point submitted = head_submitted_.load(std::memory_order_relaxed);
  return submitted == kNoJob ? Clock::duration::zero() : Clock::now() - submitted;
}

Clock::duration Pool::expected_wait(Clock::duration longest_turn) const {
  std::lock_guard lock(mutex_);
  const Clock::time_point now = Clock::now();
  size_t idle = 0;
  Clock::duration soonest_free = longest_turn;
  for (const Worker& worker : workers_) {
    if (worker.started == kNoJob) {
      ++idle;
      soonest_free = {};
      continue;
    }
    // A job that has outrun its guess is taken to be half done.
    const Clock::duration age = now - worker.started;
    soonest_free = std::min(soonest_free, age < worker.expected ? worker.expected - age : age);
  }
  if (jobs_.size() < idle) return {};
  return soonest_free + std::max(queued_time_, std::ssize(jobs_) * mean_job_time_) / concurrency_;
}

void Pool::Work(Worker& self) {
  std::unique_lock lock(mutex_);
  while (true) {
    if (!jobs_.empty()) {
      RunJob(self, lock);
    } else if (Loop* loop = LoopInNeed()) {
      Help(*loop, lock);
    } else if (stopping_) {
      return;
    } else {
      asleep_.push_back(&self);
      self.wakeup.wait(lock, [&] { return std::exchange(self.woken, false); });
    }
  }
}

void Pool::RunJob(Worker& self, std::unique_lock<std::mutex>& lock) {
  std::function<void()> run = std::move(jobs_.front().run);
  self.started = Clock::now();
  self.expected = jobs_.front().expected;
  queued_time_ -= self.expected;
  jobs_.pop_front();
  PublishHead();
  lock.unlock();
  run();
  run = nullptr;  // What the job holds may be slow to free.
  lock.lock();
  const Clock::duration elapsed = Clock::now() - std::exchange(self.started, kNoJob);
  mean_job_time_ += (elapsed - mean_job_time_) / kJobsInMean;
}

void Pool::Help(Loop& loop, std::unique_lock<std::mutex>& lock) {
  ++loop.helpers;
  lock.unlock();
  while (head_submitted_.load(std::memory_order_relaxed) == kNoJob && loop.RunOne()) {
  }
  lock.lock();
  if (--loop.helpers == 0) helper_left_.notify_all();
  if (!jobs_.empty() || LoopInNeed() != nullptr) return;
  const uint64_t seen = arrivals_;
  lock.unlock();
  SpinUntil([&] { return arrivals_ != seen; });
  lock.lock();
}

Pool::Loop* Pool::LoopInNeed() const {
  for (Loop* loop : loops_) {
    if (loop->next < loop->count && loop->helpers + 1 < concurrency_) return loop;
  }
  return nullptr;
}

void Pool::PublishHead() {
  head_submitted_.store(jobs_.empty() ? kNoJob : jobs_.front().submitted,
                        std::memory_order_relaxed);
}

}  // namespace elbow
