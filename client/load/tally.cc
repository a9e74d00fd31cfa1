#include "client/load/tally.h"

#include <algorithm>
#include <cmath>

namespace elbow::load {
namespace {

constexpr double kBucketRatio = 1.01;
constexpr double kLeastMilliseconds = 1e-4;

}  // namespace

void Histogram::Add(double milliseconds) {
  const double value = std::max(kLeastMilliseconds, milliseconds);
  ++buckets_[static_cast<int>(std::lround(std::log(value) / std::log(kBucketRatio)))];
  ++count_;
}

double Histogram::Percentile(double percent) const {
  int64_t seen = 0;
  for (const auto& [bucket, count] : buckets_) {
    seen += count;
    if (100.0 * seen >= percent * count_) return std::pow(kBucketRatio, bucket);
  }
  return 0;
}

}  // namespace elbow::load
