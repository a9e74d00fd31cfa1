#include "server/codec/codec.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <memory>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "elbow/v1/router.pb.h"
#include "google/protobuf/io/coded_stream.h"
#include "google/protobuf/io/zero_copy_stream_impl_lite.h"
#include "google/protobuf/util/json_util.h"
#include "google/protobuf/util/type_resolver_util.h"
#include "server/codec/arena.h"
#include "wire/convert.h"
#include "wire/survey.h"

namespace elbow {
namespace {

namespace pb = google::protobuf;

// Small enough that encoding one never holds a network thread for long.
constexpr size_t kBatchBytes = size_t{64} << 10;
// Leaves room for the route's tag and length, and for the summary.
constexpr size_t kMaxRoutesBytes = kMaxResponseBytes - 128;

// Appends a message as a field of its parent. Its size must have just been computed.
void AppendField(int number, const pb::MessageLite& message, size_t size, std::string& parent) {
  using pb::io::CodedOutputStream;
  constexpr int kDelimited = 2;
  const size_t start = parent.size();
  parent.resize(start + 1 + CodedOutputStream::VarintSize64(size) + size);
  auto* next = reinterpret_cast<uint8_t*>(&parent[start]);
  next = CodedOutputStream::WriteTagToArray(number << 3 | kDelimited, next);
  message.SerializeWithCachedSizesToArray(CodedOutputStream::WriteVarint64ToArray(size, next));
}

// Ends early once the call is cancelled.
class CancellableInput final : public pb::io::ZeroCopyInputStream {
 public:
  CancellableInput(std::string_view bytes, absl::FunctionRef<bool()> cancelled)
      : input_(bytes.data(), static_cast<int>(bytes.size()), kBatchBytes), cancelled_(cancelled) {}

  bool Next(const void** data, int* size) override {
    return !cancelled_() && input_.Next(data, size);
  }
  void BackUp(int count) override { input_.BackUp(count); }
  bool Skip(int count) override { return input_.Skip(count); }
  int64_t ByteCount() const override { return input_.ByteCount(); }

 private:
  pb::io::ArrayInputStream input_;
  absl::FunctionRef<bool()> cancelled_;
};

std::string ToJson(const pb::Message& message) {
  pb::util::JsonPrintOptions options;
  options.always_print_primitive_fields = true;  // Plain JSON readers expect x even where it is 0.
  std::string json;
  pb::util::MessageToJsonString(message, &json, options);  // It knows every type, so cannot fail.
  return json;
}

}  // namespace

absl::StatusOr<Request> DecodeRequest(std::string_view bytes) {
  pb::Arena arena(ReusedBlocks());
  auto& message = *pb::Arena::CreateMessage<v1::RouteRequest>(&arena);
  if (!message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
    return MalformedRequest();
  }
  if (message.input_case() == v1::RouteRequest::INPUT_NOT_SET) {
    return absl::InvalidArgumentError("the request has no input: set scene or edit");
  }
  absl::StatusOr<Edit> edit = message.has_edit() ? ToEdit(message.edit()) : ToEdit(message.scene());
  if (!edit.ok()) return edit.status();
  Request request{.edit = *std::move(edit), .preview = message.preview()};
  if (message.has_edit()) request.base_hash = message.edit().base_hash();
  return request;
}

absl::StatusOr<std::string> EncodeBatch(std::span<const Route* const>& routes, bool provisional) {
  pb::Arena arena(ReusedBlocks());
  auto& message = *pb::Arena::CreateMessage<v1::Route>(&arena);
  constexpr size_t kUsualRouteBytes = 128;
  std::string batch;
  batch.reserve(std::min(routes.size() * kUsualRouteBytes, kBatchBytes) + 2 * kUsualRouteBytes);
  for (; !routes.empty() && batch.size() < kBatchBytes; routes = routes.subspan(1)) {
    message.Clear();
    ToProto(*routes.front(), &message);
    message.set_provisional(provisional);
    const size_t size = message.ByteSizeLong();
    if (batch.size() + size > kMaxRoutesBytes) {
      if (!batch.empty()) break;
      return absl::ResourceExhaustedError(
          absl::StrCat("the route of connector \"", absl::Utf8SafeCHexEscape(message.connector()),
                       "\" is larger than the limit of 1 MiB a message"));
    }
    AppendField(v1::RouteResponse::kRoutesFieldNumber, message, size, batch);
  }
  return batch;
}

void AppendSummary(const Answer& answer, std::string& batch) {
  v1::Summary summary;
  summary.set_scene_hash(answer.version->hash);
  summary.set_cache_hit(answer.cache_hit);
  summary.set_compute_ms(std::chrono::duration<double, std::milli>(answer.compute).count());
  AppendField(v1::RouteResponse::kSummaryFieldNumber, summary, summary.ByteSizeLong(), batch);
}

absl::StatusOr<std::string> RequestFromJson(std::string_view json,
                                            absl::FunctionRef<bool()> cancelled) {
  static pb::util::TypeResolver* const resolver = pb::util::NewTypeResolverForDescriptorPool(
      "type.googleapis.com", pb::DescriptorPool::generated_pool());
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (json.starts_with(kByteOrderMark)) json.remove_prefix(kByteOrderMark.size());

  CancellableInput input(json, cancelled);
  std::string bytes;
  pb::io::StringOutputStream output(&bytes);
  const auto status = pb::util::JsonToBinaryStream(
      resolver, "type.googleapis.com/elbow.v1.RouteRequest", &input, &output);
  if (cancelled()) return absl::CancelledError();
  if (!status.ok()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "the body is not a RouteRequest in proto3 JSON: ", status.message().as_string()));
  }
  return bytes;
}

std::string JsonMerger::Next(std::string_view batch) {
  pb::Arena arena(ReusedBlocks());
  auto& response = *pb::Arena::CreateMessage<v1::RouteResponse>(&arena);
  response.ParseFromArray(batch.data(), static_cast<int>(batch.size()));
  const v1::Summary* summary = response.unsafe_arena_release_summary();

  constexpr std::string_view kOpening = R"({"routes":[)";
  constexpr std::string_view kClosing = "]}";
  std::string piece(std::exchange(opened_, true) ? "" : kOpening);
  if (!response.routes().empty()) {
    if (std::exchange(has_routes_, true)) piece += ',';
    const std::string json = ToJson(response);
    piece.append(json, kOpening.size(), json.size() - kOpening.size() - kClosing.size());
  }
  if (summary != nullptr) absl::StrAppend(&piece, R"(],"summary":)", ToJson(*summary), "}\n");
  return piece;
}

}  // namespace elbow
