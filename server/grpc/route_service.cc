#include "server/grpc/route_service.h"

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "grpc/support/time.h"
#include "grpcpp/alarm.h"
#include "grpcpp/grpcpp.h"
#include "grpcpp/impl/codegen/server_callback_handlers.h"

// gRPC hides the grpc-encoding header, and this is its one way to read it. Null if it has gone.
[[gnu::weak]] grpc_compression_algorithm grpc_call_test_only_get_compression_algorithm(grpc_call*);

namespace elbow {
namespace {

using Reactor = grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>;

constexpr char kRequestIdHeader[] = "x-request-id";

// HAProxy loses an answer that comes while it is still sending the request, and resets the stream.
// So a call that is refused at once lingers, to read its request and drop it. Only a few may, and
// briefly, since gRPC holds a request whole.
constexpr int kMostLingering = 16;
constexpr std::chrono::seconds kLingerTime(1);
std::atomic<int> lingering_calls = 0;

bool IsCompressed(grpc::CallbackServerContext& context) {
  const auto algorithm_of = grpc_call_test_only_get_compression_algorithm;
  return algorithm_of != nullptr && algorithm_of(context.c_call()) != GRPC_COMPRESS_NONE;
}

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
                              .canvas_id = Header(context, "x-canvas-id"),
                              .timeout = TimeLeft(context)};
    const auto reactor = std::make_shared<RouteReactor>(context, headers.request_id);
    reactor->self_ = reactor;
    reactor->call_ = service.Open(headers, reactor);
    // gRPC has already told the client so, but would report the call to us as cancelled.
    if (IsCompressed(context))
      reactor->call_->Fail(absl::UnimplementedError("compressed requests are not taken"));
    reactor->BeginReading();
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
      if (!reading_began_) {
        refusal_ = status;
        return;
      }
    }
    FinishWith(status);
  }

  void Abort() override {
    std::lock_guard lock(mutex_);
    if (context_ != nullptr) context_->TryCancel();
  }

 private:
  void FinishWith(const absl::Status& status) {
    // Clients retry only a failure that comes as trailers alone, with no headers before them.
    if (!responding_) context_->AddTrailingMetadata(kRequestIdHeader, request_id_);
    Finish(
        {static_cast<grpc::StatusCode>(status.code()), static_cast<std::string>(status.message())});
  }

  // Under the lock, since no operation may start after Finish.
  void BeginReading() {
    std::lock_guard lock(mutex_);
    reading_began_ = true;
    if (refusal_.ok()) return StartRead(&request_);
    if (++lingering_calls > kMostLingering) return StopLingering();
    StartRead(&request_);
    linger_alarm_.emplace().Set(std::chrono::system_clock::now() + kLingerTime,
                                [weak = std::weak_ptr(self_)](bool) {
                                  if (const auto self = weak.lock()) self->StopLingering();
                                });
  }

  void StopLingering() {
    if (lingered_.exchange(true)) return;
    --lingering_calls;
    FinishWith(refusal_);
  }

  void OnReadDone(bool ok) override {
    if (!refusal_.ok()) {
      request_.Clear();
      StopLingering();
    } else if (ok) {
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
  bool reading_began_ = false;            // Guarded by mutex_.
  absl::Status refusal_;  // A failure from before reading began. Constant after that.
  std::optional<grpc::Alarm> linger_alarm_;
  std::atomic<bool> lingered_ = false;
};

}  // namespace

// Route is registered as a bidirectional method, which looks the same on the wire. For a
// server-streaming one gRPC would buffer the whole request before the call could be authenticated,
// admitted or timed.
RouteService::RouteService(elbow::Service& service) {
  using grpc::internal::RpcMethod;
  AddMethod(new grpc::internal::RpcServiceMethod(kRouteMethod, RpcMethod::BIDI_STREAMING, nullptr));
  MarkMethodRawCallback(0,
                        new grpc::internal::CallbackBidiHandler<grpc::ByteBuffer, grpc::ByteBuffer>(
                            [&service](grpc::CallbackServerContext* context) {
                              return RouteReactor::Create(service, *context);
                            }));
}

}  // namespace elbow
