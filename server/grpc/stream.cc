#include "server/grpc/stream.h"

#include <utility>
#include <vector>

#include "grpc/grpc.h"

namespace elbow {
namespace {

grpc::ByteBuffer BufferOf(const std::string& bytes) {
  const grpc::Slice slice(bytes);
  return {&slice, 1};
}

}  // namespace

std::string Flatten(grpc::ByteBuffer& buffer) {
  std::vector<grpc::Slice> slices;
  buffer.Dump(&slices);
  std::string bytes;
  bytes.reserve(buffer.Length());
  for (const grpc::Slice& slice : slices) {
    bytes.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
  }
  buffer.Clear();
  return bytes;
}

Stream::Stream(NetworkThread& thread) : thread_(thread) {
  ++thread.streams_;
  context_.AsyncNotifyWhenDone(&closed_);
  thread.service_.RequestCall(&context_, &call_, &thread.queue_, &thread.queue_, &accepted_);
}

bool Stream::broken() { return grpc_call_failed_before_recv_message(context_.c_call()) != 0; }

void Stream::Read() {
  ++events_to_come_;
  call_.Read(&message_, &read_);
}

void Stream::Write(const std::string& message) {
  ++events_to_come_;
  call_.Write(BufferOf(message), &written_);
}

void Stream::WriteAndFinish(const std::string& message) {
  call_.WriteAndFinish(BufferOf(message), {}, grpc::Status::OK, &finished_);
}

void Stream::Finish(const grpc::Status& status) { call_.Finish(status, &finished_); }

void Stream::OnAccepted(bool ok) {
  if (!ok) {  // The server is shutting down, and no other event will come.
    --thread_.streams_;
    delete this;
    return;
  }
  reactor_ = thread_.make_reactor_(*this);
  if (!reactor_) Finish({grpc::StatusCode::UNIMPLEMENTED, "the server has no such method"});
  new Stream(thread_);
}

void Stream::OnRead(bool ok) {
  reactor_->OnRead(ok ? &message_ : nullptr);
  CountEvent();
}

void Stream::OnWritten(bool ok) {
  reactor_->OnWritten(ok);
  CountEvent();
}

void Stream::OnFinished(bool /*ok*/) { CountEvent(); }

void Stream::OnClosed(bool /*ok*/) {
  if (reactor_ && context_.IsCancelled()) reactor_->OnCancel();
  CountEvent();
}

void Stream::CountEvent() {
  if (--events_to_come_ > 0) return;
  if (reactor_) reactor_->OnDone();
  --thread_.streams_;
  delete this;
}

NetworkThread::NetworkThread(grpc::AsyncGenericService& service, grpc::ServerCompletionQueue& queue,
                             MakeReactor make_reactor)
    : service_(service),
      queue_(queue),
      make_reactor_(std::move(make_reactor)),
      thread_([this] { Run(); }) {}

void NetworkThread::Run() {
  new Stream(*this);
  void* tag = nullptr;
  bool ok = false;
  while (streams_ > 0 && queue_.Next(&tag, &ok)) {
    const auto [stream, handle] = *static_cast<Stream::Event*>(tag);
    (stream->*handle)(ok);
  }
}

}  // namespace elbow
