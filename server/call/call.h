// One Route call, whichever door it came through: from the bytes of its request to those of its
// responses. No thread ever waits in it. The next batch is encoded only when the client has taken
// the last, so a client that stops reading holds one batch and no worker.

#ifndef ELBOW_SERVER_CALL_CALL_H_
#define ELBOW_SERVER_CALL_CALL_H_

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "server/call/call_record.h"
#include "server/engine/admission.h"
#include "server/engine/engine.h"

namespace elbow {

class Service;

// A door's side of a call. Called on any thread, and must not block.
class Sink {
 public:
  virtual ~Sink() = default;
  // Sends a serialized RouteResponse. The last one ends the call as OK. After any other, nothing
  // more is sent until the door calls Call::Resume.
  virtual void Write(std::string response, bool last) = 0;
  // Ends the call with an error.
  virtual void Fail(const absl::Status& status) = 0;
  // Cuts off a client that is not reading. May come at any time, even after Call::Close.
  virtual void Abort() = 0;
};

// Made by Service::Open. Thread-safe.
class Call final : public Recipient, public std::enable_shared_from_this<Call> {
 public:
  // Yields the bytes of the request, once.
  using TakeBytes = std::function<absl::StatusOr<std::string>()>;

  Call(Service& service, CallRecord record, std::string canvas_id, Clock::time_point deadline,
       std::shared_ptr<Sink> sink);
  ~Call() override;

  // False once it has failed or ended, when the door need not read the request.
  bool alive() const;
  Clock::time_point deadline() const { return deadline_; }

  // Reserves memory for the bytes of the request that have come so far, or fails the call.
  bool Receiving(size_t bytes);
  // The request has come. `take` runs on a worker if its bytes are many.
  void Start(size_t bytes, TakeBytes take);
  // The last write has gone out, or has failed.
  void Resume();
  // Stops the work, and ends the call once no write is under way. The first failure counts.
  void Fail(const absl::Status& status);
  // The client has gone.
  void Cancel();
  // The door has done with the call. Every call must come to this.
  void Close();

  // Enforces the deadline and the stall timeout, which is shorter during a drain.
  void CheckTime(Clock::time_point now, std::optional<Clock::time_point> drain_began);

 private:
  using Previews = std::vector<std::shared_ptr<const std::vector<Route>>>;
  static constexpr Clock::time_point kNever = Clock::time_point::max();

  void OnPreview(std::shared_ptr<const std::vector<Route>> routes) override;
  void OnAnswer(absl::StatusOr<Answer> answer) override;

  void DecodeAndSubmit(const TakeBytes& take, Lane* lane);
  absl::StatusOr<Request> Decode(const TakeBytes& take, bool on_lane);
  WaitLimit wait_limit() const;
  void SendNext();
  absl::StatusOr<std::string> EncodeFinalBatch();
  absl::StatusOr<std::string> EncodePreviewBatch(const Previews& arrived);
  void End(std::unique_lock<std::mutex>& lock, absl::StatusCode code,
           absl::FunctionRef<void()> tell_client);

  Service& service_;
  const Door door_;
  const std::string canvas_id_;
  const Clock::time_point opened_ = Clock::now();
  const Clock::time_point deadline_;
  const std::shared_ptr<Reservation> reservation_;

  mutable std::mutex mutex_;
  // Guarded by mutex_.
  CallRecord record_;
  std::shared_ptr<Sink> sink_;
  Interest interest_;
  absl::Status failure_;
  Previews new_previews_;
  bool answered_ = false;
  bool receiving_ = true;
  bool writing_ = false;  // A batch is being encoded or sent.
  bool ended_ = false;
  Clock::time_point awaiting_client_since_ = opened_;

  // Used only by the thread that set writing_.
  Previews previews_;
  std::vector<const Route*> unsent_previews_;
  Answer answer_;                         // Set before answered_.
  std::span<const Route* const> unsent_;  // Likewise.
};

}  // namespace elbow

#endif  // ELBOW_SERVER_CALL_CALL_H_
