#include "server/call/service.h"

#include <openssl/crypto.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"

namespace elbow {
namespace {

using namespace std::chrono_literals;

// How late a stalled client may be noticed. A deadline is noticed when it comes.
constexpr Clock::duration kTick = 100ms;
constexpr Clock::duration kLongestTimeout = std::chrono::hours(24);

}  // namespace

Service::Service(Config config, Secrets secrets)
    : config_(std::move(config)),
      admission_(config_.max_calls, config_.max_pending_bytes),
      secrets_(std::make_shared<Secrets>(std::move(secrets))),
      engine_(config_.threads, config_.cache_bytes, config_.limits,
              MemoryRule(config_.cache_bytes, config_.max_pending_bytes, config_.threads).ceiling),
      watchdog_([this] { WatchTime(); }) {}

Service::~Service() {
  {
    std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_watchdog_.notify_one();
  watchdog_.join();
}

std::shared_ptr<Call> Service::Open(const CallHeaders& headers, std::shared_ptr<Sink> sink) {
  CallRecord record{.door = headers.door, .request_id = headers.request_id};
  ReadTraceparent(headers.traceparent, record);
  const Clock::duration timeout =
      std::min(headers.timeout.value_or(config_.default_deadline), kLongestTimeout);
  // Ids may be long, and the cache keeps them. Two that collide only share an allowance.
  std::string canvas_id;
  if (!headers.canvas_id.empty())
    canvas_id = absl::StrCat(std::hash<std::string_view>()(headers.canvas_id));
  auto call = std::make_shared<Call>(*this, std::move(record), std::move(canvas_id),
                                     Clock::now() + timeout, std::move(sink));
  absl::Status status = Authenticate(headers);
  if (status.ok()) status = Admit(call);
  if (!status.ok()) call->Fail(status);
  return call;
}

std::shared_ptr<const Secrets> Service::secrets() const {
  std::lock_guard lock(mutex_);
  return secrets_;
}

void Service::SetSecrets(Secrets secrets) {
  std::lock_guard lock(mutex_);
  secrets_ = std::make_shared<Secrets>(std::move(secrets));
}

absl::Status Service::Authenticate(const CallHeaders& headers) const {
  if (!headers.certified) return absl::UnauthenticatedError("a client certificate is required");
  const std::shared_ptr<const Secrets> known = secrets();
  if (known->token.empty()) return absl::OkStatus();
  constexpr absl::string_view kScheme = "Bearer ";
  const absl::string_view header(headers.authorization.data(), headers.authorization.size());
  if (!absl::StartsWithIgnoreCase(header, kScheme)) {
    return absl::UnauthenticatedError("send the header \"authorization: Bearer TOKEN\"");
  }
  const absl::string_view token = absl::StripAsciiWhitespace(header.substr(kScheme.size()));
  if (token.size() != known->token.size() ||
      CRYPTO_memcmp(token.data(), known->token.data(), token.size()) != 0) {
    return absl::UnauthenticatedError("the bearer token is wrong");
  }
  return absl::OkStatus();
}

absl::Status Service::Admit(const std::shared_ptr<Call>& call) {
  std::lock_guard lock(mutex_);
  if (drain_began_) return ShuttingDown();
  if (absl::Status status = admission_.Enter(); !status.ok()) return status;
  calls_.emplace(call.get(), call);
  const Clock::time_point due = std::min(call->deadline(), Clock::now() + kTick);
  if (due < next_check_) {
    next_check_ = due;
    wake_watchdog_.notify_one();
  }
  return absl::OkStatus();
}

void Service::Forget(Call& call) {
  std::lock_guard lock(mutex_);
  if (calls_.erase(&call) == 0) return;
  admission_.Leave();
  if (calls_.empty()) no_calls_.notify_all();
}

void Service::Drain() {
  std::unique_lock lock(mutex_);
  drain_began_ = Clock::now();
  const auto idle = [this] { return calls_.empty(); };
  if (no_calls_.wait_for(lock, config_.drain_timeout, idle)) return;
  ForEachCall(lock, [](Call& call) {
    call.Fail(absl::UnavailableError(
        "the server shut down before the call had finished (drain_timeout)"));
  });
  no_calls_.wait_for(lock, 250ms, idle);  // For the clients to hear of it.
}

void Service::ForEachCall(std::unique_lock<std::mutex>& lock,
                          absl::FunctionRef<void(Call&)> visit) {
  std::vector<std::shared_ptr<Call>> calls;
  calls.reserve(calls_.size());
  for (const auto& [address, call] : calls_) calls.push_back(call);
  lock.unlock();
  for (const std::shared_ptr<Call>& call : calls) visit(*call);
  calls.clear();
  lock.lock();
}

void Service::WatchTime() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    const Clock::time_point now = Clock::now();
    if (now < next_check_) {
      wake_watchdog_.wait_until(lock, Clock::time_point(next_check_));
      continue;
    }
    next_check_ = calls_.empty() ? Clock::time_point::max() : now + kTick;
    for (const auto& [address, call] : calls_) {
      if (call->deadline() > now) next_check_ = std::min(next_check_, call->deadline());
    }
    ForEachCall(
        lock, [now, drain_began = drain_began_](Call& call) { call.CheckTime(now, drain_began); });
  }
}

}  // namespace elbow
