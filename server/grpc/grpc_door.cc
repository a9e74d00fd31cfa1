#include "server/grpc/grpc_door.h"

#include <algorithm>
#include <chrono>
#include <climits>
#include <deque>
#include <future>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/synchronization/mutex.h"
#include "grpc/grpc.h"
#include "grpc/support/log.h"
#include "grpcpp/grpcpp.h"
#include "grpcpp/resource_quota.h"
#include "server/call/log.h"
#include "server/grpc/credentials.h"
#include "server/grpc/health.h"
#include "server/grpc/reflection.h"
#include "server/grpc/route_service.h"
#include "server/grpc/stream.h"

namespace elbow {
namespace {

constexpr size_t kLeastQuotaBytes = size_t{32} << 20;
// For the last answers to leave, once the calls have ended.
constexpr std::chrono::milliseconds kClosingTime(250);
// Network threads wake each other, so there are no more than it takes to keep a lane busy.
constexpr int kThreadsPerNetworkThread = 3;

void Tune(grpc::ServerBuilder& builder, const Config& config) {
  // Otherwise a second server on the same port would silently take half of the connections.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // This gRPC inflates a message before it checks the size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);

  // Bounds the requests that are still arriving. One that can be admitted needs a third at most.
  const size_t quota_bytes = std::max(config.max_pending_bytes / 2, kLeastQuotaBytes);
  builder.SetResourceQuota(grpc::ResourceQuota("elbow").Resize(quota_bytes));
  // gRPC checks a message's size only once it has all come. Call does that too, and names the flag.
  builder.SetMaxReceiveMessageSize(static_cast<int>(std::min<size_t>(quota_bytes, INT_MAX)));

  // Find dead peers, and let clients do the same without being sent away for it.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
  builder.AddChannelArgument(
      GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS,
      static_cast<int>(std::chrono::ceil<std::chrono::milliseconds>(config.stall_timeout).count()));
}

void LogForGrpc(gpr_log_func_args* line) {
  Log(line->severity == GPR_LOG_SEVERITY_ERROR ? LogLevel::kWarning : LogLevel::kDebug, "grpc",
      {{"detail", std::string_view(line->message)}});
}

class OpenGrpcDoor final : public GrpcDoor {
 public:
  explicit OpenGrpcDoor(Service& service)
      : service_(service), credentials_(CredentialsOf(service)), address_(service.config().listen) {
    gpr_set_log_function(LogForGrpc);
    // Debian's Abseil otherwise records the order in which gRPC takes every lock.
    absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
    grpc::ServerBuilder builder;
    builder.AddListeningPort(address_.ToString(), credentials_, &address_.port);
    builder.RegisterAsyncGenericService(&methods_);
    for (int i = 0; i < service.config().threads; i += kThreadsPerNetworkThread)
      queues_.push_back(builder.AddCompletionQueue());
    Tune(builder, service.config());
    server_ = builder.BuildAndStart();
    if (!server_) return;
    for (const auto& queue : queues_)
      threads_.emplace_back(methods_, *queue, [this](Stream& stream) { return Serve(stream); });
  }

  // The calls have been drained. Health watches and silent connections never end by themselves.
  ~OpenGrpcDoor() override {
    if (!server_) return;
    if (!shutdown_.valid()) SendClientsAway();
    while (shutdown_.wait_for(kClosingTime) == std::future_status::timeout) {
      grpc_server_cancel_all_calls(server_->c_server());
    }
  }

  bool listening() const { return server_ != nullptr; }
  Address address() const override { return address_; }
  void ReportDraining() override { health_.ReportDraining(); }
  void SendClientsAway() override {
    shutdown_ = std::async(std::launch::async, [this] { server_->Shutdown(); });
  }

 private:
  std::shared_ptr<Reactor> Serve(Stream& stream) {
    const std::string& method = stream.context().method();
    if (method == kRouteMethod) return ServeRoute(service_, stream);
    if (method == kHealthCheckMethod || method == kHealthWatchMethod) return health_.Serve(stream);
    if (method == kReflectionMethod || method == kAlphaReflectionMethod)
      return ServeReflection(stream);
    return nullptr;
  }

  Service& service_;
  const std::shared_ptr<grpc::ServerCredentials> credentials_;
  Health health_;
  Address address_;
  grpc::AsyncGenericService methods_;
  std::vector<std::unique_ptr<grpc::ServerCompletionQueue>> queues_;
  std::unique_ptr<grpc::Server> server_;
  std::deque<NetworkThread> threads_;
  std::future<void> shutdown_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<GrpcDoor>> GrpcDoor::Open(Service& service) {
  auto door = std::make_unique<OpenGrpcDoor>(service);
  if (!door->listening()) {
    return absl::UnavailableError(absl::StrCat(
        "cannot listen for gRPC on ", service.config().listen.ToString(), ": is the port in use",
        service.secrets()->tls ? ", or the certificate or its key unsound?" : "?"));
  }
  return door;
}

}  // namespace elbow
