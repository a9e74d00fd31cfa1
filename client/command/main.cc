// The `elbow` command.

#include <csignal>
#include <cstdio>

#include "client/command/arguments.h"
#include "client/command/commands.h"
#include "client/formats/errors.h"

int main(int argc, char** argv) {
  constexpr int kFailed = 1;
  constexpr int kWrongUsage = 2;
  // Past a file size limit, let the write fail, so that its temporary file is removed.
  std::signal(SIGXFSZ, SIG_IGN);

  const auto arguments = elbow::command::ParseArguments(argc, argv);
  if (!arguments.ok()) {
    elbow::command::Say(elbow::formats::MessageOf(arguments.status()));
    std::fputs("Try 'elbow --help'.\n", stderr);
    return kWrongUsage;
  }
  const absl::StatusOr<bool> passed = elbow::command::Run(*arguments);
  if (!passed.ok()) elbow::command::Say(elbow::formats::MessageOf(passed.status()));
  return passed.value_or(false) ? 0 : kFailed;
}
