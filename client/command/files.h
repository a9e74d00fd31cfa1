// Whole files, in and out. The path "-" is standard input or output.

#ifndef ELBOW_CLIENT_COMMAND_FILES_H_
#define ELBOW_CLIENT_COMMAND_FILES_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace elbow::command {

// Stops at formats::kMaxFileBytes.
absl::StatusOr<std::string> ReadFile(const std::string& path);

// Replaces a file whole or not at all, keeping its permissions and following symbolic links.
// A device or a pipe is simply written to.
absl::Status WriteFile(const std::string& path, std::string_view bytes);

bool SameFile(const std::string& a, const std::string& b);

// A path as a message names it.
std::string InputName(const std::string& path);

}  // namespace elbow::command

#endif  // ELBOW_CLIENT_COMMAND_FILES_H_
