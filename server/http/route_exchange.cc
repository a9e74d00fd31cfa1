#include "server/http/route_exchange.h"

#include <functional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/call/text.h"
#include "server/codec/codec.h"
#include "server/http/grpc_web.h"

namespace elbow {
namespace {

int HttpStatus(absl::StatusCode code, bool body_arrived) {
  switch (code) {
    case absl::StatusCode::kInvalidArgument:
      return 400;
    case absl::StatusCode::kUnauthenticated:
      return 401;
    case absl::StatusCode::kNotFound:
      return 404;
    case absl::StatusCode::kResourceExhausted:
      return 413;  // Not 429: trying again would not help.
    case absl::StatusCode::kUnimplemented:
      return 501;
    case absl::StatusCode::kUnavailable:
      return 503;
    case absl::StatusCode::kDeadlineExceeded:
      return body_arrived ? 504 : 408;
    default:
      return 500;
  }
}

// The Sink's methods come on any thread, and hand over to the connection, which runs all the rest.
class RouteExchange final : public HttpExchange,
                            public Sink,
                            public std::enable_shared_from_this<RouteExchange> {
 public:
  RouteExchange(BodyEncoding encoding, const std::shared_ptr<HttpResponder>& responder,
                HttpHeaders headers)
      : encoding_(encoding), responder_(responder), headers_(std::move(headers)) {}

  void Open(Service& service, const HttpRequest& request) {
    const std::shared_ptr<const Secrets> secrets = service.secrets();
    const std::optional<Tls>& tls = secrets->tls;
    const std::string_view timeout = request.Header("grpc-timeout");
    const CallHeaders headers{
        .door = encoding_.json ? Door::kJson : Door::kGrpcWeb,
        .request_id = RequestId(request.Header("x-request-id")),
        .traceparent = request.Header("traceparent"),
        .authorization = request.Header("authorization"),
        .canvas_id = request.Header("x-canvas-id"),
        .certified = !tls || tls->client_ca.empty() || request.has_client_certificate,
        .timeout = ParseGrpcTimeout(timeout)};
    headers_.emplace_back("X-Request-Id", headers.request_id);
    call_ = service.Open(headers, shared_from_this());

    const absl::Status size = CheckRequestBytes(MessageBytes(request.content_length.value_or(0)),
                                                service.config().limits);
    if (!size.ok()) call_->Fail(size);
    if (!timeout.empty() && !headers.timeout) {
      call_->Fail(absl::InvalidArgumentError("grpc-timeout must be a count and a unit, as 250m"));
    }
  }

  bool OnBodyProgress(size_t bytes_so_far) override {
    return call_->Receiving(MessageBytes(bytes_so_far));
  }

  void OnBody(std::string body) override {
    body_arrived_ = true;
    const size_t bytes = MessageBytes(body.size());
    call_->Start(
        bytes,
        [body = std::move(body), encoding = encoding_]() mutable -> absl::StatusOr<std::string> {
          if (encoding.json) return std::move(body);
          return ReadGrpcWebMessage(std::move(body), encoding.text_request);
        });
  }

  void OnEnd() override { std::exchange(call_, nullptr)->Close(); }

  void Write(std::string response, bool last) override {
    std::string piece =
        encoding_.json ? merger_.Next(response) : GrpcWebMessage(response, encoding_.text_response);
    if (last && !encoding_.json)
      piece += GrpcWebTrailers(absl::OkStatus(), encoding_.text_response);
    OnConnection([this, piece = std::move(piece), last](HttpResponder& responder) mutable {
      Send(responder, 200, std::move(piece), last);
    });
  }

  void Fail(const absl::Status& status) override {
    OnConnection([this, status](HttpResponder& responder) {
      if (!encoding_.json)
        return Send(responder, 200, GrpcWebTrailers(status, encoding_.text_response),
                    /*last=*/true);
      // Too late for a status: the body is left unfinished, which every client notices.
      if (responding_) return responder.Close();
      if (absl::IsUnauthenticated(status)) headers_.emplace_back("WWW-Authenticate", "Bearer");
      if (absl::IsUnavailable(status)) headers_.emplace_back("Retry-After", "1");
      Send(responder, HttpStatus(status.code(), body_arrived_),
           absl::StrCat(R"({"code":")", absl::StatusCodeToString(status.code()), R"(","message":)",
                        Quoted(static_cast<std::string>(status.message())), "}\n"),
           /*last=*/true);
    });
  }

  void Abort() override {
    OnConnection([](HttpResponder& responder) { responder.Close(); });
  }

 private:
  size_t MessageBytes(size_t body_bytes) const {
    return encoding_.json ? body_bytes : GrpcWebMessageBytes(body_bytes, encoding_.text_request);
  }

  // Does nothing once the exchange has ended, when the connection may be serving another.
  void OnConnection(std::function<void(HttpResponder&)> task) {
    const std::shared_ptr<HttpResponder> responder = responder_.lock();
    if (!responder) return;
    responder->Post([self = shared_from_this(), task = std::move(task)] {
      if (self->call_) task(*self->responder_.lock());
    });
  }

  void Send(HttpResponder& responder, int status, std::string piece, bool last) {
    std::function<void()> more;
    if (!last) more = [call = call_] { call->Resume(); };
    if (std::exchange(responding_, true)) return responder.Continue(piece, std::move(more));
    const char* type = encoding_.json            ? "application/json"
                       : encoding_.text_response ? "application/grpc-web-text+proto"
                                                 : "application/grpc-web+proto";
    responder.Respond({status, type, std::move(piece), std::move(headers_)}, std::move(more));
  }

  const BodyEncoding encoding_;
  const std::weak_ptr<HttpResponder> responder_;
  HttpHeaders headers_;
  std::shared_ptr<Call> call_;  // Null once the exchange has ended.
  JsonMerger merger_;
  bool body_arrived_ = false;
  bool responding_ = false;
};

}  // namespace

std::shared_ptr<HttpExchange> StartRouteExchange(Service& service, BodyEncoding encoding,
                                                 const HttpRequest& request,
                                                 const std::shared_ptr<HttpResponder>& responder,
                                                 HttpHeaders headers) {
  auto exchange = std::make_shared<RouteExchange>(encoding, responder, std::move(headers));
  exchange->Open(service, request);
  return exchange;
}

}  // namespace elbow
