// The codings in which editors pack their drawings.

#ifndef ELBOW_CLIENT_FORMATS_CODECS_H_
#define ELBOW_CLIENT_FORMATS_CODECS_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace elbow::formats {

// Takes a zlib stream or a raw one. Stops at kMaxFileBytes.
absl::StatusOr<std::string> Inflate(std::string_view bytes);

// A raw stream, with no zlib header.
std::string Deflate(std::string_view bytes);

absl::StatusOr<std::string> DecodeBase64(std::string_view text);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_CODECS_H_
