#include "server/grpc/health.h"

#include <optional>

#include "grpc/health/v1/health.pb.h"
#include "server/call/service.h"

namespace elbow {

using Response = grpc::health::v1::HealthCheckResponse;

class Health::Question final : public Reactor {
 public:
  Question(Health& health, Stream& stream) : health_(health), stream_(stream) { stream.Read(); }

  // Tells a watch of any news. Needs the lock.
  void Update() {
    if (writing_ || sent_ == status()) return;
    writing_ = true;
    sent_ = status();
    stream_.Write(Encoded(status()));
  }

 private:
  static std::string Encoded(Response::ServingStatus status) {
    Response response;
    response.set_status(status);
    return response.SerializeAsString();
  }

  Response::ServingStatus status() const {
    if (!known_) return Response::SERVICE_UNKNOWN;
    return health_.serving_ ? Response::SERVING : Response::NOT_SERVING;
  }

  void OnRead(grpc::ByteBuffer* message) override {
    grpc::health::v1::HealthCheckRequest request;
    if (message == nullptr || !request.ParseFromString(Flatten(*message))) {
      return stream_.Finish({grpc::StatusCode::INVALID_ARGUMENT, "send a HealthCheckRequest"});
    }
    known_ = request.service().empty() || request.service() == kServiceName;
    std::lock_guard lock(health_.mutex_);
    if (stream_.context().method() == kHealthWatchMethod) {
      health_.watches_.insert(this);
      GoOn();
    } else if (known_) {
      stream_.WriteAndFinish(Encoded(status()));
    } else {
      stream_.Finish({grpc::StatusCode::NOT_FOUND, "the server has no such service"});
    }
  }

  void OnWritten(bool ok) override {
    std::lock_guard lock(health_.mutex_);
    writing_ = false;
    cancelled_ |= !ok;
    GoOn();
  }

  void OnCancel() override {
    std::lock_guard lock(health_.mutex_);
    cancelled_ = true;
    GoOn();
  }

  // A watch lasts until it is cancelled.
  void GoOn() {
    if (!cancelled_) return Update();
    if (!writing_ && health_.watches_.erase(this) > 0) stream_.Finish(grpc::Status::CANCELLED);
  }

  Health& health_;
  Stream& stream_;
  bool known_ = false;
  bool writing_ = false;
  bool cancelled_ = false;
  std::optional<Response::ServingStatus> sent_;
};

std::shared_ptr<Reactor> Health::Serve(Stream& stream) {
  return std::make_shared<Question>(*this, stream);
}

void Health::ReportDraining() {
  std::lock_guard lock(mutex_);
  serving_ = false;
  for (Question* watch : watches_) watch->Update();
}

}  // namespace elbow
