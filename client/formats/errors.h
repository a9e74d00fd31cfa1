// How the readers of files report bad input.

#ifndef ELBOW_CLIENT_FORMATS_ERRORS_H_
#define ELBOW_CLIENT_FORMATS_ERRORS_H_

#include <fmt/core.h>

#include <cstddef>
#include <string_view>
#include <utility>

#include "absl/status/status.h"

namespace elbow::formats {

// The most that a file may hold, as it is read and after inflating.
inline constexpr size_t kMaxFileBytes = size_t{128} << 20;
// The deepest nesting of JSON values, and of draw.io cells.
inline constexpr size_t kMaxDepth = 64;
// The most JSON values, or XML tags and attributes. Each takes far more memory than its text.
inline constexpr size_t kMaxValues = 10'000'000;
// The most elements or cells on one page of a drawing.
inline constexpr size_t kMaxElements = 100'000;

template <typename... Args>
absl::Status BadInput(fmt::format_string<Args...> format, Args&&... args) {
  return absl::InvalidArgumentError(fmt::format(format, std::forward<Args>(args)...));
}

inline std::string_view MessageOf(const absl::Status& error) {
  return {error.message().data(), error.message().size()};
}

// The same error, said to be at `place`.
inline absl::Status At(std::string_view place, const absl::Status& error) {
  return absl::Status(error.code(), fmt::format("{}: {}", place, MessageOf(error)));
}

inline absl::Status TooLarge(std::string_view what) {
  return absl::ResourceExhaustedError(
      fmt::format("{} is over the limit of {} MiB", what, kMaxFileBytes >> 20));
}

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_ERRORS_H_
