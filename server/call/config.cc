#include "server/call/config.h"

#include <arpa/inet.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>

#include "absl/flags/flag.h"
#include "absl/flags/parse.h"
#include "absl/flags/reflection.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "absl/time/time.h"
#include "pool/cpu_quota.h"

ABSL_FLAG(std::string, listen, "127.0.0.1:50051", "HOST:PORT for gRPC.");
ABSL_FLAG(std::string, http, "", "HOST:PORT for gRPC-Web, JSON, /healthz and /metrics.");
ABSL_FLAG(std::vector<std::string>, cors_origins, {},
          "Origins whose pages may call the HTTP port, with commas between, or * for any.");
ABSL_FLAG(std::string, static_dir, "", "A folder to serve at / on the HTTP port.");

ABSL_FLAG(int64_t, threads, 0, "Routing threads in each lane; 0 is one for each CPU.");
ABSL_FLAG(int64_t, cache_mb, 512, "MiB for routed scenes; 0 turns the cache, and so edits, off.");
ABSL_FLAG(int64_t, max_calls, 1024, "The most calls open at once.");
ABSL_FLAG(int64_t, max_pending_mb, 1536, "MiB that open calls may be expected to need in all.");
ABSL_FLAG(absl::Duration, max_queue_wait, absl::Milliseconds(500),
          "Refuse a call that is expected to queue for longer.");
ABSL_FLAG(absl::Duration, default_deadline, absl::Seconds(30), "The deadline of a call with none.");
ABSL_FLAG(absl::Duration, stall_timeout, absl::Seconds(20),
          "The time a client has to send its request, and to take each batch of routes.");
ABSL_FLAG(absl::Duration, drain_delay, absl::ZeroDuration(),
          "After SIGTERM, go on taking calls this long while health says NOT_SERVING.");
ABSL_FLAG(absl::Duration, drain_timeout, absl::Seconds(20),
          "After that, the time that open calls have to finish.");

ABSL_FLAG(int64_t, max_request_mb, elbow::Limits().request_bytes >> 20, "MiB in a request.");
ABSL_FLAG(int64_t, max_shapes, elbow::Limits().shapes, "Shapes in a scene.");
ABSL_FLAG(int64_t, max_connectors, elbow::Limits().connectors, "Connectors in a scene.");
ABSL_FLAG(int64_t, max_id_bytes, elbow::Limits().id_bytes, "Bytes in an id.");
ABSL_FLAG(int64_t, max_vias, elbow::Limits().vias, "Vias on a connector.");
ABSL_FLAG(int64_t, max_ports, elbow::Limits().ports, "Ports on an end.");
ABSL_FLAG(int64_t, max_labels, elbow::Limits().labels, "Labels on a connector.");
ABSL_FLAG(int64_t, max_fixed_points, elbow::Limits().fixed_points,
          "Points in a fixed or current route.");

ABSL_FLAG(std::string, tls_cert, "", "A PEM certificate chain. Turns TLS on for both ports.");
ABSL_FLAG(std::string, tls_key, "", "The PEM private key of --tls_cert.");
ABSL_FLAG(std::string, tls_client_ca, "", "PEM authorities. Callers need a certificate from one.");
ABSL_FLAG(std::string, token_file, "", "A file with the bearer token that callers must send.");

ABSL_FLAG(std::string, log_format, "text", "text or json.");
ABSL_FLAG(std::string, log_level, "info", "debug, info, warning or error.");

namespace elbow {
namespace {

std::map<std::string, absl::CommandLineFlag*> OwnFlags() {
  std::map<std::string, absl::CommandLineFlag*> flags;
  const std::string this_file = absl::GetFlagReflectionHandle(FLAGS_listen).Filename();
  for (const auto& [name, flag] : absl::GetAllFlags()) {
    if (flag->Filename() == this_file) flags.emplace(name, flag);
  }
  return flags;
}

// Abseil's own --help exits with 1, and says nothing of the environment.
void AnswerHelpAndVersion(const std::string& argument) {
  if (argument == "--version") {
    std::cout << "elbow-server " ELBOW_VERSION "\n";
  } else if (argument == "--help" || argument == "-h") {
    std::cout << "Usage: elbow-server [--FLAG=VALUE]...\n"
                 "Routes the connectors of canvases over gRPC and HTTP.\n"
                 "Each flag has an environment variable: ELBOW_CACHE_MB for --cache_mb.\n\n";
    for (const auto& [name, flag] : OwnFlags()) {
      std::cout << "  --" << name << "=" << flag->DefaultValue() << "\n      " << flag->Help()
                << "\n";
    }
  } else {
    return;
  }
  std::exit(0);
}

absl::Status ReadEnvironment() {
  for (const auto& [name, flag] : OwnFlags()) {
    const std::string variable = "ELBOW_" + absl::AsciiStrToUpper(name);
    const char* value = std::getenv(variable.c_str());
    std::string error;
    if (value != nullptr && *value != '\0' && !flag->ParseFrom(value, &error)) {
      return absl::InvalidArgumentError(absl::StrCat(variable, ": ", error));
    }
  }
  return absl::OkStatus();
}

// Reads flags, and keeps the first complaint about them.
class FlagReader {
 public:
  const absl::Status& status() const { return status_; }

