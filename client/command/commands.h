// What `elbow` does.

#ifndef ELBOW_CLIENT_COMMAND_COMMANDS_H_
#define ELBOW_CLIENT_COMMAND_COMMANDS_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "client/command/arguments.h"

namespace elbow::command {

// Writes nothing to the output unless all went well. False if a check finds something to mend.
absl::StatusOr<bool> Run(const Arguments& arguments);

// Prints a line on standard error.
void Say(std::string_view message);

}  // namespace elbow::command

#endif  // ELBOW_CLIENT_COMMAND_COMMANDS_H_
