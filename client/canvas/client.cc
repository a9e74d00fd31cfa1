#include "elbow/client.h"

#include <google/protobuf/empty.pb.h>
#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <random>
#include <thread>
#include <utility>

#include "absl/strings/ascii.h"
#include "elbow/v1/router.grpc.pb.h"
#include "wire/percent.h"

namespace elbow {
namespace {

using Clock = std::chrono::system_clock;

constexpr std::chrono::milliseconds kFirstBackoff(20);
constexpr std::chrono::milliseconds kLongestBackoff(1000);
// Enough to tell canvases apart, and far below any proxy's limit on headers.
constexpr size_t kCanvasHeaderBytes = 1024;

absl::Status FromGrpc(const grpc::Status& status) {
  return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
}

// Header values must be printable ASCII. The TypeScript client encodes an id in the same way, so
// both send one canvas to the same replica.
std::string CanvasHeader(const std::string& id) {
  return PercentEncoded(id).substr(0, kCanvasHeaderBytes);
}

// Routing has no side effects, so any attempt may be repeated. A proxy that loses its replica in
// mid-answer resets the stream, which gRPC reports as CANCELLED or INTERNAL, not UNAVAILABLE.
bool WorthRetrying(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsCancelled(status) || absl::IsInternal(status);
}

// Keeps the clients of a lost replica from all coming back at once.
Clock::duration WithJitter(Clock::duration wait) {
  thread_local std::minstd_rand random(std::random_device{}());
  return wait * std::uniform_int_distribution(80, 120)(random) / 100;
}

std::shared_ptr<grpc::Channel> OpenChannel(const ClientOptions& options) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // gRPC's own waits, of 1 s to 2 minutes, would outlast the retries.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, kLongestBackoff.count());
  // Otherwise a call to a replica that has vanished waits out its deadline, and is never retried.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 10'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 10'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  const auto credentials = options.tls ? grpc::SslCredentials({.pem_root_certs = options.tls->ca,
                                                               .pem_private_key = options.tls->key,
                                                               .pem_cert_chain = options.tls->cert})
                                       : grpc::InsecureChannelCredentials();
  return grpc::CreateCustomChannel(options.address, credentials, arguments);
}

}  // namespace

struct Client::Connection {
  explicit Connection(ClientOptions given)
      : options(std::move(given)),
        channel(OpenChannel(options)),
        stub(v1::RouterService::NewStub(channel)) {}

  void Prepare(grpc::ClientContext& context, Clock::time_point deadline) const {
    context.set_deadline(deadline);
    if (!options.token.empty()) context.AddMetadata("authorization", "Bearer " + options.token);
  }

  // Ends early if a lost connection is remade, which gRPC sees to only while a thread waits for it.
  void Pause(Clock::time_point until) const {
    if (channel->GetState(/*try_to_connect=*/false) == GRPC_CHANNEL_READY) {
      std::this_thread::sleep_until(until);
    } else {
      channel->WaitForConnected(until);
    }
  }

  absl::StatusOr<v1::RouteResponse> Attempt(const v1::RouteRequest& request,
                                            const std::string& canvas_id,
                                            const PreviewCallback& preview,
                                            Clock::time_point deadline) const {
    grpc::ClientContext context;
    Prepare(context, deadline);
    if (!canvas_id.empty()) context.AddMetadata("x-canvas-id", CanvasHeader(canvas_id));
    const auto reader = stub->Route(&context, request);
    v1::RouteResponse merged;
    for (v1::RouteResponse batch; reader->Read(&batch);) {
      for (v1::Route& route : *batch.mutable_routes()) {
        if (!route.provisional()) {
          *merged.add_routes() = std::move(route);
        } else if (preview) {
          preview(route);
        }
      }
      if (batch.has_summary()) *merged.mutable_summary() = batch.summary();
    }
    if (const grpc::Status status = reader->Finish(); !status.ok()) return FromGrpc(status);
    if (!merged.has_summary()) return absl::InternalError("the answer ended without a summary");
    return merged;
  }

  ClientOptions options;
  std::shared_ptr<grpc::Channel> channel;
  std::unique_ptr<v1::RouterService::Stub> stub;
};

Client::Client(std::shared_ptr<const Connection> connection) : connection_(std::move(connection)) {}

absl::StatusOr<Client> Client::Create(ClientOptions options) {
  if (options.address.empty()) return absl::InvalidArgumentError("the server's address is empty");
  if (!std::ranges::all_of(options.token, absl::ascii_isprint)) {
    return absl::InvalidArgumentError("the token must be printable ASCII, with no line break");
  }
  if (options.tls && options.tls->cert.empty() != options.tls->key.empty()) {
    return absl::InvalidArgumentError("mutual TLS needs both a certificate and its key");
  }
  if (options.timeout.count() <= 0 || options.max_attempts < 1) {
    return absl::InvalidArgumentError("timeout and max_attempts must be positive");
  }
  // A deadline further off would overflow the clock.
  options.timeout = std::min<std::chrono::milliseconds>(options.timeout, std::chrono::years(1));
  return Client(std::make_shared<const Connection>(std::move(options)));
}

absl::StatusOr<v1::RouteResponse> Client::Route(v1::Scene scene,
                                                const std::string& canvas_id) const {
  v1::RouteRequest request;
  *request.mutable_scene() = std::move(scene);
  return Send(request, canvas_id, nullptr);
}

absl::StatusOr<v1::RouteResponse> Client::Send(const v1::RouteRequest& request,
                                               const std::string& canvas_id,
                                               const PreviewCallback& preview) const {
  const ClientOptions& options = connection_->options;
  const Clock::time_point deadline = Clock::now() + options.timeout;
  std::chrono::milliseconds backoff = kFirstBackoff;
  for (int attempt = 1;; ++attempt) {
    auto response = connection_->Attempt(request, canvas_id, preview, deadline);
    if (!WorthRetrying(response.status()) || attempt == options.max_attempts) return response;
    const Clock::time_point next_attempt = Clock::now() + WithJitter(backoff);
    if (next_attempt >= deadline) return response;
    if (options.on_retry) options.on_retry(response.status());
    connection_->Pause(next_attempt);
    backoff = std::min(2 * backoff, kLongestBackoff);
  }
}

absl::Status Client::CheckHealth() const {
  // gRPC ships no C++ stub for its health service. These two messages have the same wire form.
  using Request = google::protobuf::Empty;
  using Response = google::protobuf::Int32Value;
  constexpr int kServing = 1;

  grpc::ClientContext context;
  connection_->Prepare(context, Clock::now() + connection_->options.timeout);
  grpc::CompletionQueue queue;
  Response response;
  grpc::Status status;
  const auto call = grpc::TemplatedGenericStub<Request, Response>(connection_->channel)
                        .PrepareUnaryCall(&context, "/grpc.health.v1.Health/Check", {}, &queue);
  call->StartCall();
  call->Finish(&response, &status, &status);
  void* tag = nullptr;
  bool ok = false;
  queue.Next(&tag, &ok);
  if (!status.ok()) return FromGrpc(status);
  return response.value() == kServing ? absl::OkStatus()
                                      : absl::UnavailableError("the server is not serving");
}

}  // namespace elbow
