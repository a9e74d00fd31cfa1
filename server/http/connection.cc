#include "server/http/connection.h"

#include <chrono>
#include <limits>
#include <sstream>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "absl/time/time.h"
#include "boost/asio/post.hpp"
#include "boost/asio/write.hpp"
#include "boost/beast/http/write.hpp"

namespace elbow {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using boost::system::error_code;

// Also bounds the header of a chunk, and the trailers.
constexpr uint32_t kMaxHeadBytes = 32 << 10;
// Closing with input unread resets the connection, and the client may then miss the response.
constexpr std::chrono::seconds kLingerTime(2);

// A target may be a whole URL, whose host then replaces the Host header (RFC 9112, 3.2.2).
void ReadTarget(std::string target, HttpRequest& request) {
  target = target.substr(0, target.find('?'));
  for (const absl::string_view scheme : {"http://", "https://"}) {
    if (!absl::StartsWithIgnoreCase(target, scheme)) continue;
    const size_t slash = target.find('/', scheme.size());
    request.headers["host"] = target.substr(0, slash).substr(scheme.size());
    target = slash == std::string::npos ? "/" : target.substr(slash);
  }
  request.path = std::move(target);
}

}  // namespace

HttpConnection::HttpConnection(std::shared_ptr<HttpContext> context,
                               std::shared_ptr<asio::ssl::context> tls,
                               asio::ip::tcp::socket socket)
    : context_(std::move(context)),
      tls_context_(std::move(tls)),
      socket_(std::move(socket)),
      timer_(socket_.get_executor()) {}

void HttpConnection::Start() {
  error_code ignored;
  socket_.set_option(asio::ip::tcp::no_delay(true), ignored);
  if (!tls_context_) return AwaitRequest();
  CloseAfter(context_->stall_timeout);
  tls_.emplace(socket_, *tls_context_)
      .async_handshake(asio::ssl::stream_base::server,
                       [self = shared_from_this()](error_code error) {
                         error ? self->Close() : self->AwaitRequest();
                       });
}

void HttpConnection::Post(std::function<void()> task) {
  asio::post(timer_.get_executor(), std::move(task));
}

void HttpConnection::AwaitRequest() {
  if (state_ == State::kClosed) return;
  state_ = State::kHead;
  parser_.emplace();
  parser_->header_limit(kMaxHeadBytes);
  parser_->body_limit(std::numeric_limits<uint64_t>::max());  // The exchange has its own.
  CloseAfter(context_->stall_timeout);
  Parse();
  Read();
}

// A read stays pending while a request is answered, so that a client's leaving is noticed.
void HttpConnection::Read() {
  if (reading_ || state_ == State::kClosed) return;
  if (state_ == State::kAnswering && input_.size() > kMaxHeadBytes) return;
  reading_ = true;
  auto on_read = [self = shared_from_this()](error_code error, size_t size) {
    self->OnRead(error, size);
  };
  if (tls_) {
    tls_->async_read_some(asio::buffer(buffer_), std::move(on_read));
  } else {
    socket_.async_read_some(asio::buffer(buffer_), std::move(on_read));
  }
}

void HttpConnection::OnRead(error_code error, size_t size) {
  reading_ = false;
  if (error) return Close();
  if (state_ != State::kLingering) input_.append(buffer_.data(), size);
  Parse();
  Read();
}

void HttpConnection::Parse() {
  while (state_ == State::kHead || state_ == State::kBody) {
    if (parser_->is_done()) {
      state_ = State::kAnswering;
      return exchange_->OnBody(std::move(parser_->get().body()));
    }
    if (input_.empty()) return;
    error_code error;
    input_.erase(0, parser_->put(asio::buffer(input_), error));
    if (error == http::error::need_more && input_.size() <= kMaxHeadBytes) return;
    if (error == http::error::need_more || error == http::error::header_limit) {
      return Reject(431, "the request's headers are too large");
    }
    if (error) return Reject(400, "the request is not HTTP/1.1: " + error.message());
    if (state_ == State::kHead) {
      if (parser_->is_header_done()) OnHead();
    } else if (!exchange_->OnBodyProgress(parser_->get().body().size())) {
      state_ = State::kAnswering;
    }
  }
}

