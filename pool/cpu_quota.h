#ifndef ELBOW_POOL_CPU_QUOTA_H_
#define ELBOW_POOL_CPU_QUOTA_H_

#include <filesystem>
#include <optional>

namespace elbow {

// The tightest CPU quota on this process's control group (v1 or v2) and its ancestors, rounded up
// to whole CPUs. `root` is the folder that holds proc/ and sys/.
std::optional<int> CpuQuota(const std::filesystem::path& root = "/");

// The CPUs that this process may use, by its affinity and its quota.
int AvailableCpus();

}  // namespace elbow

#endif  // ELBOW_POOL_CPU_QUOTA_H_
