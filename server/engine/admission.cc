#include "server/engine/admission.h"

#include "absl/strings/str_cat.h"

namespace elbow {
namespace {

size_t ShareOfLarge(size_t total) { return total - total / 8; }

bool AddWithin(std::atomic<size_t>& used, size_t amount, size_t limit) {
  size_t before = used;
  do {
    if (before + amount > limit) return false;
  } while (!used.compare_exchange_weak(before, before + amount));
  return true;
}

absl::Status TooManyCalls() {
  return absl::UnavailableError("the server is busy: too many calls are open (max_calls)");
}

}  // namespace

absl::Status MemoryIsFull() {
  return absl::UnavailableError("the server is busy: open calls fill its memory (max_pending_mb)");
}

absl::Status ShuttingDown() { return absl::UnavailableError("the server is shutting down"); }

absl::Status Admission::Enter() {
  return AddWithin(calls_, 1, max_calls_) ? absl::OkStatus() : TooManyCalls();
}

absl::Status Reservation::GrowTo(size_t bytes) {
  if (bytes <= bytes_) return absl::OkStatus();
  const bool large = bytes >= kLargeRequestBytes;
  const size_t limit = large ? ShareOfLarge(admission_.max_bytes_) : admission_.max_bytes_;
  if (bytes > limit) {
    return absl::ResourceExhaustedError(absl::StrCat("the request needs about ", bytes,
                                                     " bytes of memory, more than the limit of ",
                                                     limit, " (max_pending_mb)"));
  }
  if (large && admission_.calls_ > ShareOfLarge(admission_.max_calls_)) return TooManyCalls();
  if (!AddWithin(admission_.bytes_, bytes - bytes_, limit)) return MemoryIsFull();
  bytes_ = bytes;
  return absl::OkStatus();
}

void Reservation::ForceTo(size_t bytes) {
  if (bytes <= bytes_) return;
  admission_.bytes_ += bytes - bytes_;
  bytes_ = bytes;
}

}  // namespace elbow