void HttpConnection::OnHead() {
  const auto& head = parser_->get();
  const size_t hosts = head.count(http::field::host);
  if (hosts > 1 || (hosts == 0 && head.version() >= 11))
    return Reject(400, "the request needs one Host header");
  HttpRequest request{.method = head.method_string()};
  for (const auto& field : head) {
    request.headers.emplace(absl::AsciiStrToLower(std::string(field.name_string())), field.value());
  }
  ReadTarget(head.target(), request);
  if (parser_->content_length()) request.content_length = *parser_->content_length();
  request.has_client_certificate = tls_ && SSL_get0_peer_certificate(tls_->native_handle());

  StopClock();
  state_ = State::kAnswering;
  exchange_ = context_->handler(request, shared_from_this());
  if (!exchange_ || !exchange_->OnBodyProgress(0)) return;
  state_ = State::kBody;
  if (head.version() >= 11 && boost::beast::iequals(head[http::field::expect], "100-continue")) {
    Send("HTTP/1.1 100 Continue\r\n\r\n", [] {});
  }
}

void HttpConnection::Reject(int status, const std::string& reason) {
  EndExchange();
  Respond({status, "text/plain; charset=utf-8", reason + "\n"});
}

void HttpConnection::Respond(HttpResponse response, std::function<void()> more) {
  if (state_ == State::kClosed) return;
  state_ = State::kAnswering;
  const auto& request = parser_->get();
  // HTTP/1.0 has no chunks: the end of the connection marks the end of the body.
  chunked_ = more && request.version() >= 11;
  keep_alive_ = parser_->is_done() && request.keep_alive() && (chunked_ || !more);

  http::response_header<> head;
  head.result(response.status);
  if (!response.content_type.empty()) head.set(http::field::content_type, response.content_type);
  head.set(http::field::date,
           absl::FormatTime("%a, %d %b %Y %H:%M:%S GMT", absl::Now(), absl::UTCTimeZone()));
  head.set("X-Content-Type-Options", "nosniff");
  for (const auto& [name, value] : response.headers) head.insert(name, value);
  if (chunked_) {
    head.set(http::field::transfer_encoding, "chunked");
  } else if (!more && head.result() != http::status::no_content) {
    head.set(http::field::content_length, std::to_string(response.body.size()));
  }
  head.set(http::field::connection, keep_alive_ ? "keep-alive" : "close");
  std::ostringstream text;
  text << head;
  if (request.method() == http::verb::head) return Send(text.str(), [this] { OnResponseSent(); });
  SendPiece(text.str(), response.body, std::move(more));
}

void HttpConnection::Continue(const std::string& piece, std::function<void()> more) {
  SendPiece("", piece, std::move(more));
}

void HttpConnection::SendPiece(std::string prefix, const std::string& piece,
                               std::function<void()> more) {
  std::string bytes = std::move(prefix);
  if (!chunked_) {
    bytes += piece;
  } else {
    if (!piece.empty()) absl::StrAppend(&bytes, absl::Hex(piece.size()), "\r\n", piece, "\r\n");
    if (!more) bytes += "0\r\n\r\n";
  }
  Send(
      std::move(bytes), more ? std::move(more) : [this] { OnResponseSent(); });
}

void HttpConnection::Send(std::string bytes, std::function<void()> sent) {
  if (state_ == State::kClosed) return;
  output_.push_back({std::move(bytes), std::move(sent)});
  if (output_.size() == 1) WriteFront();
}

void HttpConnection::WriteFront() {
  CloseAfter(context_->stall_timeout);
  auto on_written = [self = shared_from_this()](error_code error, size_t) {
    if (error || self->state_ == State::kClosed) return self->Close();
    self->StopClock();
    const std::function<void()> sent = std::move(self->output_.front().sent);
    self->output_.pop_front();
    if (!self->output_.empty()) self->WriteFront();
    sent();
  };
  if (tls_) {
    asio::async_write(*tls_, asio::buffer(output_.front().bytes), std::move(on_written));
  } else {
    asio::async_write(socket_, asio::buffer(output_.front().bytes), std::move(on_written));
  }
}

void HttpConnection::OnResponseSent() {
  EndExchange();
  if (keep_alive_) return AwaitRequest();
  state_ = State::kLingering;
  parser_.reset();
  error_code ignored;
  socket_.shutdown(asio::socket_base::shutdown_send, ignored);
  CloseAfter(kLingerTime);
  Read();
}

void HttpConnection::EndExchange() {
  if (exchange_) std::exchange(exchange_, nullptr)->OnEnd();
}

void HttpConnection::Close() {
  state_ = State::kClosed;
  EndExchange();
  StopClock();
  error_code ignored;
  socket_.close(ignored);
}

void HttpConnection::CloseAfter(Clock::duration time) {
  timer_.expires_after(time);
  timer_.async_wait([self = shared_from_this()](error_code) {
    if (self->timer_.expiry() <= Clock::now()) self->Close();
  });
}

// The wait stays pending, to keep the connection alive while an exchange is at work.
void HttpConnection::StopClock() {
  timer_.expires_at(Clock::time_point::max());
  if (state_ != State::kClosed) timer_.async_wait([self = shared_from_this()](error_code) {});
}

}  // namespace elbow
