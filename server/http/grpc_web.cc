#include "server/http/grpc_web.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cstdint>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "wire/percent.h"

namespace elbow {
namespace {

constexpr size_t kPrefixBytes = 5;
constexpr char kPlain = 0;
constexpr char kCompressed = 1;
constexpr char kTrailers = '\x80';

bool IsPlainInMessage(char byte) { return absl::ascii_isprint(byte) && byte != '%'; }

std::string Prefix(char flags, size_t size) {
  std::string prefix(1, flags);
  for (int shift = 24; shift >= 0; shift -= 8) prefix += static_cast<char>(size >> shift);
  return prefix;
}

std::string Frame(char flags, std::string_view payload, bool text) {
  const std::string frame = Prefix(flags, payload.size()).append(payload);
  return text ? absl::Base64Escape(frame) : frame;
}

// A client may encode the body in pieces, each with its own padding.
std::optional<std::string> DecodeText(absl::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    const absl::string_view piece = text.substr(0, text.find_first_not_of('=', text.find('=')));
    std::string decoded;
    if (!absl::Base64Unescape(piece, &decoded)) return std::nullopt;
    bytes += decoded;
    text.remove_prefix(piece.size());
  }
  return bytes;
}

}  // namespace

size_t GrpcWebMessageBytes(size_t body_bytes, bool text) {
  const size_t overhead = kPrefixBytes + (text ? 2 : 0);
  return std::max(text ? body_bytes / 4 * 3 : body_bytes, overhead) - overhead;
}

absl::StatusOr<std::string> ReadGrpcWebMessage(std::string body, bool text) {
  if (text) {
    std::optional<std::string> decoded = DecodeText(body);
    if (!decoded) return absl::InvalidArgumentError("the body is not base64");
    body = *std::move(decoded);
  }
  if (body.starts_with(kCompressed)) {
    return absl::UnimplementedError("compressed requests are not taken");
  }
  if (body.size() < kPrefixBytes || !body.starts_with(Prefix(kPlain, body.size() - kPrefixBytes))) {
    return absl::InvalidArgumentError("the body is not exactly one gRPC-Web message");
  }
  body.erase(0, kPrefixBytes);
  return body;
}

std::string GrpcWebMessage(std::string_view message, bool text) {
  return Frame(kPlain, message, text);
}

std::string GrpcWebTrailers(const absl::Status& status, bool text) {
  std::string trailers = absl::StrCat("grpc-status:", status.raw_code(), "\r\n");
  if (!status.ok()) {
    absl::StrAppend(&trailers, "grpc-message:",
                    PercentEncoded(static_cast<std::string>(status.message()), IsPlainInMessage),
                    "\r\n");
  }
  return Frame(kTrailers, trailers, text);
}

std::optional<Clock::duration> ParseGrpcTimeout(std::string_view header) {
  constexpr std::string_view kUnits = "HMSmun";
  constexpr std::array kSeconds = {3600.0, 60.0, 1.0, 1e-3, 1e-6, 1e-9};
  constexpr double kLongest = 1e9;  // The longest header would overflow the clock.
  if (header.empty()) return std::nullopt;
  const size_t unit = kUnits.find(header.back());
  uint64_t count = 0;
  const auto [end, error] = std::from_chars(header.data(), &header.back(), count);
  if (unit == std::string_view::npos || error != std::errc() || end != &header.back()) {
    return std::nullopt;
  }
  return std::chrono::round<Clock::duration>(std::chrono::duration<double>(
      std::min(static_cast<double>(count) * kSeconds[unit], kLongest)));
}

}  // namespace elbow
