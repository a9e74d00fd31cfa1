#include "client/load/audit.h"

#include <utility>

#include "wire/local.h"

namespace elbow::load {
namespace {

// Empty if the answer is right.
std::string Fault(const Answer& answer) {
  const absl::StatusOr<v1::RouteResponse> full = RouteLocally(answer.scene());
  if (!full.ok()) return "a full run fails with " + full.status().ToString();
  if (RouteDigest().Update(full->routes()).value() != answer.route_digest) {
    return "its routes differ from a full run's";
  }
  if (full->summary().scene_hash() != answer.scene_hash) {
    return "its hash differs from a full run's (is the server of another release?)";
  }
  return "";
}

}  // namespace

void RouteDigest::Put(const v1::Route& route) {
  const uint64_t digest = std::hash<std::string>()(route.SerializeAsString());
  sum_ += digest - std::exchange(by_connector_[route.connector()], digest);
}

void Audit::Offer(Answer answer) {
  const std::lock_guard lock(mutex_);
  const uint64_t place = random_() % ++offered_;
  if (sample_.size() < sample_size_) {
    sample_.push_back(std::move(answer));
  } else if (place < sample_size_) {
    sample_[place] = std::move(answer);
  }
}

void Audit::Check(Report& report) const {
  for (const Answer& answer : sample_) {
    ++report.checked;
    const std::string fault = Fault(answer);
    if (fault.empty()) continue;
    ++report.wrong;
    if (report.problem.empty()) {
      report.problem = "a wrong answer for " + answer.canvas_id + ": " + fault;
    }
  }
}

}  // namespace elbow::load
