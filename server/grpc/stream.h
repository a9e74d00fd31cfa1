// A gRPC call in raw bytes, on a completion queue.
//
// gRPC 1.51's callback API would do the same, but it passes every event between two threads of its
// own, and they sleep for 100 ms after each idle second.

#ifndef ELBOW_SERVER_GRPC_STREAM_H_
#define ELBOW_SERVER_GRPC_STREAM_H_

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <thread>

#include "grpcpp/generic/async_generic_service.h"
#include "grpcpp/grpcpp.h"

namespace elbow {

// Hears what becomes of a stream, always on that stream's network thread. It must see to it that
// the stream is finished, even one that was cancelled.
class Reactor {
 public:
  virtual ~Reactor() = default;
  // Null if no more will come.
  virtual void OnRead(grpc::ByteBuffer* message) = 0;
  virtual void OnWritten(bool /*ok*/) {}
  virtual void OnCancel() {}
  // The last call. The stream is then destroyed.
  virtual void OnDone() {}
};

// Empties the buffer.
std::string Flatten(grpc::ByteBuffer& buffer);

class NetworkThread;

// Any thread may start an operation: one read and one write at a time, and none after the finish.
class Stream {
 public:
  grpc::GenericServerContext& context() { return context_; }
  // Tells a read that was cut short from the end of the client's messages.
  bool broken();

  void Read();
  void Write(const std::string& message);
  void WriteAndFinish(const std::string& message);
  void Finish(const grpc::Status& status);

 private:
  friend class NetworkThread;

  // What the queue hands back.
  struct Event {
    Stream* stream;
    void (Stream::*handle)(bool ok);
  };

  // Waits for the next call.
  explicit Stream(NetworkThread& thread);

  void OnAccepted(bool ok);
  void OnRead(bool ok);
  void OnWritten(bool ok);
  void OnFinished(bool ok);
  void OnClosed(bool ok);
  void CountEvent();

  NetworkThread& thread_;
  grpc::GenericServerContext context_;
  grpc::GenericServerAsyncReaderWriter call_{&context_};
  grpc::ByteBuffer message_;
  std::shared_ptr<Reactor> reactor_;
  // The finish and the closing always come, so they count from the start.
  std::atomic<int> events_to_come_ = 2;
  Event accepted_{this, &Stream::OnAccepted};
  Event read_{this, &Stream::OnRead};
  Event written_{this, &Stream::OnWritten};
  Event finished_{this, &Stream::OnFinished};
  Event closed_{this, &Stream::OnClosed};
};

// Accepts calls, and runs their reactors.
class NetworkThread {
 public:
  // Gives null for an unknown method.
  using MakeReactor = std::function<std::shared_ptr<Reactor>(Stream&)>;

  // The server must have started.
  NetworkThread(grpc::AsyncGenericService& service, grpc::ServerCompletionQueue& queue,
                MakeReactor make_reactor);
  // Waits for the server to shut down, and for the last stream to end.
  ~NetworkThread() { thread_.join(); }

 private:
  friend class Stream;

  void Run();

  grpc::AsyncGenericService& service_;
  grpc::ServerCompletionQueue& queue_;
  const MakeReactor make_reactor_;
  int streams_ = 0;
  std::thread thread_;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_GRPC_STREAM_H_
