// Looks over a request before it is parsed. Two bytes on the wire can make a message of a hundred,
// so the limits are checked on the bytes, without allocating.

#ifndef ELBOW_WIRE_SURVEY_H_
#define ELBOW_WIRE_SURVEY_H_

#include <cstddef>
#include <string_view>

#include "absl/status/statusor.h"
#include "wire/size_limits.h"

namespace elbow {

// An estimate of the memory that routing takes for each shape and connector.
inline constexpr size_t kBytesPerElement = 2048;
// Text is held on the wire, in the message and in the router's values.
inline constexpr size_t kCopiesOfText = 3;

// An estimate of the memory that it takes to parse and route a serialized RouteRequest. Fails with
// RESOURCE_EXHAUSTED past a limit, and with INVALID_ARGUMENT if the bytes are not a message.
absl::StatusOr<size_t> SurveyRequest(std::string_view bytes, const Limits& limits);

absl::Status MalformedRequest();

}  // namespace elbow

#endif  // ELBOW_WIRE_SURVEY_H_
