// Requests from bytes, and responses to bytes.

#ifndef ELBOW_SERVER_CODEC_CODEC_H_
#define ELBOW_SERVER_CODEC_CODEC_H_

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "server/engine/engine.h"

namespace elbow {

inline constexpr size_t kMaxResponseBytes = size_t{1} << 20;

// Parses and validates a serialized RouteRequest that has passed SurveyRequest.
absl::StatusOr<Request> DecodeRequest(std::string_view bytes);

// Serializes the first batch of `routes` as a RouteResponse, and drops it from the span. Fails if
// one route is too large for a message.
absl::StatusOr<std::string> EncodeBatch(std::span<const Route* const>& routes, bool provisional);

// Makes a batch the last one.
void AppendSummary(const Answer& answer, std::string& batch);

// A RouteRequest in proto3 JSON, serialized. It builds no message, so it is safe ahead of
// SurveyRequest. `cancelled` is polled along the way.
absl::StatusOr<std::string> RequestFromJson(std::string_view json,
                                            absl::FunctionRef<bool()> cancelled);

// Turns the batches of a call into the consecutive pieces of one RouteResponse in proto3 JSON.
class JsonMerger {
 public:
  std::string Next(std::string_view batch);

 private:
  bool opened_ = false;
  bool has_routes_ = false;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_CODEC_CODEC_H_
