// The server's settings, from its flags and their environment variables.

#ifndef ELBOW_SERVER_CALL_CONFIG_H_
#define ELBOW_SERVER_CALL_CONFIG_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "pool/pool.h"
#include "server/call/log.h"
#include "wire/size_limits.h"

namespace elbow {

struct Address {
  std::string host;  // An IPv6 address has no brackets here.
  int port = 0;      // 0 takes any free one.

  std::string ToString() const;
  bool IsLoopback() const;
};

// Each in PEM.
struct Tls {
  std::string certificate;
  std::string key;
  std::string client_ca;  // Empty unless clients must show a certificate.
};

// What the files of the security flags hold.
struct Secrets {
  std::optional<Tls> tls;
  std::string token;  // Empty if none is asked for.
};

// The flags in config.cc say what each field means, and hold the defaults.
struct Config {
  Address listen;
  std::optional<Address> http;
  std::vector<std::string> cors_origins;
  std::string static_dir;

  int threads = 0;
  size_t cache_bytes = 0;
  Limits limits;
  size_t max_calls = 0;
  size_t max_pending_bytes = 0;
  Clock::duration max_queue_wait{};
  Clock::duration default_deadline{};
  Clock::duration stall_timeout{};
  Clock::duration drain_delay{};
  Clock::duration drain_timeout{};

  bool json_logs = false;
  LogLevel log_level = LogLevel::kInfo;
};

// Exits after --help, --version or an unknown flag.
absl::StatusOr<Config> ReadConfig(int argc, char** argv);

// After ReadConfig, and again whenever the files may have changed.
absl::StatusOr<Secrets> ReadSecrets();

}  // namespace elbow

#endif  // ELBOW_SERVER_CALL_CONFIG_H_
