// elbow-load: simulates canvases against a server.

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <iostream>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/flags/flag.h"
#include "absl/flags/parse.h"
#include "absl/flags/reflection.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/time/time.h"
#include "client/command/files.h"
#include "client/load/load.h"
#include "client/load/print.h"

ABSL_FLAG(std::string, server, "127.0.0.1:50051", "HOST:PORT of the server or its proxy");
ABSL_FLAG(std::vector<std::string>, scene, {"canvas:100"},
          "Scenes to use in turn, with commas between: scene JSON files, or canvas:N, tangle:N, "
          "hub:N or mess:N for a generated scene of N shapes");
ABSL_FLAG(absl::Duration, duration, absl::Seconds(10), "How long to send for");
ABSL_FLAG(int, canvases, 4, "Canvases on which someone is dragging");
ABSL_FLAG(int, collaborators, 1, "People dragging at once on each of them");
ABSL_FLAG(std::string, drag, "", "The id of the shape to drag. Empty takes shapes at random");
ABSL_FLAG(double, fps, 60, "Frames a second of a drag. 0 sends each when the last is answered");
ABSL_FLAG(int64_t, edits, 0, "Stop each canvas after this many edits. 0 means no limit");
ABSL_FLAG(double, opens, 2, "Scenes a second that the server has not seen");
ABSL_FLAG(double, repeats, 2, "Scenes a second that it has seen");
ABSL_FLAG(double, health_checks, 0, "Health checks a second: the cost of a call with no work");
ABSL_FLAG(int, checks, 20, "Answers to compare with a full run, after the load has stopped");
ABSL_FLAG(uint64_t, seed, 1, "Seed of the generated scenes and the drags");
ABSL_FLAG(absl::Duration, timeout, absl::Seconds(60), "Deadline of a request, retries included");
ABSL_FLAG(int, attempts, 10, "Attempts at a request before it counts as lost");
ABSL_FLAG(bool, json, false, "Print the report as JSON");
ABSL_FLAG(std::string, token_file, "", "File that holds the bearer token");
ABSL_FLAG(bool, tls, false, "Use TLS. The other tls flags imply it");
ABSL_FLAG(std::string, tls_ca, "", "PEM file of the authorities to trust, if not the system's");
ABSL_FLAG(std::string, tls_cert, "", "PEM file of the client's certificate, for mutual TLS");
ABSL_FLAG(std::string, tls_key, "", "PEM file of its key");

