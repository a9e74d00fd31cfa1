#include "server/grpc/reflection.h"

#include <array>

#include "google/protobuf/descriptor.h"
#include "google/protobuf/descriptor.pb.h"
#include "grpc/reflection/v1/reflection.pb.h"
#include "server/call/service.h"

namespace elbow {
namespace {

namespace pb = google::protobuf;
using Question = grpc::reflection::v1::ServerReflectionRequest;
using Description = grpc::reflection::v1::ServerReflectionResponse;

constexpr std::array<const char*, 4> kServices = {kServiceName, "grpc.health.v1.Health",
                                                  "grpc.reflection.v1.ServerReflection",
                                                  "grpc.reflection.v1alpha.ServerReflection"};

// With those that it imports.
void AddFile(const pb::FileDescriptor& file, Description& description) {
  pb::FileDescriptorProto proto;
  file.CopyTo(&proto);
  file.CopyJsonNameTo(&proto);
  description.mutable_file_descriptor_response()->add_file_descriptor_proto(
      proto.SerializeAsString());
  for (int i = 0; i < file.dependency_count(); ++i) AddFile(*file.dependency(i), description);
}

Description Describe(const Question& question) {
  const pb::DescriptorPool& pool = *pb::DescriptorPool::generated_pool();
  Description description;
  description.set_valid_host(question.host());
  *description.mutable_original_request() = question;
  const pb::FileDescriptor* file = nullptr;
  switch (question.message_request_case()) {
    case Question::kListServices:
      for (const char* name : kServices)
        description.mutable_list_services_response()->add_service()->set_name(name);
      return description;
    case Question::kAllExtensionNumbersOfType:  // Proto3 messages have none.
      if (pool.FindMessageTypeByName(question.all_extension_numbers_of_type()) == nullptr) break;
      description.mutable_all_extension_numbers_response()->set_base_type_name(
          question.all_extension_numbers_of_type());
      return description;
    case Question::kFileByFilename:
      file = pool.FindFileByName(question.file_by_filename());
      break;
    case Question::kFileContainingSymbol:
      // Only so is a file loaded that nothing has used yet, and its methods and fields found.
      for (const char* name : kServices) pool.FindServiceByName(name);
      file = pool.FindFileContainingSymbol(question.file_containing_symbol());
      break;
    default:
      break;
  }
  if (file != nullptr) {
    AddFile(*file, description);
  } else {
    description.mutable_error_response()->set_error_code(grpc::StatusCode::NOT_FOUND);
    description.mutable_error_response()->set_error_message(
        "the server has no such file, symbol or extension");
  }
  return description;
}

class ReflectionReactor final : public Reactor {
 public:
  explicit ReflectionReactor(Stream& stream) : stream_(stream) { stream.Read(); }

 private:
  void OnRead(grpc::ByteBuffer* message) override {
    if (message == nullptr) return stream_.Finish(grpc::Status::OK);
    Question question;
    if (!question.ParseFromString(Flatten(*message))) {
      return stream_.Finish({grpc::StatusCode::INVALID_ARGUMENT, "send a ServerReflectionRequest"});
    }
    stream_.Write(Describe(question).SerializeAsString());
  }
  void OnWritten(bool ok) override {
    ok ? stream_.Read() : stream_.Finish(grpc::Status::CANCELLED);
  }

  Stream& stream_;
};

}  // namespace

std::shared_ptr<Reactor> ServeReflection(Stream& stream) {
  return std::make_shared<ReflectionReactor>(stream);
}

}  // namespace elbow
