// A plain server on a real socket, which routes every scene in full and misbehaves on request.

#ifndef ELBOW_TESTS_CLIENT_FAKE_SERVER_H_
#define ELBOW_TESTS_CLIENT_FAKE_SERVER_H_

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "elbow/v1/router.pb.h"

namespace elbow {

class FakeServer {
 public:
  struct Call {
    v1::RouteRequest request;
    std::map<std::string, std::string> headers;
  };
  // May change an answer before it is sent. Its routes are sent even when an error is returned.
  using Fault = std::function<absl::Status(const v1::RouteRequest&, v1::RouteResponse&)>;

  FakeServer();
  ~FakeServer();

  std::string address() const;
  std::vector<Call> calls() const;
  void SetFault(Fault fault);
  void ForgetScenes();
  void SetServing(bool serving);

 private:
  class Service;
  std::unique_ptr<Service> service_;
};

}  // namespace elbow

#endif  // ELBOW_TESTS_CLIENT_FAKE_SERVER_H_
