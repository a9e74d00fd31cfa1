// elbow-server: opens the doors, reloads its secrets on SIGHUP, and drains on SIGTERM or SIGINT.

#include <malloc.h>
#include <sys/resource.h>

#include <csignal>
#include <iostream>
#include <memory>
#include <string>
#include <thread>
#include <utility>

#include "google/protobuf/stubs/logging.h"
#include "server/call/config.h"
#include "server/call/log.h"
#include "server/call/service.h"
#include "server/grpc/grpc_door.h"
#include "server/http/http_door.h"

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
sigset_t BlockSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGHUP);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

void WarnIfExposed(const Secrets& secrets, const Address& address) {
  if (address.IsLoopback() || secrets.tls || !secrets.token.empty()) return;
  Log(LogLevel::kWarning, "listening beyond loopback with no TLS and no token: anyone may call",
      {{"address", address.ToString()}});
}

absl::StatusOr<Secrets> ReadSoundSecrets() {
  absl::StatusOr<Secrets> secrets = ReadSecrets();
  if (!secrets.ok() || !secrets->tls) return secrets;
  if (absl::Status status = CheckTls(*secrets->tls); !status.ok()) return status;
  return secrets;
}

void Reload(Service& service) {
  absl::StatusOr<Secrets> secrets = ReadSoundSecrets();
  if (secrets.ok()) {
    service.SetSecrets(*std::move(secrets));
    Log(LogLevel::kInfo, "reloaded");
  } else {
    Log(LogLevel::kError, "not reloaded: the old certificates and token stay in use",
        {{"detail", static_cast<std::string>(secrets.status().message())}});
  }
}

absl::Status Serve(const Config& config, const Secrets& secrets, const sigset_t& signals) {
  Service service(config, secrets);
  const absl::StatusOr<std::unique_ptr<GrpcDoor>> grpc = GrpcDoor::Open(service);
  if (!grpc.ok()) return grpc.status();
  WarnIfExposed(secrets, (*grpc)->address());
  absl::StatusOr<std::unique_ptr<HttpDoor>> http = nullptr;
  if (config.http) {
    http = HttpDoor::Open(service);
    if (!http.ok()) return http.status();
    WarnIfExposed(secrets, (*http)->address());
  }
  const MemoryRule memory(config.cache_bytes, config.max_pending_bytes, config.threads);
  Log(LogLevel::kInfo, "listening",
      {{"grpc", (*grpc)->address().ToString()},
       {"http", config.http ? (*http)->address().ToString() : ""},
       {"threads", int64_t{config.threads}},
       {"memory_mb", static_cast<int64_t>(memory.total >> 20)},
       {"version", ELBOW_VERSION}});

  for (int signal = 0; sigwait(&signals, &signal) == 0 && signal == SIGHUP;) Reload(service);
  service.ReportDraining();
  (*grpc)->ReportDraining();
  Log(LogLevel::kInfo, "draining");
  std::this_thread::sleep_for(config.drain_delay);
  (*grpc)->SendClientsAway();
  service.Drain();
  return absl::OkStatus();
}

}  // namespace
}  // namespace elbow

int main(int argc, char** argv) {
  const absl::StatusOr<elbow::Config> config = elbow::ReadConfig(argc, argv);
  const absl::StatusOr<elbow::Secrets> secrets =
      config.ok() ? elbow::ReadSoundSecrets() : config.status();
  if (!secrets.ok()) {
    std::cerr << "elbow-server: " << secrets.status().message() << "\n";
    return 2;
  }
  elbow::KeepFreedMemory();
  elbow::AllowManyConnections();
  std::signal(SIGPIPE, SIG_IGN);
  const sigset_t signals = elbow::BlockSignals();
  google::protobuf::SetLogHandler(nullptr);  // It would log what malformed requests hold.
  elbow::StartLogging(config->json_logs, config->log_level);

  const absl::Status status = elbow::Serve(*config, *secrets, signals);
  if (status.ok()) {
    elbow::Log(elbow::LogLevel::kInfo, "stopped");
  } else {
    elbow::Log(elbow::LogLevel::kError, static_cast<std::string>(status.message()));
  }
  elbow::StopLogging();
  return status.ok() ? 0 : 1;
}
