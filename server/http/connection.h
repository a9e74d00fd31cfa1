#ifndef ELBOW_SERVER_HTTP_CONNECTION_H_
#define ELBOW_SERVER_HTTP_CONNECTION_H_

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "boost/asio/io_context.hpp"
#include "boost/asio/ip/tcp.hpp"
#include "boost/asio/ssl.hpp"
#include "boost/asio/steady_timer.hpp"
#include "boost/beast/http/parser.hpp"
#include "boost/beast/http/string_body.hpp"
#include "pool/pool.h"
#include "server/http/exchange.h"

namespace elbow {

// What the connections of the HTTP door share, and keep alive.
struct HttpContext {
  boost::asio::io_context io;
  HttpHandler handler;
  Clock::duration stall_timeout{};
};

// Serves requests one after another. It lives as long as it has a read, a write or a timer pending.
class HttpConnection final : public HttpResponder,
                             public std::enable_shared_from_this<HttpConnection> {
 public:
  // The socket's executor must be a strand. `tls` is null for plain text.
  HttpConnection(std::shared_ptr<HttpContext> context,
                 std::shared_ptr<boost::asio::ssl::context> tls,
                 boost::asio::ip::tcp::socket socket);

  void Start();

  void Post(std::function<void()> task) override;
  void Respond(HttpResponse response, std::function<void()> more = nullptr) override;
  void Continue(const std::string& piece, std::function<void()> more = nullptr) override;
  void Close() override;

 private:
  enum class State : uint8_t { kHead, kBody, kAnswering, kLingering, kClosed };
  struct Output {
    std::string bytes;
    std::function<void()> sent;
  };

  void AwaitRequest();
  void Read();
  void OnRead(boost::system::error_code error, size_t size);
  void Parse();
  void OnHead();
  void Reject(int status, const std::string& reason);
  void SendPiece(std::string prefix, const std::string& piece, std::function<void()> more);
  void Send(std::string bytes, std::function<void()> sent);
  void WriteFront();
  void OnResponseSent();
  void EndExchange();
  void CloseAfter(Clock::duration time);
  void StopClock();

  const std::shared_ptr<HttpContext> context_;
  const std::shared_ptr<boost::asio::ssl::context> tls_context_;
  boost::asio::ip::tcp::socket socket_;
  std::optional<boost::asio::ssl::stream<boost::asio::ip::tcp::socket&>> tls_;
  boost::asio::steady_timer timer_;

  State state_ = State::kHead;
  bool reading_ = false;
  std::array<char, 16384> buffer_;
  std::string input_;  // Read and not yet parsed.
  std::optional<boost::beast::http::request_parser<boost::beast::http::string_body>> parser_;
  std::shared_ptr<HttpExchange> exchange_;
  std::deque<Output> output_;
  bool chunked_ = false;
  bool keep_alive_ = false;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_HTTP_CONNECTION_H_
