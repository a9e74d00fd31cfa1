#include "server/call/call_record.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <numeric>
#include <random>

#include "absl/flags/reflection.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "server/call/log.h"

namespace elbow {
namespace {

constexpr size_t kMaxRequestIdBytes = 128;

bool IsHex(std::string_view text) {
  return text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

bool IsHexId(std::string_view text) {
  return IsHex(text) && text.find_first_not_of('0') != std::string_view::npos;
}

double Milliseconds(Clock::duration time) {
  return std::chrono::duration<double, std::milli>(time).count();
}

LogLevel LevelOf(const CallRecord& record) {
  const LogLevel routine = record.sampled ? LogLevel::kInfo : LogLevel::kDebug;
  switch (record.code) {
    case absl::StatusCode::kOk:
      return record.input == Input::kScene && !record.cache_hit ? LogLevel::kInfo : routine;
    case absl::StatusCode::kNotFound:
    case absl::StatusCode::kCancelled:
    case absl::StatusCode::kUnavailable:
      return routine;
    case absl::StatusCode::kInternal:
      return LogLevel::kError;
    default:
      return LogLevel::kWarning;
  }
}

}  // namespace

std::string RequestId(std::string_view header) {
  if (!header.empty() && header.size() <= kMaxRequestIdBytes &&
      std::all_of(header.begin(), header.end(), absl::ascii_isgraph)) {
    return std::string(header);
  }
  static std::atomic<uint64_t> next = uint64_t{std::random_device()()} << 32;
  return absl::StrCat(absl::Hex(next++, absl::kZeroPad16));
}

void ReadTraceparent(std::string_view header, CallRecord& record) {
  // VERSION-TRACE-PARENT-FLAGS, of 2, 32, 16 and 2 digits. A later version may add fields.
  constexpr size_t kSize = 55;
  if (header.size() < kSize || header[2] != '-' || header[35] != '-' || header[52] != '-') return;
  const std::string_view version = header.substr(0, 2);
  const std::string_view trace = header.substr(3, 32);
  const std::string_view flags = header.substr(53, 2);
  if (!IsHex(version) || version == "ff" || !IsHexId(trace) || !IsHexId(header.substr(36, 16)) ||
      !IsHex(flags) || (header.size() > kSize && (version == "00" || header[kSize] != '-'))) {
    return;
  }
  record.trace_id = trace;
  record.sampled = (std::stoi(std::string(flags), nullptr, 16) & 1) != 0;
}

std::string LimitNamedBy(const absl::Status& status) {
  // These are the messages that may end in a client's own words.
  if (absl::IsInvalidArgument(status)) return "";
  absl::string_view name = status.message();
  if (absl::ConsumeSuffix(&name, ")")) {
    name.remove_prefix(name.rfind('(') + 1);
    if (absl::FindCommandLineFlag(name) != nullptr) return static_cast<std::string>(name);
  }
  return absl::IsResourceExhausted(status) ? "built_in" : "";
}

void LogCall(const CallRecord& record) {
  const LogLevel level = LevelOf(record);
  if (!IsLogged(level)) return;
  // The status's message is left out, since it may name a shape.
  Log(level, "call",
      {{"request_id", record.request_id},
       {"trace_id", record.trace_id},
       {"door", kDoorNames[static_cast<size_t>(record.door)]},
       {"input", kInputNames[static_cast<size_t>(record.input)]},
       {"code", absl::StatusCodeToString(record.code)},
       {"limit", record.limit},
       {"request_bytes", static_cast<int64_t>(record.request_bytes)},
       {"routes", std::accumulate(record.routes.begin(), record.routes.end(), int64_t{0})},
       {"cache_hit", record.cache_hit},
       {"compute_ms", Milliseconds(record.compute)},
       {"duration_ms", Milliseconds(record.duration)}});
}

}  // namespace elbow
