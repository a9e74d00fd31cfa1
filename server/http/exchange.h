// Between an HTTP connection and what answers its requests.

#ifndef ELBOW_SERVER_HTTP_EXCHANGE_H_
#define ELBOW_SERVER_HTTP_EXCHANGE_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace elbow {

struct HttpRequest {
  std::string method;
  std::string path;  // Without the query, and still percent-encoded.
  std::map<std::string, std::string, std::less<>> headers;  // Names are in lower case.
  std::optional<uint64_t> content_length;
  bool has_client_certificate = false;

  // Empty if absent.
  std::string_view Header(std::string_view name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? std::string_view() : found->second;
  }
};

using HttpHeaders = std::vector<std::pair<std::string, std::string>>;

struct HttpResponse {
  int status = 200;
  std::string content_type;
  std::string body;
  HttpHeaders headers;
};

// A connection runs one thing at a time. Post may be called from any thread; the rest only from
// what the connection runs.
class HttpResponder {
 public:
  virtual ~HttpResponder() = default;
  virtual void Post(std::function<void()> task) = 0;

  // Sends a response. With `more`, its body is only the first piece, and `more` is called for the
  // next once the client has taken it.
  virtual void Respond(HttpResponse response, std::function<void()> more = nullptr) = 0;
  // Sends the next piece of the body, which is the last unless there is `more`.
  virtual void Continue(const std::string& piece, std::function<void()> more = nullptr) = 0;
  virtual void Close() = 0;
};

// Takes the body of one request, and sees that the request is answered in good time.
class HttpExchange {
 public:
  virtual ~HttpExchange() = default;
  // False if no more of the body is wanted.
  virtual bool OnBodyProgress(size_t bytes_so_far) = 0;
  virtual void OnBody(std::string body) = 0;
  // The response has gone out, or the connection is lost. Nothing may be sent after this.
  virtual void OnEnd() = 0;
};

// Given the head of a request, it either responds at once and returns null, or returns an exchange.
using HttpHandler = std::function<std::shared_ptr<HttpExchange>(
    const HttpRequest&, const std::shared_ptr<HttpResponder>&)>;

}  // namespace elbow

#endif  // ELBOW_SERVER_HTTP_EXCHANGE_H_
