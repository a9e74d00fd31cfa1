// A gRPC client that a test can hold at any step of a call.

#ifndef ELBOW_TESTS_SERVER_RAW_CALL_H_
#define ELBOW_TESTS_SERVER_RAW_CALL_H_

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "elbow/v1/router.pb.h"
#include "grpcpp/grpcpp.h"
#include "grpcpp/impl/codegen/proto_utils.h"
#include "grpcpp/support/sync_stream.h"
#include "gtest/gtest.h"
#include "tests/server/harness.h"

namespace elbow {

using Channel = std::shared_ptr<grpc::Channel>;

inline Channel Connect(const TestServer& server,
                       const std::shared_ptr<grpc::ChannelCredentials>& credentials =
                           grpc::InsecureChannelCredentials(),
                       grpc::ChannelArguments arguments = {}) {
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);  // Keeps the window small.
  arguments.SetMaxReceiveMessageSize(1 << 20);
  return grpc::CreateCustomChannel(server.grpc_address(), credentials, arguments);
}

struct Reply {
  grpc::StatusCode code;
  std::string error;
  std::vector<std::string> messages;

  v1::RouteResponse Merged() const {
    v1::RouteResponse merged;
    for (const std::string& message : messages) {
      EXPECT_FALSE(merged.has_summary()) << "the summary is not in the last message";
      EXPECT_TRUE(merged.MergeFromString(message));
    }
    return merged;
  }
};

// A call in raw bytes, which the test may hold open before it sends or reads.
class RawCall {
 public:
  using Prepare = std::function<void(grpc::ClientContext&)>;

  RawCall(const Channel& channel, const char* method, const Prepare& prepare = nullptr) {
    if (prepare) prepare(context);
    stream_.reset(
        grpc::internal::ClientReaderWriterFactory<grpc::ByteBuffer, grpc::ByteBuffer>::Create(
            channel.get(), {method, grpc::internal::RpcMethod::BIDI_STREAMING}, &context));
  }

  RawCall& Send(const std::string& bytes) {
    const grpc::Slice slice(bytes);
    stream_->WriteLast(grpc::ByteBuffer(&slice, 1), {});
    return *this;
  }
  // Leaves the call open.
  std::string Receive() {
    grpc::ByteBuffer buffer;
    EXPECT_TRUE(stream_->Read(&buffer));
    return BytesOf(buffer);
  }
  RawCall& SendNothing() {
    stream_->WritesDone();
    return *this;
  }
  void AwaitHeaders() { stream_->WaitForInitialMetadata(); }

  Reply Finish() {
    std::vector<std::string> messages;
    for (grpc::ByteBuffer buffer; stream_->Read(&buffer);) messages.push_back(BytesOf(buffer));
    const grpc::Status status = stream_->Finish();
    return {status.error_code(), status.error_message(), messages};
  }

  grpc::ClientContext context;

 private:
  static std::string BytesOf(const grpc::ByteBuffer& buffer) {
    grpc::Slice slice;
    EXPECT_TRUE(buffer.DumpToSingleSlice(&slice).ok());
    return {slice.begin(), slice.end()};
  }

  std::unique_ptr<grpc::ClientReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>> stream_;
};

}  // namespace elbow

#endif  // ELBOW_TESTS_SERVER_RAW_CALL_H_
