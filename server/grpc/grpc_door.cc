#include "server/grpc/grpc_door.h"

#include <algorithm>
#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/synchronization/mutex.h"
#include "grpc/support/log.h"
#include "grpc/support/time.h"
#include "grpcpp/ext/proto_server_reflection_plugin.h"
#include "grpcpp/grpcpp.h"
#include "grpcpp/health_check_service_interface.h"
#include "grpcpp/impl/codegen/server_callback_handlers.h"
#include "grpcpp/impl/service_type.h"
#include "grpcpp/resource_quota.h"
#include "server/call/log.h"

namespace elbow {
namespace {

using Reactor = grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>;

constexpr char kRequestIdHeader[] = "x-request-id";

std::string_view Header(const grpc::CallbackServerContext& context, const char* name) {
  const auto found = context.client_metadata().find(name);
  if (found == context.client_metadata().end()) return {};
  return {found->second.data(), found->second.size()};
}

// From the raw deadline, since the furthest that a client can ask for overflows system_clock.
std::optional<Clock::duration> TimeLeft(const grpc::CallbackServerContext& context) {
  const gpr_timespec deadline = context.raw_deadline();
  if (gpr_time_cmp(deadline, gpr_inf_future(deadline.clock_type)) == 0) return std::nullopt;
  return std::chrono::milliseconds(
      gpr_time_to_millis(gpr_time_sub(deadline, gpr_now(deadline.clock_type))));
}

// Empties the buffer.
std::string Flatten(grpc::ByteBuffer& buffer) {
  std::vector<grpc::Slice> slices;
  buffer.Dump(&slices);
  std::string bytes;
  bytes.reserve(buffer.Length());
  for (const grpc::Slice& slice : slices) {
    bytes.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
  }
  buffer.Clear();
  return bytes;
}

// One call. It owns itself, through its Call, until OnDone; a worker may hold it a little longer.
class RouteReactor final : public Reactor, public Sink {
 public:
  static Reactor* Create(Service& service, grpc::CallbackServerContext& context) {
    const CallHeaders headers{.door = Door::kGrpc,
                              .request_id = RequestId(Header(context, kRequestIdHeader)),
                              .traceparent = Header(context, "traceparent"),
                              .authorization = Header(context, "authorization"),
                              .timeout = TimeLeft(context)};
    const auto reactor = std::make_shared<RouteReactor>(context, headers.request_id);
    reactor->self_ = reactor;
    reactor->call_ = service.Open(headers, reactor);
    reactor->StartReadUnlessEnded();
    return reactor.get();
  }

  RouteReactor(grpc::CallbackServerContext& context, std::string request_id)
      : request_id_(std::move(request_id)), context_(&context) {}

  void Write(std::string response, bool last) override {
    if (!std::exchange(responding_, true)) {
      context_->AddInitialMetadata(kRequestIdHeader, request_id_);
    }
    const grpc::Slice slice(response);
    response_ = grpc::ByteBuffer(&slice, 1);
    if (last) {
      StartWriteAndFinish(&response_, grpc::WriteOptions(), grpc::Status::OK);
    } else {
      StartWrite(&response_);
    }
  }

  void Fail(const absl::Status& status) override {
    {
      std::lock_guard lock(mutex_);
      failed_ = true;
    }
    // Clients retry only a failure that comes as trailers alone, with no headers before them.
    if (!responding_) context_->AddTrailingMetadata(kRequestIdHeader, request_id_);
    Finish(
        {static_cast<grpc::StatusCode>(status.code()), static_cast<std::string>(status.message())});
  }

  void Abort() override {
    std::lock_guard lock(mutex_);
    if (context_ != nullptr) context_->TryCancel();
  }

 private:
  // No operation may start after Finish.
  void StartReadUnlessEnded() {
    std::lock_guard lock(mutex_);
    if (!failed_) StartRead(&request_);
  }

  void OnReadDone(bool ok) override {
    if (ok) {
      const size_t bytes = request_.Length();
      auto request = std::make_shared<grpc::ByteBuffer>();
      request->Swap(&request_);
      call_->Start(bytes, [request] { return Flatten(*request); });
    } else if (context_->IsCancelled()) {
      call_->Cancel();
    } else {
      call_->Fail(absl::InvalidArgumentError("the call has no request message"));
    }
  }

