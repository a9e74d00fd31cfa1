// Runs the real elbow-server on loopback, on ports of its own choosing.

#ifndef ELBOW_TESTS_SERVER_HARNESS_H_
#define ELBOW_TESTS_SERVER_HARNESS_H_

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

namespace elbow {

// Polls until the condition holds. False if it never does.
[[nodiscard]] bool Eventually(const std::function<bool()>& condition);

// A new folder that is removed with this object.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  ~Folder();

  std::string Path(const std::string& name) const { return path_ + "/" + name; }
  // Returns the file's path.
  std::string Write(const std::string& name, const std::string& bytes) const;
  std::string Read(const std::string& name) const;
  // Writes NAME.pem, a self-signed certificate for 127.0.0.1, and NAME.key.
  void MakeCertificate(const std::string& name) const;

 private:
  std::string path_;
};

struct Ran {
  int exit_code;
  std::string output;  // Standard output and standard error.
};

Ran RunProgram(const std::vector<std::string>& arguments);

// Fails the test unless the server exits with 0 on SIGTERM, which sanitizers' findings prevent.
class TestServer {
 public:
  // `environment` holds NAME=VALUE pairs.
  explicit TestServer(const std::vector<std::string>& flags = {},
                      const std::vector<std::string>& environment = {});
  ~TestServer();

  const std::string& grpc_address() const { return grpc_address_; }
  const std::string& http_address() const { return http_address_; }
  std::string log() const { return folder_.Read("log"); }
  // The value of a series, such as elbow_routes_total{outcome="clear"}; -1 if there is none.
  double Metric(const std::string& series) const;
  void Terminate() const;
  // Sends SIGHUP, and returns whether the server took up its files.
  bool Reload() const;

 private:
  Folder folder_;
  pid_t process_;
  std::string grpc_address_;
  std::string http_address_;
};

// A connection that sends whatever it is given, as slowly as the test likes.
class Socket {
 public:
  explicit Socket(const std::string& address);
  Socket(const Socket&) = delete;
  ~Socket();

  void Send(const std::string& bytes) const;
  // Reads until `end` has come or, if it is empty, until the server closes the connection.
  std::string ReadUntil(const std::string& end = "") const;

 private:
  int descriptor_;
};

}  // namespace elbow

#endif  // ELBOW_TESTS_SERVER_HARNESS_H_
