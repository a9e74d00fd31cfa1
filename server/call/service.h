// What the doors share: authentication, admission, deadlines, the engine and the metrics.

#ifndef ELBOW_SERVER_CALL_SERVICE_H_
#define ELBOW_SERVER_CALL_SERVICE_H_

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "server/call/call.h"
#include "server/call/config.h"
#include "server/call/metrics.h"
#include "server/engine/admission.h"
#include "server/engine/engine.h"

namespace elbow {

inline constexpr char kServiceName[] = "elbow.v1.RouterService";
inline constexpr char kRouteMethod[] = "/elbow.v1.RouterService/Route";

// What a door knows of a call before it reads the request.
struct CallHeaders {
  Door door;
  std::string request_id;
  std::string_view traceparent;
  std::string_view authorization;
  std::string_view canvas_id;
  // False if the connection lacks a client certificate that the server asks for.
  bool certified = true;
  std::optional<Clock::duration> timeout;
};

// Thread-safe. It must outlive the doors.
class Service {
 public:
  Service(Config config, Secrets secrets);
  ~Service();

  // A call that is refused has already failed when this returns.
  std::shared_ptr<Call> Open(const CallHeaders& headers, std::shared_ptr<Sink> sink);

  void ReportDraining() { healthy_ = false; }
  bool healthy() const { return healthy_; }
  // Refuses new calls, and waits for the open ones. Those that stall or outlast the drain timeout
  // fail as UNAVAILABLE.
  void Drain();

  // New calls and new connections use the latest.
  std::shared_ptr<const Secrets> secrets() const;
  void SetSecrets(Secrets secrets);

  std::string RenderMetrics() { return metrics_.Render(engine_, admission_); }
  const Config& config() const { return config_; }

 private:
  friend class Call;

  Admission& admission() { return admission_; }
  Engine& engine() { return engine_; }
  Metrics& metrics() { return metrics_; }
  void Forget(Call& call);

  absl::Status Authenticate(const CallHeaders& headers) const;
  absl::Status Admit(const std::shared_ptr<Call>& call);
  void ForEachCall(std::unique_lock<std::mutex>& lock, absl::FunctionRef<void(Call&)> visit);
  void WatchTime();

  const Config config_;
  Admission admission_;
  Metrics metrics_;
  std::atomic<bool> healthy_ = true;

  mutable std::mutex mutex_;
  std::condition_variable wake_watchdog_;
  std::condition_variable no_calls_;
  // Guarded by mutex_.
  std::shared_ptr<const Secrets> secrets_;
  absl::flat_hash_map<Call*, std::shared_ptr<Call>> calls_;
  Clock::time_point next_check_ = Clock::time_point::max();
  std::optional<Clock::time_point> drain_began_;
  bool stopping_ = false;

  Engine engine_;  // After what its jobs use.
  std::thread watchdog_;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_CALL_SERVICE_H_
