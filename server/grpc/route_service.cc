#include "server/grpc/route_service.h"

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "grpc/support/time.h"
#include "grpcpp/alarm.h"

// gRPC hides the grpc-encoding header, and this is its one way to read it. Null if it has gone.
[[gnu::weak]] grpc_compression_algorithm grpc_call_test_only_get_compression_algorithm(grpc_call*);

namespace elbow {
namespace {

constexpr char kRequestIdHeader[] = "x-request-id";

// HAProxy loses an answer that comes while it is still sending the request, and resets the stream.
// So a call that is refused at once lingers, to read its request and drop it. Only a few may, and
// briefly, since gRPC holds a request whole.
constexpr int kMostLingering = 16;
constexpr std::chrono::seconds kLingerTime(1);
std::atomic<int> lingering_calls = 0;

bool IsCompressed(grpc::ServerContext& context) {
  const auto algorithm_of = grpc_call_test_only_get_compression_algorithm;
  return algorithm_of != nullptr && algorithm_of(context.c_call()) != GRPC_COMPRESS_NONE;
}

std::string_view Header(const grpc::ServerContext& context, const char* name) {
  const auto found = context.client_metadata().find(name);
  if (found == context.client_metadata().end()) return {};
  return {found->second.data(), found->second.size()};
}

// From the raw deadline, since the furthest that a client can ask for overflows system_clock.
std::optional<Clock::duration> TimeLeft(const grpc::ServerContext& context) {
  const gpr_timespec deadline = context.raw_deadline();
  if (gpr_time_cmp(deadline, gpr_inf_future(deadline.clock_type)) == 0) return std::nullopt;
  return std::chrono::milliseconds(
      gpr_time_to_millis(gpr_time_sub(deadline, gpr_now(deadline.clock_type))));
}

// A worker may hold it for a little longer than its stream lasts.
class RouteReactor final : public Reactor,
                           public Sink,
                           public std::enable_shared_from_this<RouteReactor> {
 public:
  explicit RouteReactor(Stream& stream)
      : request_id_(RequestId(Header(stream.context(), kRequestIdHeader))), stream_(&stream) {}

  void Open(Service& service) {
    grpc::ServerContext& context = stream_->context();
    call_ = service.Open({.door = Door::kGrpc,
                          .request_id = request_id_,
                          .traceparent = Header(context, "traceparent"),
                          .authorization = Header(context, "authorization"),
                          .canvas_id = Header(context, "x-canvas-id"),
                          .timeout = TimeLeft(context)},
                         shared_from_this());
    // gRPC has already told the client so, but would report the call to us as cancelled.
    if (IsCompressed(context))
      call_->Fail(absl::UnimplementedError("compressed requests are not taken"));
    BeginReading();
  }

  void Write(std::string response, bool last) override {
    if (!std::exchange(responding_, true)) {
      stream_->context().AddInitialMetadata(kRequestIdHeader, request_id_);
    }
    last ? stream_->WriteAndFinish(response) : stream_->Write(response);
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
    if (stream_ != nullptr) stream_->context().TryCancel();
  }

 private:
  void FinishWith(const absl::Status& status) {
    // Clients retry only a failure that comes as trailers alone, with no headers before them.
    if (!responding_) stream_->context().AddTrailingMetadata(kRequestIdHeader, request_id_);
    stream_->Finish(
        {static_cast<grpc::StatusCode>(status.code()), static_cast<std::string>(status.message())});
  }

  // Under the lock, since no operation may start after Finish.
  void BeginReading() {
    std::lock_guard lock(mutex_);
    reading_began_ = true;
    if (refusal_.ok()) return stream_->Read();
    if (++lingering_calls > kMostLingering) return StopLingering();
    stream_->Read();
    linger_alarm_.emplace().Set(std::chrono::system_clock::now() + kLingerTime,
                                [weak = weak_from_this()](bool) {
                                  if (const auto self = weak.lock()) self->StopLingering();
                                });
  }

  void StopLingering() {
    if (lingered_.exchange(true)) return;
    --lingering_calls;
    FinishWith(refusal_);
  }

  void OnRead(grpc::ByteBuffer* message) override {
    if (!refusal_.ok()) {
      if (message != nullptr) message->Clear();
      StopLingering();
    } else if (message != nullptr) {
      const auto request = std::make_shared<grpc::ByteBuffer>();
      request->Swap(message);
      call_->Start(request->Length(), [request] { return Flatten(*request); });
    } else if (stream_->broken()) {
      call_->Cancel();
    } else {
      call_->Fail(absl::InvalidArgumentError("the call has no request message"));
    }
  }

  void OnWritten(bool ok) override {
    if (!ok) call_->Cancel();
    call_->Resume();
  }

  void OnCancel() override { call_->Cancel(); }

  void OnDone() override {
    {
      std::lock_guard lock(mutex_);
      stream_ = nullptr;
    }
    std::exchange(call_, nullptr)->Close();
  }

  const std::string request_id_;
  bool responding_ = false;
  std::shared_ptr<Call> call_;
  std::mutex mutex_;
  Stream* stream_;              // Cleared under mutex_.
  bool reading_began_ = false;  // Guarded by mutex_.
  absl::Status refusal_;        // A failure from before reading began. Constant after that.
  std::optional<grpc::Alarm> linger_alarm_;
  std::atomic<bool> lingered_ = false;
};

}  // namespace

std::shared_ptr<Reactor> ServeRoute(Service& service, Stream& stream) {
  auto reactor = std::make_shared<RouteReactor>(stream);
  reactor->Open(service);
  return reactor;
}

}  // namespace elbow
