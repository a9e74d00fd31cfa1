#include "client/load/open_loop.h"

#include <atomic>
#include <thread>
#include <vector>

namespace elbow::load {
namespace {

struct Crew {
  void Work() {
    // Each worker joins those that it started.
    std::vector<std::jthread> started;
    while (const std::function<void()> job = next(number++)) {
      if (--waiting == 0 && threads++ < most_threads) {
        ++waiting;
        started.emplace_back([this] { Work(); });
      }
      job();
      ++waiting;
    }
  }

  const int most_threads;
  const NextJob& next;
  std::atomic<int64_t> number = 0;
  std::atomic<int64_t> threads = 1;
  std::atomic<int> waiting = 1;
};

}  // namespace

void RunOpenLoop(int most_threads, const NextJob& next) { Crew{most_threads, next}.Work(); }

}  // namespace elbow::load
