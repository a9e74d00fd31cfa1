// Checks a sample of a server's answers against a full run in this process.

#ifndef ELBOW_CLIENT_LOAD_AUDIT_H_
#define ELBOW_CLIENT_LOAD_AUDIT_H_

#include <cstdint>
#include <functional>
#include <mutex>
#include <random>
#include <string>
#include <unordered_map>
#include <vector>

#include "client/load/tally.h"
#include "elbow/v1/router.pb.h"

namespace elbow::load {

// Stands for the latest route of every connector, at a cost that follows the routes that change.
class RouteDigest {
 public:
  template <typename Routes>
  RouteDigest& Update(const Routes& routes) {
    for (const v1::Route& route : routes) Put(route);
    return *this;
  }
  uint64_t value() const { return sum_; }

 private:
  void Put(const v1::Route& route);

  std::unordered_map<std::string, uint64_t> by_connector_;
  uint64_t sum_ = 0;
};

struct Answer {
  std::string canvas_id;
  // Rebuilds the scene, which is too large to copy while requests are being timed.
  std::function<v1::Scene()> scene;
  std::string scene_hash;
  uint64_t route_digest = 0;
};

class Audit {
 public:
  explicit Audit(size_t sample_size) : sample_size_(sample_size) {}

  // Every answer offered is equally likely to be in the sample. Thread-safe.
  void Offer(Answer answer);

  // Routes the sample, and adds what it finds to `report`. Call it after the last Offer.
  void Check(Report& report) const;

 private:
  const size_t sample_size_;
  std::mutex mutex_;
  std::mt19937_64 random_;
  uint64_t offered_ = 0;
  std::vector<Answer> sample_;
};

}  // namespace elbow::load

#endif  // ELBOW_CLIENT_LOAD_AUDIT_H_