  void OnWriteDone(bool ok) override {
    if (!ok) call_->Cancel();
    call_->Resume();
  }

  void OnCancel() override { call_->Cancel(); }

  void OnDone() override {
    const std::shared_ptr<RouteReactor> self = std::move(self_);
    {
      std::lock_guard lock(mutex_);
      context_ = nullptr;
    }
    std::exchange(call_, nullptr)->Close();
  }

  const std::string request_id_;
  bool responding_ = false;
  std::shared_ptr<RouteReactor> self_;
  std::shared_ptr<Call> call_;
  grpc::ByteBuffer request_;
  grpc::ByteBuffer response_;
  std::mutex mutex_;
  grpc::CallbackServerContext* context_;  // Cleared under mutex_.
  bool failed_ = false;                   // Guarded by mutex_.
};

// Route is registered as a bidirectional method, which looks the same on the wire. For a
// server-streaming one gRPC would buffer the whole request before the call could be authenticated,
// admitted or timed.
class RouterService final : public grpc::Service {
 public:
  explicit RouterService(elbow::Service& service) {
    using grpc::internal::RpcMethod;
    AddMethod(
        new grpc::internal::RpcServiceMethod(kRouteMethod, RpcMethod::BIDI_STREAMING, nullptr));
    MarkMethodRawCallback(
        0, new grpc::internal::CallbackBidiHandler<grpc::ByteBuffer, grpc::ByteBuffer>(
               [&service](grpc::CallbackServerContext* context) {
                 return RouteReactor::Create(service, *context);
               }));
  }
};

std::shared_ptr<grpc::ServerCredentials> Credentials(const std::optional<Tls>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options(
      tls->client_ca.empty() ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                             : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = tls->client_ca;
  options.pem_key_cert_pairs.push_back({tls->key, tls->certificate});
  return grpc::SslServerCredentials(options);
}

void Tune(grpc::ServerBuilder& builder, const Config& config) {
  // Otherwise a second server on the same port would silently take half of the connections.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // With room to spare, so that a request just past the limit hears which flag sets it.
  builder.SetMaxReceiveMessageSize(static_cast<int>(config.limits.request_bytes / 2 * 3));
  // This gRPC inflates a message before it checks the size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);

  // Bounds the requests that are still arriving, and the threads of the reflection service.
  grpc::ResourceQuota quota("elbow");
  quota.Resize(std::max(config.max_pending_bytes / 2, 4 * config.limits.request_bytes));
  quota.SetMaxThreads(16);
  builder.SetResourceQuota(quota);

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
  explicit OpenGrpcDoor(Service& service) : routes_(service), address_(service.config().listen) {
    gpr_set_log_function(LogForGrpc);
    // Debian's Abseil otherwise records the order in which gRPC takes every lock.
    absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
    grpc::EnableDefaultHealthCheckService(true);
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    grpc::ServerBuilder builder;
    builder.AddListeningPort(address_.ToString(), Credentials(service.config().tls),
                             &address_.port);
    builder.RegisterService(&routes_);
    Tune(builder, service.config());
    server_ = builder.BuildAndStart();
    if (server_) server_->GetHealthCheckService()->SetServingStatus(kServiceName, true);
  }

  // The calls have been drained. Health watches never end by themselves.
  ~OpenGrpcDoor() override {
    if (server_) server_->Shutdown(std::chrono::system_clock::now() + std::chrono::seconds(1));
  }

  bool listening() const { return server_ != nullptr; }
  Address address() const override { return address_; }
  void ReportDraining() override { server_->GetHealthCheckService()->Shutdown(); }

 private:
  RouterService routes_;
  Address address_;
  std::unique_ptr<grpc::Server> server_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<GrpcDoor>> GrpcDoor::Open(Service& service) {
  auto door = std::make_unique<OpenGrpcDoor>(service);
  if (!door->listening()) {
    return absl::UnavailableError(absl::StrCat(
        "cannot listen for gRPC on ", service.config().listen.ToString(), ": is the port in use",
        service.config().tls ? ", or the certificate or its key unsound?" : "?"));
  }
  return door;
}

}  // namespace elbow
