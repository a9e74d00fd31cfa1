// The size limits of a request.

#ifndef ELBOW_WIRE_SIZE_LIMITS_H_
#define ELBOW_WIRE_SIZE_LIMITS_H_

#include <cstddef>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"

namespace elbow {

struct Limits {
  size_t request_bytes = size_t{64} << 20;
  size_t shapes = 200'000;
  size_t connectors = 200'000;
  size_t id_bytes = 256;
  // For one connector.
  size_t vias = 256;
  size_t labels = 16;
  // Of a fixed route, and of a current one.
  size_t fixed_points = 4096;
  // For one end.
  size_t ports = 256;
};

// The refusal of something past a limit, naming the flag that sets it.
inline absl::Status PastLimit(absl::string_view what, size_t limit, absl::string_view unit,
                              absl::string_view flag) {
  return absl::ResourceExhaustedError(
      absl::StrCat(what, " has more than the limit of ", limit, " ", unit, " (", flag, ")"));
}

inline absl::Status CheckRequestBytes(size_t bytes, const Limits& limits) {
  if (bytes <= limits.request_bytes) return absl::OkStatus();
  return PastLimit("the request", limits.request_bytes, "bytes", "max_request_mb");
}

inline absl::Status CheckSceneSize(size_t shapes, size_t connectors, const Limits& limits) {
  if (shapes > limits.shapes) return PastLimit("the scene", limits.shapes, "shapes", "max_shapes");
  if (connectors <= limits.connectors) return absl::OkStatus();
  return PastLimit("the scene", limits.connectors, "connectors", "max_connectors");
}

}  // namespace elbow

#endif  // ELBOW_WIRE_SIZE_LIMITS_H_
