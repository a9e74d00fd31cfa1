// elbow-server: opens the doors, and drains them on SIGTERM or SIGINT.

#include <malloc.h>
#include <sys/resource.h>

#include <csignal>
#include <iostream>
#include <memory>
#include <string>
#include <utility>

#include "google/protobuf/stubs/logging.h"
#include "server/call/config.h"
#include "server/call/log.h"
#include "server/call/service.h"
#include "server/grpc/grpc_door.h"
#include "server/http/http_door.h"
#include "server/http/paths.h"

namespace elbow {
namespace {

// By default glibc hands freed memory back so eagerly that each large request faults it in again.
void KeepFreedMemory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  mallopt(M_TOP_PAD, 1 << 20);
#endif
}

// Each connection takes a file descriptor, and the soft limit is often only 1,024.
void AllowManyConnections() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

// Threads inherit the mask, so only sigwait sees these signals.
sigset_t BlockStopSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

void WarnIfExposed(const Config& config, const Address& address) {
  if (address.IsLoopback() || config.tls || !config.token.empty()) return;
  Log(LogLevel::kWarning, "listening beyond loopback with no TLS and no token: anyone may call",
      {{"address", address.ToString()}});
}

absl::Status Serve(const Config& config, const sigset_t& stop_signals) {
  Service service(config);
  const absl::StatusOr<std::unique_ptr<GrpcDoor>> grpc = GrpcDoor::Open(service);
  if (!grpc.ok()) return grpc.status();
  WarnIfExposed(config, (*grpc)->address());
  absl::StatusOr<std::unique_ptr<HttpDoor>> http = nullptr;
  if (config.http) {
    http = HttpDoor::Open(config, HttpPaths(service));
    if (!http.ok()) return http.status();
    WarnIfExposed(config, (*http)->address());
  }
  Log(LogLevel::kInfo, "listening",
      {{"grpc", (*grpc)->address().ToString()},
       {"http", config.http ? (*http)->address().ToString() : ""},
       {"threads", int64_t{config.threads}},
       {"version", ELBOW_VERSION}});

  int signal = 0;
  sigwait(&stop_signals, &signal);
  (*grpc)->ReportDraining();
  Log(LogLevel::kInfo, "draining");
  service.Drain();
  return absl::OkStatus();
}

}  // namespace
}  // namespace elbow

int main(int argc, char** argv) {
  const absl::StatusOr<elbow::Config> config = elbow::ReadConfig(argc, argv);
  if (!config.ok()) {
    std::cerr << "elbow-server: " << config.status().message() << "\n";
    return 2;
  }
  elbow::KeepFreedMemory();
  elbow::AllowManyConnections();
  std::signal(SIGPIPE, SIG_IGN);
  const sigset_t stop_signals = elbow::BlockStopSignals();
  google::protobuf::SetLogHandler(nullptr);  // It would log what malformed requests hold.
  elbow::StartLogging(config->json_logs, config->log_level);

  const absl::Status status = elbow::Serve(*config, stop_signals);
  if (status.ok()) {
    elbow::Log(elbow::LogLevel::kInfo, "stopped");
  } else {
    elbow::Log(elbow::LogLevel::kError, static_cast<std::string>(status.message()));
  }
  elbow::StopLogging();
  return status.ok() ? 0 : 1;
}
