// Takes the input as a request, in JSON if it starts with a brace, along the server's path. An edit
// applies to a small fixed scene.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>

#include "elbow/v1/router.pb.h"
#include "server/codec/codec.h"
#include "tests/fuzz/server/invariants.h"
#include "wire/survey.h"

namespace elbow {
namespace {

// Small, so that runs are quick and the limits are met.
constexpr Limits kLimits{
    .shapes = 24, .connectors = 12, .id_bytes = 16, .vias = 6, .labels = 4, .fixed_points = 12};

const CheckedCanvas& Base() {
  static const CheckedCanvas* const base = [] {
    auto* canvas = new CheckedCanvas;
    canvas->Apply(
        {.put_shapes = {{"a", 0, 0, 100, 60}, {"b", 400, 0, 100, 60}, {"c", 200, -20, 80, 100}},
         .put_connectors = {{"ab", {"a"}, {"b"}}, {"ca", {"c"}, {"a"}}}});
    return canvas;
  }();
  return *base;
}

absl::Status Serve(absl::StatusOr<std::string> bytes) {
  if (bytes->starts_with('{')) bytes = RequestFromJson(*bytes, [] { return false; });
  if (!bytes.ok()) return bytes.status();
  if (auto survey = SurveyRequest(*bytes, kLimits); !survey.ok()) return survey.status();
  const absl::StatusOr<Request> request = DecodeRequest(*bytes);
  if (!request.ok()) return request.status();
  if (request->edit.put_shapes.size() > kLimits.shapes ||
      request->edit.put_connectors.size() > kLimits.connectors) {
    return absl::InternalError("the survey and the parser count differently");
  }
  (request->base_hash ? CheckedCanvas(Base()) : CheckedCanvas()).Apply(request->edit);
  return absl::OkStatus();
}

}  // namespace
}  // namespace elbow

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  google::protobuf::SetLogHandler(nullptr);
  const absl::Status status = elbow::Serve(std::string(data, data + size));
  if (!status.ok() && !absl::IsInvalidArgument(status) && !absl::IsResourceExhausted(status)) {
    std::cerr << "unexpected " << status << "\n";
    std::abort();
  }
  return 0;
}
