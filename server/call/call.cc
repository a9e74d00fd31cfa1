#include "server/call/call.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "server/call/service.h"
#include "server/call/text.h"
#include "server/codec/codec.h"
#include "wire/survey.h"

namespace elbow {
namespace {

using namespace std::chrono_literals;

// Decoding a request this small takes less time than handing it to a worker and back.
constexpr size_t kInlineBytes = size_t{16} << 10;
// Decoding so many bytes counts as routing one element, in the choice of a lane.
constexpr size_t kDecodedBytesPerElement = 256;
// How many times longer a byte of JSON takes.
constexpr size_t kJsonSlowness = 8;
// gRPC sends the message as a header, and clients bound those.
constexpr size_t kMaxErrorBytes = 1500;
// The time that a client has, past its deadline, to hear of it.
constexpr Clock::duration kAbortDelay = 250ms;
// The stall timeout during a drain, when the client is better off with another server.
constexpr Clock::duration kStallInDrain = 1s;

}  // namespace

Call::Call(Service& service, CallRecord record, std::string canvas_id, Clock::time_point deadline,
           std::shared_ptr<Sink> sink)
    : service_(service),
      door_(record.door),
      canvas_id_(std::move(canvas_id)),
      deadline_(deadline),
      reservation_(std::make_shared<Reservation>(service.admission())),
      record_(std::move(record)),
      sink_(std::move(sink)) {}

Call::~Call() { service_.engine().Release(std::move(answer_.version)); }

bool Call::alive() const {
  std::lock_guard lock(mutex_);
  return failure_.ok() && !ended_;
}

bool Call::Receiving(size_t bytes) {
  absl::Status status = CheckRequestBytes(bytes, service_.config().limits);
  if (status.ok()) status = reservation_->GrowTo(kCopiesOfText * bytes);
  if (!status.ok()) Fail(status);
  return alive();
}

void Call::Start(size_t bytes, TakeBytes take) {
  {
    std::lock_guard lock(mutex_);
    record_.request_bytes = bytes;
    receiving_ = false;
    if (!ended_) awaiting_client_since_ = kNever;
  }
  if (!Receiving(bytes)) return;
  const bool json = door_ == Door::kJson;
  if (!json && bytes <= kInlineBytes) return DecodeAndSubmit(take, nullptr);

  const size_t elements = bytes * (json ? kJsonSlowness : 1) / kDecodedBytesPerElement;
  Lane& lane = service_.engine().lanes().For(elements);
  if (absl::Status busy = CheckBacklog(lane, elements, wait_limit()); !busy.ok()) return Fail(busy);
  lane.pool.Submit([self = shared_from_this(), take = std::move(take), &lane] {
    if (self->alive()) self->DecodeAndSubmit(take, &lane);
  });
}

void Call::DecodeAndSubmit(const TakeBytes& take, Lane* lane) {
  const Clock::time_point started = Clock::now();
  absl::StatusOr<Request> request = Decode(take, lane != nullptr);
  if (!request.ok()) return Fail(request.status());
  request->preview &= door_ != Door::kJson;  // Its one response has only final routes.
  request->canvas_id = canvas_id_;
  request->wait_limit = wait_limit();
  request->lane = lane;
  request->started = started;
  request->reservation = reservation_;

  std::unique_lock lock(mutex_);
  record_.input = request->base_hash ? Input::kEdit : Input::kScene;
  if (!failure_.ok() || ended_) return;
  lock.unlock();
  Interest interest = service_.engine().Submit(*std::move(request), shared_from_this());
  lock.lock();
  if (failure_.ok() && !ended_) interest_ = std::move(interest);
}

absl::StatusOr<Request> Call::Decode(const TakeBytes& take, bool on_lane) {
  absl::StatusOr<std::string> bytes = take();
  if (bytes.ok() && door_ == Door::kJson) {
    bytes = RequestFromJson(*bytes, [this] { return !alive(); });
  }
  if (!bytes.ok()) return bytes.status();
  const absl::StatusOr<size_t> memory = SurveyRequest(*bytes, service_.config().limits);
  if (!memory.ok()) return memory.status();
  if (absl::Status status = reservation_->GrowTo(*memory); !status.ok()) return status;
  if (on_lane && *memory >= kLargeRequestBytes && !service_.engine().memory().MakeRoom(*memory))
    return MemoryIsFull();
  return DecodeRequest(*bytes);
}

WaitLimit Call::wait_limit() const { return {service_.config().max_queue_wait, deadline_}; }

void Call::OnPreview(std::shared_ptr<const std::vector<Route>> routes) {
  if (routes->empty()) return;
  {
    std::lock_guard lock(mutex_);
    new_previews_.push_back(std::move(routes));
  }
  SendNext();
}

void Call::OnAnswer(absl::StatusOr<Answer> answer) {
  if (!answer.ok()) return Fail(answer.status());
  // A small edit may have a large answer, which a slow reader keeps alive.
  reservation_->ForceTo(answer->routes.size() * kBytesPerElement);
  {
    std::lock_guard lock(mutex_);
    answer_ = *std::move(answer);
    unsent_ = answer_.routes;
    answered_ = true;
  }
  SendNext();
}

void Call::Resume() {
  {
    std::lock_guard lock(mutex_);
    writing_ = false;
    awaiting_client_since_ = kNever;
  }
  SendNext();
}

void Call::Fail(const absl::Status& status) {
  {
    std::lock_guard lock(mutex_);
    if (!failure_.ok() || ended_) return;
    const std::string_view message(status.message().data(), status.message().size());
    failure_ = absl::Status(status.code(), CleanText(message, kMaxErrorBytes));
    record_.limit = LimitNamedBy(status);
    interest_ = nullptr;
  }
  SendNext();
}

void Call::Cancel() {
  // A client's clock reaches the deadline a little before ours.
  Fail(Clock::now() + 10ms >= deadline_ ? absl::DeadlineExceededError("the deadline has passed")
                                        : absl::CancelledError("the client has gone"));
}

void Call::Close() {
  service_.Forget(*this);
  std::unique_lock lock(mutex_);
  const std::shared_ptr<Sink> sink = std::move(sink_);
  if (!ended_) End(lock, failure_.ok() ? absl::StatusCode::kCancelled : failure_.code(), [] {});
}

void Call::CheckTime(Clock::time_point now, std::optional<Clock::time_point> drain_began) {
  std::unique_lock lock(mutex_);
  const bool holds_drain =
      drain_began && now - kStallInDrain > std::max(*drain_began, awaiting_client_since_);
  const bool stalled =
      holds_drain || now - service_.config().stall_timeout > awaiting_client_since_;
  if (now < deadline_ && !stalled) return;
  const bool unread = writing_ || ended_;
  const bool cut_off = unread && (stalled || now - kAbortDelay > deadline_);
  const char* reason = !stalled     ? "the deadline has passed"
                       : receiving_ ? "the request took too long to arrive (stall_timeout)"
                                    : "the client has stopped reading (stall_timeout)";
  const std::shared_ptr<Sink> sink = sink_;
  lock.unlock();
  Fail(holds_drain ? ShuttingDown() : absl::DeadlineExceededError(reason));
  if (cut_off && sink) sink->Abort();
}

void Call::SendNext() {
  std::unique_lock lock(mutex_);
  if (writing_ || ended_) return;
  const std::shared_ptr<Sink> sink = sink_;
  if (!failure_.ok()) return End(lock, failure_.code(), [&] { sink->Fail(failure_); });
  // Previews that are still unsent when the final routes come are of no use.
  const bool final = answered_;
  if (!final && new_previews_.empty() && unsent_previews_.empty()) return;
  const Previews arrived = std::exchange(new_previews_, {});
  writing_ = true;
  lock.unlock();

  absl::StatusOr<std::string> batch = final ? EncodeFinalBatch() : EncodePreviewBatch(arrived);
  if (!batch.ok()) {
    Fail(batch.status());
    return Resume();
  }
  lock.lock();
  if (ended_) return;
  if (final && unsent_.empty()) {
    record_.cache_hit = answer_.cache_hit;
    record_.compute = answer_.compute;
    record_.routes_out_of_budget = answer_.routes_out_of_budget;
    return End(lock, absl::StatusCode::kOk, [&] { sink->Write(*std::move(batch), true); });
  }
  awaiting_client_since_ = Clock::now();
  lock.unlock();
  sink->Write(*std::move(batch), false);
}

absl::StatusOr<std::string> Call::EncodeFinalBatch() {
  const Clock::time_point start = Clock::now();
  const std::span<const Route* const> before = unsent_;
  absl::StatusOr<std::string> batch = EncodeBatch(unsent_, /*provisional=*/false);
  {
    std::lock_guard lock(mutex_);
    for (const Route* route : before.first(before.size() - unsent_.size())) {
      ++record_.routes[static_cast<size_t>(route->outcome) - 1];
    }
  }
  answer_.compute += Clock::now() - start;
  if (batch.ok() && unsent_.empty()) AppendSummary(answer_, *batch);
  return batch;
}

absl::StatusOr<std::string> Call::EncodePreviewBatch(const Previews& arrived) {
  for (const auto& routes : arrived) {
    previews_.push_back(routes);
    for (const Route& route : *routes) unsent_previews_.push_back(&route);
  }
  std::span<const Route* const> rest = unsent_previews_;
  absl::StatusOr<std::string> batch = EncodeBatch(rest, /*provisional=*/true);
  unsent_previews_.erase(unsent_previews_.begin(), unsent_previews_.end() - std::ssize(rest));
  if (unsent_previews_.empty()) previews_.clear();
  return batch;
}

// Counts the call before the client can hear of its end, and logs it after.
void Call::End(std::unique_lock<std::mutex>& lock, absl::StatusCode code,
               absl::FunctionRef<void()> tell_client) {
  ended_ = true;
  interest_ = nullptr;
  awaiting_client_since_ = Clock::now();
  record_.code = code;
  record_.duration = awaiting_client_since_ - opened_;
  const CallRecord record = record_;
  lock.unlock();
  service_.metrics().Count(record);
  tell_client();
  LogCall(record);
}

}  // namespace elbow