  template <typename Flag>
  void Require(bool condition, const Flag& flag, const std::string& complaint) {
    if (condition) return;
    status_.Update(absl::InvalidArgumentError(
        absl::StrCat("--", absl::GetFlagReflectionHandle(flag).Name(), " ", complaint)));
  }

  size_t Count(const absl::Flag<int64_t>& flag, int64_t least, int64_t most = 1'000'000'000) {
    const int64_t value = absl::GetFlag(flag);
    Require(value >= least && value <= most, flag,
            absl::StrCat("must be from ", least, " to ", most));
    return value;
  }

  Clock::duration Time(const absl::Flag<absl::Duration>& flag, absl::Duration least) {
    const absl::Duration value = absl::GetFlag(flag);
    Require(value >= least && value <= absl::Hours(24), flag,
            absl::StrCat("must be from ", absl::FormatDuration(least), " to 24h"));
    return absl::ToChronoNanoseconds(value);
  }

  // Empty if the flag is not set.
  std::string File(const absl::Flag<std::string>& flag) {
    const std::string path = absl::GetFlag(flag);
    if (path.empty()) return "";
    std::ifstream file(path, std::ios::binary);
    Require(file.is_open(), flag, absl::StrCat("cannot read ", path, ": ", std::strerror(errno)));
    std::ostringstream bytes;
    bytes << file.rdbuf();
    std::string text(absl::StripAsciiWhitespace(bytes.str()));
    Require(!text.empty(), flag, absl::StrCat("names an empty file: ", path));
    return text;
  }

  Address HostAndPort(const absl::Flag<std::string>& flag) {
    const std::string text = absl::GetFlag(flag);
    const size_t colon = text.rfind(':');
    Address address{.host = text.substr(0, colon)};
    if (address.host.starts_with('[') && address.host.ends_with(']')) {
      address.host = address.host.substr(1, address.host.size() - 2);
    }
    Require(colon != std::string::npos && !address.host.empty() &&
                absl::SimpleAtoi(text.substr(colon + 1), &address.port) && address.port >= 0 &&
                address.port <= UINT16_MAX,
            flag, absl::StrCat("must be HOST:PORT, such as 127.0.0.1:8080, not \"", text, "\""));
    return address;
  }

