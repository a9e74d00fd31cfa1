// What the metrics and the log say of one call.

#ifndef ELBOW_SERVER_CALL_CALL_RECORD_H_
#define ELBOW_SERVER_CALL_CALL_RECORD_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "pool/pool.h"

namespace elbow {

enum class Door : uint8_t { kGrpc, kGrpcWeb, kJson };
inline constexpr std::array kDoorNames = {"grpc", "grpc_web", "json"};

// Unknown until the request is decoded.
enum class Input : uint8_t { kUnknown, kScene, kEdit };
inline constexpr std::array kInputNames = {"unknown", "scene", "edit"};

// By Outcome, less one.
inline constexpr std::array kOutcomeNames = {"clear", "tight", "blocked", "invalid"};

struct CallRecord {
  Door door = Door::kGrpc;
  std::string request_id;
  std::string trace_id;  // Empty without a valid traceparent header.
  bool sampled = false;  // The caller is recording this trace.

  Input input = Input::kUnknown;
  size_t request_bytes = 0;
  absl::StatusCode code = absl::StatusCode::kOk;
  std::string limit;  // That which refused the call, if any did.
  bool cache_hit = false;
  std::array<int64_t, kOutcomeNames.size()> routes{};
  size_t routes_out_of_budget = 0;
  Clock::duration compute{};
  Clock::duration duration{};
};

// The caller's x-request-id if it is short and plain, or else a new id.
std::string RequestId(std::string_view header);

// Fills in the trace from a W3C traceparent header, if it is valid.
void ReadTraceparent(std::string_view header, CallRecord& record);

// The flag that ends a refusal's message, as in "... (max_calls)"; "built_in" for a limit that has
// none; and otherwise empty. Never text from a scene.
std::string LimitNamedBy(const absl::Status& status);

// Routine calls, which come many times a second for each canvas, are logged at the debug level.
void LogCall(const CallRecord& record);

}  // namespace elbow

#endif  // ELBOW_SERVER_CALL_CALL_RECORD_H_
