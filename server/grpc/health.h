#ifndef ELBOW_SERVER_GRPC_HEALTH_H_
#define ELBOW_SERVER_GRPC_HEALTH_H_

#include <memory>
#include <mutex>

#include "absl/container/flat_hash_set.h"
#include "server/grpc/stream.h"

namespace elbow {

inline constexpr char kHealthCheckMethod[] = "/grpc.health.v1.Health/Check";
inline constexpr char kHealthWatchMethod[] = "/grpc.health.v1.Health/Watch";

// The standard health service. gRPC's own would start the threads of its callback API.
// Thread-safe. It must outlive its streams.
class Health {
 public:
  // For either method.
  std::shared_ptr<Reactor> Serve(Stream& stream);
  void ReportDraining();

 private:
  class Question;

  std::mutex mutex_;  // Guards all below, and the questions.
  bool serving_ = true;
  absl::flat_hash_set<Question*> watches_;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_GRPC_HEALTH_H_
