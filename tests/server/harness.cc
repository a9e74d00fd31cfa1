#include "tests/server/harness.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include "gtest/gtest.h"

namespace elbow {
namespace {

pid_t Spawn(std::vector<std::string> arguments, const std::string& output_path) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 1, output_path.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, 1, 2);
  std::vector<char*> pointers(arguments.size() + 1);
  for (size_t i = 0; i < arguments.size(); ++i) pointers[i] = arguments[i].data();
  pid_t process = 0;
  const int error =
      posix_spawnp(&process, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), arguments[0]);
  return process;
}

int ExitCode(pid_t process) {
  int status = 0;
  waitpid(process, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

// The next address in the log, text or JSON.
std::string NextAddress(const std::string& log, size_t& from) {
  const size_t start = log.find("127.0.0.1:", from);
  if (start == std::string::npos) return "";
  from = log.find_first_of("\" ", start);
  return log.substr(start, from - start);
}

}  // namespace

bool Eventually(const std::function<bool()>& condition) {
  for (int attempt = 0; attempt < 6000; ++attempt) {
    if (condition()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return false;
}

Folder::Folder() : path_(testing::TempDir() + "elbow-test-XXXXXX") {
  EXPECT_NE(mkdtemp(path_.data()), nullptr);
}

Folder::~Folder() { std::filesystem::remove_all(path_); }

std::string Folder::Write(const std::string& name, const std::string& bytes) const {
  std::filesystem::create_directories(std::filesystem::path(Path(name)).parent_path());
  std::ofstream(Path(name), std::ios::binary) << bytes;
  return Path(name);
}

std::string Folder::Read(const std::string& name) const {
  std::ostringstream bytes;
  bytes << std::ifstream(Path(name), std::ios::binary).rdbuf();
  return bytes.str();
}

void Folder::MakeCertificate(const std::string& name) const {
  const Ran made =
      RunProgram({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                  "-nodes", "-subj", "/CN=" + name, "-addext", "subjectAltName=IP:127.0.0.1",
                  "-out", Path(name + ".pem"), "-keyout", Path(name + ".key")});
  EXPECT_EQ(made.exit_code, 0) << made.output;
}

Ran RunProgram(const std::vector<std::string>& arguments) {
  const Folder folder;
  const int exit_code = ExitCode(Spawn(arguments, folder.Path("output")));
  return {exit_code, folder.Read("output")};
}

TestServer::TestServer(const std::vector<std::string>& flags,
                       const std::vector<std::string>& environment) {
  std::vector<std::string> command = {"env"};
  command.insert(command.end(), environment.begin(), environment.end());
  command.insert(command.end(), {ELBOW_SERVER, "--listen=127.0.0.1:0", "--http=127.0.0.1:0"});
  command.insert(command.end(), flags.begin(), flags.end());
  process_ = Spawn(command, folder_.Path("log"));
  EXPECT_TRUE(Eventually([&] {
    const std::string text = log();
    size_t from = text.find("listening");
    grpc_address_ = NextAddress(text, from);
    http_address_ = NextAddress(text, from);
    return !http_address_.empty();
  })) << log();
}

TestServer::~TestServer() {
  Terminate();
  EXPECT_EQ(ExitCode(process_), 0) << log();
}

void TestServer::Terminate() const { kill(process_, SIGTERM); }

bool TestServer::Reload() const {
  const size_t from = log().size();
  kill(process_, SIGHUP);
  EXPECT_TRUE(Eventually([&] { return log().find("reloaded", from) != std::string::npos; }));
  return log().find("not reloaded", from) == std::string::npos;
}

double TestServer::Metric(const std::string& series) const {
  const Socket socket(http_address_);
  socket.Send("GET /metrics HTTP/1.0\r\n\r\n");
  const std::string text = socket.ReadUntil();
  const size_t line = text.find("\n" + series + " ");
  return line == std::string::npos ? -1 : std::stod(text.substr(line + 1 + series.size()));
}

Socket::Socket(const std::string& address)
    : descriptor_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  // Small, so that the server soon feels a test that does not read.
  const int buffer_bytes = 64 << 10;
  setsockopt(descriptor_, SOL_SOCKET, SO_RCVBUF, &buffer_bytes, sizeof(buffer_bytes));
  const sockaddr_in peer{.sin_family = AF_INET,
                         .sin_port = htons(std::stoi(address.substr(address.find(':') + 1))),
                         .sin_addr = {htonl(INADDR_LOOPBACK)}};
  EXPECT_EQ(connect(descriptor_, reinterpret_cast<const sockaddr*>(&peer), sizeof(peer)), 0);
}

Socket::~Socket() { close(descriptor_); }

void Socket::Send(const std::string& bytes) const {
  EXPECT_EQ(send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL), std::ssize(bytes));
}

std::string Socket::ReadUntil(const std::string& end) const {
  std::string bytes;
  std::array<char, 65536> buffer;
  while (end.empty() || bytes.find(end) == std::string::npos) {
    const ssize_t size = recv(descriptor_, buffer.data(), buffer.size(), 0);
    if (size <= 0) break;
    bytes.append(buffer.data(), size);
  }
  return bytes;
}

}  // namespace elbow
