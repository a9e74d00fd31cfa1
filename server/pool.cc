#include "server/pool.h"

#include <algorithm>
#include <utility>

namespace elbow {
namespace {

// The router's loops follow each other closely, and waking a sleeping thread takes about this long.
constexpr std::chrono::microseconds kSpinTime(50);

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

Pool::Pool(int threads) : concurrency_(std::max(threads, 1)) {
  for (int i = 0; i < concurrency_; ++i) threads_.emplace_back([this] { Work(); });
}

Pool::~Pool() {
  {
    std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  work_arrived_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Pool::Submit(std::function<void()> job) { Enqueue(std::move(job), /*first=*/false); }

void Pool::SubmitFirst(std::function<void()> job) { Enqueue(std::move(job), /*first=*/true); }

void Pool::Enqueue(std::function<void()> job, bool first) {
  {
    std::lock_guard lock(mutex_);
    jobs_.insert(first ? jobs_.begin() : jobs_.end(), {std::move(job), Clock::now()});
    PublishHead();
    ++arrivals_;
  }
  work_arrived_.notify_one();
}

void Pool::ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task) {
  const size_t threads = std::min<size_t>(count, concurrency_);
  if (threads <= 1) {
    for (size_t i = 0; i < count; ++i) task(i);
    return;
  }
  Loop loop{count, task};
  {
    std::lock_guard lock(mutex_);
    loops_.push_back(&loop);
    ++arrivals_;
  }
  for (size_t i = 1; i < threads; ++i) work_arrived_.notify_one();
  while (loop.RunOne()) {
  }
  const auto alone = [&] { return loop.helpers == 0; };
  SpinUntil(alone);
  std::unique_lock lock(mutex_);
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

Clock::duration Pool::expected_wait() const {
  std::lock_guard lock(mutex_);
  const int64_t rounds = std::ssize(jobs_) / concurrency_;
  return rounds < 2 ? Clock::duration::zero() : rounds * mean_job_time_;
}

void Pool::Work() {
  std::unique_lock lock(mutex_);
  while (true) {
    if (!jobs_.empty()) {
      RunJob(lock);
    } else if (Loop* loop = LoopInNeed()) {
      Help(*loop, lock);
    } else if (stopping_) {
      return;
    } else {
      work_arrived_.wait(lock);
    }
  }
}

void Pool::RunJob(std::unique_lock<std::mutex>& lock) {
  std::function<void()> run = std::move(jobs_.front().run);
  jobs_.pop_front();
  PublishHead();
  lock.unlock();
  const Clock::time_point start = Clock::now();
  run();
  run = nullptr;  // What the job holds may be slow to free.
  const Clock::duration elapsed = Clock::now() - start;
  lock.lock();
  mean_job_time_ += (elapsed - mean_job_time_) / 16;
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
