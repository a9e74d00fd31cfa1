// The command line of `elbow`.

#ifndef ELBOW_CLIENT_COMMAND_ARGUMENTS_H_
#define ELBOW_CLIENT_COMMAND_ARGUMENTS_H_

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/formats/document.h"

namespace elbow::command {

enum class Action { kHelp, kVersion, kRoute, kMend, kScene };

struct ServerArguments {
  // Empty routes in this process.
  std::string address;
  std::chrono::milliseconds timeout = std::chrono::seconds(60);
  bool tls = false;
  // Paths, each of which may be empty.
  std::string token_file;
  std::string tls_ca;
  std::string tls_cert;
  std::string tls_key;
};

struct Arguments {
  Action action = Action::kHelp;
  // Paths, or "-" for standard input and output.
  std::string input;
  std::string output = "-";
  formats::Format format = formats::Format::kJson;
  // A number from 1, a name, or "all". Unset is the first.
  std::optional<std::string> page;
  ServerArguments server;
  // Unspecified is "keep".
  std::optional<v1::Style> style;
  std::optional<formats::Ids> only;
  bool check = false;
  bool current = false;
};

// Every error is one of usage.
absl::StatusOr<Arguments> ParseArguments(int argc, char** argv);

std::string_view Help();

}  // namespace elbow::command

#endif  // ELBOW_CLIENT_COMMAND_ARGUMENTS_H_
