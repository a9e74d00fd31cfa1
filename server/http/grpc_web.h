// The framing of gRPC-Web: a byte of flags, four of length, then a message or the trailers. Its
// text form is the same in base64.

#ifndef ELBOW_SERVER_HTTP_GRPC_WEB_H_
#define ELBOW_SERVER_HTTP_GRPC_WEB_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "pool/pool.h"

namespace elbow {

// The least that the message in a body of this size can be.
size_t GrpcWebMessageBytes(size_t body_bytes, bool text);

// The one message of a request's body.
absl::StatusOr<std::string> ReadGrpcWebMessage(std::string body, bool text);

std::string GrpcWebMessage(std::string_view message, bool text);
std::string GrpcWebTrailers(const absl::Status& status, bool text);

// A grpc-timeout header, such as "250m".
std::optional<Clock::duration> ParseGrpcTimeout(std::string_view header);

}  // namespace elbow

#endif  // ELBOW_SERVER_HTTP_GRPC_WEB_H_
