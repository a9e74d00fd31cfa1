// The pool, and what bounds the work that reaches it.

#include "pool/pool.h"

#include <atomic>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <latch>
#include <map>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "gtest/gtest.h"
#include "pool/cpu_quota.h"
#include "server/engine/admission.h"

namespace elbow {
namespace {

TEST(Pool, RunsJobsInOrderAndFinishesThemBeforeItIsDestroyed) {
  std::vector<int> order;
  std::latch started(1);
  std::latch queued(1);
  {
    Pool pool(1);
    pool.Submit([&] {
      started.count_down();
      queued.wait();
    });
    started.wait();
    EXPECT_EQ(pool.head_wait(), Clock::duration::zero());
    pool.Submit([&] { order.push_back(2); });
    pool.Submit([&] { order.push_back(3); });
    pool.SubmitFirst([&] { order.push_back(1); });
    EXPECT_EQ(pool.queued(), 3);
    EXPECT_GT(pool.head_wait(), Clock::duration::zero());
    queued.count_down();
  }
  EXPECT_EQ(order, std::vector({1, 2, 3}));
}

TEST(Pool, TheExpectedWaitCountsRunningJobs) {
  using namespace std::chrono_literals;
  std::latch first(1);
  std::latch second(1);
  std::latch release(1);
  Pool pool(2);
  const auto occupy = [&](std::latch& started, Clock::duration expected) {
    pool.Submit(
        [&started, &release] {
          started.count_down();
          release.wait();
        },
        expected);
    started.wait();
  };
  occupy(first, 1h);
  EXPECT_EQ(pool.expected_wait(), 0s);
  occupy(second, 0s);
  std::this_thread::sleep_for(5ms);
  EXPECT_GE(pool.expected_wait(), 5ms);
  EXPECT_EQ(pool.expected_wait(/*longest_turn=*/1ms), 1ms);
  pool.Submit([] {}, 2h);
  EXPECT_GT(pool.expected_wait(), 1h);
  release.count_down();
}

TEST(Pool, NestedLoopsOfManyJobsRunEachTaskOnce) {
  constexpr int kSide = 20;
  std::vector<int> runs(kSide * kSide * kSide);
  {
    Pool pool(4);
    for (int job = 0; job < kSide; ++job) {
      pool.Submit([&, job] {
        pool.ParallelFor(kSide, [&](size_t i) {
          pool.ParallelFor(kSide, [&](size_t j) { ++runs[(job * kSide + i) * kSide + j]; });
        });
      });
    }
  }
  EXPECT_EQ(runs, std::vector(runs.size(), 1));
}

TEST(Pool, ALoopUsesAllItsThreadsAndNoMore) {
  Pool pool(3);
  std::latch together(3);
  std::atomic<int> running = 0;
  pool.ParallelFor(300, [&](size_t i) {
    EXPECT_LE(++running, 3);
    if (i < 3) together.arrive_and_wait();
    --running;
  });
}

TEST(Pool, AHelperLeavesALoopForAWaitingJob) {
  Pool pool(2);
  std::latch both_in_loop(2);
  std::latch job_queued(1);
  std::latch job_ran(1);
  std::latch done(1);
  std::atomic<int> tasks_after_job = 0;
  pool.Submit([&] {
    const std::thread::id caller = std::this_thread::get_id();
    pool.ParallelFor(10, [&](size_t i) {
      if (i >= 2) {
        tasks_after_job += job_ran.try_wait();
        return;
      }
      both_in_loop.count_down();
      (std::this_thread::get_id() == caller ? job_ran : job_queued).wait();
    });
    done.count_down();
  });
  both_in_loop.wait();
  pool.Submit([&] { job_ran.count_down(); });
  job_queued.count_down();
  done.wait();
  EXPECT_EQ(tasks_after_job, 8);
}

std::optional<int> QuotaWith(const std::map<std::string, std::string>& files) {
  std::string root = testing::TempDir() + "elbow-quota-XXXXXX";
  EXPECT_NE(mkdtemp(root.data()), nullptr);
  for (const auto& [name, text] : files) {
    const std::filesystem::path path = std::filesystem::path(root) / name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text << "\n";
  }
  const std::optional<int> quota = CpuQuota(root);
  std::filesystem::remove_all(root);
  return quota;
}

TEST(CpuQuota, ReadsBothVersionsOfControlGroups) {
  EXPECT_EQ(QuotaWith({}), std::nullopt);
  EXPECT_EQ(QuotaWith({{"proc/self/cgroup", "0::/"}, {"sys/fs/cgroup/cpu.max", "max 100000"}}),
            std::nullopt);
  EXPECT_EQ(QuotaWith({{"proc/self/cgroup", "0::/"}, {"sys/fs/cgroup/cpu.max", "250000 100000"}}),
            3);
  EXPECT_EQ(QuotaWith({{"proc/self/cgroup", "0::/pod/app"},
                       {"sys/fs/cgroup/pod/cpu.max", "50000 100000"},
                       {"sys/fs/cgroup/pod/app/cpu.max", "400000 100000"}}),
            1);
  // In a v1 container the path is the host's, and the container's group is mounted as the root.
  EXPECT_EQ(QuotaWith({{"proc/self/cgroup", "5:memory:/docker/1\n4:cpu,cpuacct:/docker/1"},
                       {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "200000"},
                       {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000"}}),
            2);
}

TEST(Admission, LargeRequestsLeaveRoomForSmallOnes) {
  constexpr size_t kMiB = 1 << 20;
  Admission admission(/*max_calls=*/8, /*max_bytes=*/8 * kMiB);
  {
    Reservation large(admission);
    Reservation other(admission);
    EXPECT_TRUE(absl::IsResourceExhausted(large.GrowTo(8 * kMiB)));
    EXPECT_TRUE(large.GrowTo(7 * kMiB).ok());
    EXPECT_TRUE(absl::IsUnavailable(other.GrowTo(kMiB)));
    EXPECT_TRUE(other.GrowTo(kMiB - 1).ok());
    EXPECT_TRUE(absl::IsUnavailable(Reservation(admission).GrowTo(2)));
  }
  EXPECT_EQ(admission.bytes(), 0);

  for (int i = 0; i < 8; ++i) EXPECT_TRUE(admission.Enter().ok());
  EXPECT_TRUE(absl::IsUnavailable(admission.Enter()));
  EXPECT_TRUE(absl::IsUnavailable(Reservation(admission).GrowTo(kMiB)));
  admission.Leave();
  EXPECT_TRUE(Reservation(admission).GrowTo(kMiB).ok());
}

}  // namespace
}  // namespace elbow
