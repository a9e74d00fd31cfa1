// The Route call, as a WebAssembly module. ../src/instance.ts is the other side.
//
// A routed scene is held, under a number that the caller chooses, until it is released. That number
// stands in for the scene's hash.

#include <cstddef>
#include <cstdint>
#include <map>
#include <new>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "client/wasm/native/codec.h"
#include "elbow/router.h"
#include "elbow/v1/router.pb.h"
#include "wire/convert.h"
#include "wire/size_limits.h"
#include "wire/survey.h"

#define IMPORT(name) __attribute__((import_module("elbow"), import_name(name)))
#define EXPORT(name) __attribute__((export_name(name)))

namespace elbow {

// Each of the first two takes a serialized RouteResponse.
IMPORT("preview") void HostPreview(const char* bytes, size_t size);
IMPORT("answer") void HostAnswer(const char* bytes, size_t size);
IMPORT("refuse") void HostRefuse(int code, const char* message, size_t size);
IMPORT("isLate") bool HostIsLate();
// Throws, and the host then discards this instance.
IMPORT("outOfMemory") void HostOutOfMemory();

namespace {

// Asking the host for the time costs more than a step of the router.
constexpr unsigned kPollsPerClockReading = 64;

std::string request_bytes;
std::map<std::string, Drawing> held;

void Write(const Route& route, codec::Writer& writer) {
  v1::Route message;
  ToProto(route, &message);
  writer.Write(v1::RouteResponse::kRoutesFieldNumber, message);
}

void Preview(const std::vector<Route>& routes) {
  codec::Writer writer;
  for (const Route& route : routes) Write(route, writer);
  HostPreview(writer.bytes().data(), writer.bytes().size());
}

absl::StatusOr<Edit> Decode(std::string_view bytes, Drawing& base, RunOptions& run) {
  if (auto survey = SurveyRequest(bytes, Limits()); !survey.ok()) return survey.status();
  v1::RouteRequest request;
  if (!codec::Reader(bytes).ReadAll(request)) {
    return absl::InvalidArgumentError(
        "the request has a field that this router lacks: use the same version of @elbow/wasm and "
        "@elbow/client");
  }
  if (request.preview()) run.preview = Preview;
  if (request.has_scene()) return ToEdit(request.scene());
  if (!request.has_edit()) return absl::InvalidArgumentError("the request has no scene or edit");
  const auto found = held.find(request.edit().base_hash());
  if (found == held.end()) {
    return absl::NotFoundError("this router does not hold base_hash: send the whole scene");
  }
  base = found->second;
  return ToEdit(request.edit());
}

absl::Status Answer(uint32_t number) {
  Drawing base;
  RunOptions run;
  run.cancelled = [polls = 0U, late = false]() mutable {
    return late = late || (++polls % kPollsPerClockReading == 0 && HostIsLate());
  };
  absl::StatusOr<Edit> edit = Decode(std::exchange(request_bytes, {}), base, run);
  if (!edit.ok()) return edit.status();
  const absl::StatusOr<Update> update = base.Apply(*std::move(edit), run);
  if (absl::IsCancelled(update.status())) {
    return absl::DeadlineExceededError("routing took longer than timeoutMs");
  }
  if (!update.ok()) return update.status();
  const Drawing& drawing = update->drawing;
  if (absl::Status size =
          CheckSceneSize(drawing.shape_count(), drawing.connector_count(), Limits());
      !size.ok()) {
    return size;
  }

  codec::Writer writer;
  for (const Route* route : update->changed) Write(*route, writer);
  held[absl::StrCat(number)] = drawing;
  HostAnswer(writer.bytes().data(), writer.bytes().size());
  return absl::OkStatus();
}

}  // namespace

// Where to write the next request.
EXPORT("reserve") char* Reserve(size_t size) {
  // Without exceptions, `new` would otherwise return null, which is an address like any other.
  std::set_new_handler(HostOutOfMemory);
  request_bytes.resize(size);
  return request_bytes.data();
}

// Ends by calling `answer` or `refuse`.
EXPORT("route") void RouteRequest(uint32_t number) {
  const absl::Status status = Answer(number);
  if (!status.ok()) HostRefuse(status.raw_code(), status.message().data(), status.message().size());
}

EXPORT("release") void Release(uint32_t number) { held.erase(absl::StrCat(number)); }

}  // namespace elbow