 private:
  absl::Status status_;
};

void ReadDoors(FlagReader& flags, Config& config) {
  config.listen = flags.HostAndPort(FLAGS_listen);
  if (!absl::GetFlag(FLAGS_http).empty()) config.http = flags.HostAndPort(FLAGS_http);
  for (const std::string& listed : absl::GetFlag(FLAGS_cors_origins)) {
    const std::string origin =
        absl::AsciiStrToLower(absl::StripSuffix(absl::StripAsciiWhitespace(listed), "/"));
    const size_t scheme_end = origin.find("://");
    flags.Require(origin == "*" || (scheme_end != std::string::npos &&
                                    origin.find_first_of("/*", scheme_end + 3) == origin.npos),
                  FLAGS_cors_origins,
                  absl::StrCat("takes origins such as https://example.com, not \"", listed, "\""));
    config.cors_origins.push_back(origin);
  }
  config.static_dir = absl::GetFlag(FLAGS_static_dir);
  std::error_code ignored;
  flags.Require(
      config.static_dir.empty() || std::filesystem::is_directory(config.static_dir, ignored),
      FLAGS_static_dir, absl::StrCat("is not a folder: ", config.static_dir));
}

void ReadCapacity(FlagReader& flags, Config& config) {
  config.threads = static_cast<int>(flags.Count(FLAGS_threads, 0, 1024));
  if (config.threads == 0) config.threads = AvailableCpus();
  config.cache_bytes = flags.Count(FLAGS_cache_mb, 0) << 20;
  config.max_calls = flags.Count(FLAGS_max_calls, 1);
  config.max_pending_bytes = flags.Count(FLAGS_max_pending_mb, 1) << 20;
  config.max_queue_wait = flags.Time(FLAGS_max_queue_wait, absl::ZeroDuration());
  config.default_deadline = flags.Time(FLAGS_default_deadline, absl::Milliseconds(1));
  config.stall_timeout = flags.Time(FLAGS_stall_timeout, absl::Milliseconds(1));
  config.drain_delay = flags.Time(FLAGS_drain_delay, absl::ZeroDuration());
  config.drain_timeout = flags.Time(FLAGS_drain_timeout, absl::ZeroDuration());
  config.limits = {
      .request_bytes = flags.Count(FLAGS_max_request_mb, 1, 1024) << 20,
      .shapes = flags.Count(FLAGS_max_shapes, 0),
      .connectors = flags.Count(FLAGS_max_connectors, 0),
      .id_bytes = flags.Count(FLAGS_max_id_bytes, 1),
      .vias = flags.Count(FLAGS_max_vias, 0),
      .labels = flags.Count(FLAGS_max_labels, 0),
      .fixed_points = flags.Count(FLAGS_max_fixed_points, 0),
      .ports = flags.Count(FLAGS_max_ports, 0),
  };
}

void ReadLogging(FlagReader& flags, Config& config) {
  const std::string format = absl::GetFlag(FLAGS_log_format);
  flags.Require(format == "text" || format == "json", FLAGS_log_format, "must be text or json");
  config.json_logs = format == "json";
  const std::map<std::string, LogLevel> levels = {{"debug", LogLevel::kDebug},
                                                  {"info", LogLevel::kInfo},
                                                  {"warning", LogLevel::kWarning},
                                                  {"error", LogLevel::kError}};
  const auto level = levels.find(absl::GetFlag(FLAGS_log_level));
  flags.Require(level != levels.end(), FLAGS_log_level, "must be debug, info, warning or error");
  if (level != levels.end()) config.log_level = level->second;
}

}  // namespace

std::string Address::ToString() const {
  return absl::StrContains(host, ':') ? absl::StrCat("[", host, "]:", port)
                                      : absl::StrCat(host, ":", port);
}

bool Address::IsLoopback() const {
  in_addr v4{};
  in6_addr v6{};
  if (inet_pton(AF_INET, host.c_str(), &v4) == 1) return ntohl(v4.s_addr) >> 24 == IN_LOOPBACKNET;
  if (inet_pton(AF_INET6, host.c_str(), &v6) == 1) return IN6_IS_ADDR_LOOPBACK(&v6);
  return host == "localhost";
}

absl::StatusOr<Config> ReadConfig(int argc, char** argv) {
  for (int i = 1; i < argc; ++i) AnswerHelpAndVersion(argv[i]);
  if (absl::Status status = ReadEnvironment(); !status.ok()) return status;
  const std::vector<char*> rest = absl::ParseCommandLine(argc, argv);
  if (rest.size() > 1) {
    return absl::InvalidArgumentError(absl::StrCat("unexpected argument \"", rest[1], "\""));
  }
  FlagReader flags;
  Config config;
  ReadDoors(flags, config);
  ReadCapacity(flags, config);
  ReadLogging(flags, config);
  if (!flags.status().ok()) return flags.status();
  return config;
}

absl::StatusOr<Secrets> ReadSecrets() {
  FlagReader flags;
  Secrets secrets;
  const Tls tls{flags.File(FLAGS_tls_cert), flags.File(FLAGS_tls_key),
                flags.File(FLAGS_tls_client_ca)};
  flags.Require(tls.certificate.empty() || !tls.key.empty(), FLAGS_tls_cert, "needs --tls_key");
  flags.Require(tls.key.empty() || !tls.certificate.empty(), FLAGS_tls_key, "needs --tls_cert");
  flags.Require(tls.client_ca.empty() || !tls.certificate.empty(), FLAGS_tls_client_ca,
                "needs --tls_cert and --tls_key");
  if (!tls.certificate.empty()) secrets.tls = tls;
  secrets.token = flags.File(FLAGS_token_file);
  flags.Require(std::all_of(secrets.token.begin(), secrets.token.end(), absl::ascii_isprint),
                FLAGS_token_file, "must hold one line of printable ASCII");
  if (!flags.status().ok()) return flags.status();
  return secrets;
}

}  // namespace elbow
