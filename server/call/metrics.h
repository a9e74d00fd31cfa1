#ifndef ELBOW_SERVER_CALL_METRICS_H_
#define ELBOW_SERVER_CALL_METRICS_H_

#include <memory>
#include <string>

#include "server/call/call_record.h"
#include "server/engine/admission.h"
#include "server/engine/engine.h"

namespace elbow {

// Thread-safe.
class Metrics {
 public:
  Metrics();
  ~Metrics();

  void Count(const CallRecord& record);
  // Prometheus's text format.
  std::string Render(Engine& engine, const Admission& admission);

 private:
  struct Series;
  std::unique_ptr<Series> series_;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_CALL_METRICS_H_
