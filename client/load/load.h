// Simulates canvases against a server, and reports how it answered.

#ifndef ELBOW_CLIENT_LOAD_LOAD_H_
#define ELBOW_CLIENT_LOAD_LOAD_H_

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/load/scenes.h"
#include "client/load/tally.h"
#include "elbow/client.h"

namespace elbow::load {

// The flags in main.cc describe the fields of the same names.
struct Plan {
  ClientOptions client;
  std::vector<SceneSource> scenes;
  std::chrono::nanoseconds duration{};
  int canvases = 0;
  int collaborators = 1;
  std::string drag;
  double fps = 0;
  int64_t edits = 0;
  double opens = 0;
  double repeats = 0;
  double health_checks = 0;
  int checks = 0;
  uint64_t seed = 1;
  // Ends the run early once it returns true. Polled from many threads.
  std::function<bool()> interrupted = [] { return false; };
  // Called about once a second.
  std::function<void(const Report&)> progress = [](const Report&) {};
};

// Opens the canvases, then starts the clock. Fails only if it cannot get that far.
absl::StatusOr<Report> RunLoad(const Plan& plan);

}  // namespace elbow::load

#endif  // ELBOW_CLIENT_LOAD_LOAD_H_