namespace elbow::load {
namespace {

constexpr int kFailed = 1;
constexpr int kBadUsage = 2;

std::atomic<bool> interrupted = false;

absl::Status CheckRanges() {
  const struct {
    const char* name;
    double value, least, most;
  } ranges[] = {
      {"duration, in seconds,", absl::ToDoubleSeconds(absl::GetFlag(FLAGS_duration)), 1e-3, 1e7},
      {"timeout, in seconds,", absl::ToDoubleSeconds(absl::GetFlag(FLAGS_timeout)), 1e-3, 1e5},
      {"canvases", 1.0 * absl::GetFlag(FLAGS_canvases), 0, 1e4},
      {"collaborators", 1.0 * absl::GetFlag(FLAGS_collaborators), 1, 1e4},
      {"fps", absl::GetFlag(FLAGS_fps), 0, 1e4},
      {"edits", 1.0 * absl::GetFlag(FLAGS_edits), 0, 1e12},
      {"opens", absl::GetFlag(FLAGS_opens), 0, 1e5},
      {"repeats", absl::GetFlag(FLAGS_repeats), 0, 1e5},
      {"health_checks", absl::GetFlag(FLAGS_health_checks), 0, 1e5},
      {"checks", 1.0 * absl::GetFlag(FLAGS_checks), 0, 1e5},
      {"attempts", 1.0 * absl::GetFlag(FLAGS_attempts), 1, 1e3}};
  for (const auto& [name, value, least, most] : ranges) {
    if (value >= least && value <= most) continue;
    return absl::InvalidArgumentError(
        absl::StrCat("--", name, " must be from ", least, " to ", most));
  }
  return absl::OkStatus();
}

absl::StatusOr<ClientOptions> ClientFromFlags() {
  ClientOptions client{.address = absl::GetFlag(FLAGS_server),
                       .timeout = absl::ToChronoMilliseconds(absl::GetFlag(FLAGS_timeout)),
                       .max_attempts = absl::GetFlag(FLAGS_attempts)};
  TlsOptions tls;
  for (const auto& [flag, text] :
       {std::pair(&FLAGS_token_file, &client.token), std::pair(&FLAGS_tls_ca, &tls.ca),
        std::pair(&FLAGS_tls_cert, &tls.cert), std::pair(&FLAGS_tls_key, &tls.key)}) {
    const std::string path = absl::GetFlag(*flag);
    if (path.empty()) continue;
    absl::StatusOr<std::string> bytes = command::ReadFile(path);
    if (!bytes.ok()) return bytes.status();
    if (bytes->empty()) return absl::InvalidArgumentError(path + " is empty");
    *text = *std::move(bytes);
  }
  absl::StripAsciiWhitespace(&client.token);
  if (absl::GetFlag(FLAGS_tls) || !(tls.ca + tls.cert + tls.key).empty()) client.tls = tls;
  return client;
}

absl::StatusOr<Plan> PlanFromFlags() {
  if (absl::Status status = CheckRanges(); !status.ok()) return status;
  absl::StatusOr<ClientOptions> client = ClientFromFlags();
  if (!client.ok()) return client.status();
  Plan plan{.client = *std::move(client),
            .duration = absl::ToChronoNanoseconds(absl::GetFlag(FLAGS_duration)),
            .canvases = absl::GetFlag(FLAGS_canvases),
            .collaborators = absl::GetFlag(FLAGS_collaborators),
            .drag = absl::GetFlag(FLAGS_drag),
            .fps = absl::GetFlag(FLAGS_fps),
            .edits = absl::GetFlag(FLAGS_edits),
            .opens = absl::GetFlag(FLAGS_opens),
            .repeats = absl::GetFlag(FLAGS_repeats),
            .health_checks = absl::GetFlag(FLAGS_health_checks),
            .checks = absl::GetFlag(FLAGS_checks),
            .seed = absl::GetFlag(FLAGS_seed)};
  if (plan.canvases + plan.opens + plan.repeats + plan.health_checks == 0) {
    return absl::InvalidArgumentError("nothing to send: every rate and --canvases are 0");
  }
  for (const std::string& spec : absl::GetFlag(FLAGS_scene)) {
    absl::StatusOr<SceneSource> source = OpenSceneSource(spec);
    if (!source.ok()) return source.status();
    plan.scenes.push_back(*std::move(source));
  }
  if (plan.scenes.empty()) return absl::InvalidArgumentError("--scene is empty");
  return plan;
}

int Fail(int code, absl::string_view message) {
  std::cerr << "elbow-load: " << message << "\n";
  return code;
}

// Abseil's own --help exits with 1.
void PrintHelp() {
  std::cout << "Usage: elbow-load [--FLAG=VALUE]...\n"
               "Simulates canvases against an Elbow server. Exits 1 on a lost or wrong answer.\n";
  std::map<std::string, std::string> entries;
  for (const auto& [name, flag] : absl::GetAllFlags()) {
    if (flag->Filename() != absl::GetFlagReflectionHandle(FLAGS_server).Filename()) continue;
    entries[std::string{name}] = absl::StrCat(flag->DefaultValue(), "\n      ", flag->Help());
  }
  for (const auto& [name, entry] : entries) std::cout << "\n  --" << name << "=" << entry;
  std::cout << "\n";
}

int Main(int argc, char** argv) {
  const std::set<std::string_view> arguments(argv + 1, argv + argc);
  if (arguments.contains("--help") || arguments.contains("-h")) {
    PrintHelp();
    return 0;
  }
  if (arguments.contains("--version")) {
    std::cout << "elbow-load " ELBOW_VERSION "\n";
    return 0;
  }
  if (const std::vector<char*> rest = absl::ParseCommandLine(argc, argv); rest.size() > 1) {
    return Fail(kBadUsage, absl::StrCat("unexpected argument ", rest[1], "; see --help"));
  }
  absl::StatusOr<Plan> plan = PlanFromFlags();
  if (!plan.ok()) return Fail(kBadUsage, plan.status().message());

  // The first Ctrl-C ends the run with its report, and the second ends the program.
  std::signal(SIGINT, [](int) {
    interrupted = true;
    std::signal(SIGINT, SIG_DFL);
  });
  plan->interrupted = [] { return interrupted.load(); };
  const bool terminal = isatty(STDERR_FILENO) == 1;
  plan->progress = [terminal](const Report& report) {
    std::cerr << ProgressLine(report) + (terminal ? "\033[K\r" : "\n");
  };
  const absl::StatusOr<Report> report = RunLoad(*plan);
  if (terminal) std::cerr << "\033[K";
  if (!report.ok()) {
    return Fail(kFailed, absl::StrCat("cannot start on ", plan->client.address, ": ",
                                      report.status().ToString()));
  }
  std::cout << (absl::GetFlag(FLAGS_json) ? ReportJson(*report) : ReportTable(*report));
  if (!std::cout.flush()) return Fail(kFailed, "cannot write the report");
  return report->problem.empty() ? 0 : Fail(kFailed, report->problem);
}

}  // namespace
}  // namespace elbow::load

int main(int argc, char** argv) { return elbow::load::Main(argc, argv); }
