#include "server/http/paths.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/strip.h"
#include "server/http/route_exchange.h"
#include "server/http/static_files.h"

namespace elbow {
namespace {

constexpr char kJsonPath[] = "/v1/route";
// As /healthz, but 404 during a drain: HAProxy then lets the open calls finish.
constexpr char kAcceptingPath[] = "/accepting";

bool Lists(const Config& config, std::string_view origin) {
  return std::ranges::find(config.cors_origins, origin) != config.cors_origins.end();
}

bool IsListed(const Config& config, std::string_view origin) {
  return !origin.empty() && (Lists(config, origin) || Lists(config, "*"));
}

// Browsers send Origin with a POST from the server's own pages too. Behind a proxy that rewrites
// Host, only the browser can tell.
bool IsFromAnotherOrigin(const HttpRequest& request) {
  const std::string_view origin = request.Header("origin");
  return !origin.empty() && request.Header("sec-fetch-site") != "same-origin" &&
         !origin.ends_with("://" + std::string(request.Header("host")));
}

std::optional<BodyEncoding> EncodingOf(const HttpRequest& request) {
  if (request.path == kJsonPath) return BodyEncoding{.json = true};
  constexpr char kBinary[] = "application/grpc-web";
  constexpr char kText[] = "application/grpc-web-text";
  const std::string_view header = request.Header("content-type");
  const std::string type = absl::AsciiStrToLower(std::string(header.substr(0, header.find(';'))));
  const absl::string_view base = absl::StripSuffix(absl::StripAsciiWhitespace(type), "+proto");
  if (base != kBinary && base != kText) return std::nullopt;
  return BodyEncoding{
      .text_request = base == kText,
      .text_response = base == kText || request.Header("accept").starts_with(kText)};
}

// Answers one request.
class Dispatcher {
 public:
  Dispatcher(Service& service, const HttpRequest& request,
             const std::shared_ptr<HttpResponder>& responder)
      : service_(service),
        request_(request),
        responder_(responder),
        listed_(IsListed(service.config(), request.Header("origin"))) {
    if (!service.config().cors_origins.empty()) headers_.emplace_back("Vary", "Origin");
    if (listed_) {
      headers_.emplace_back("Access-Control-Allow-Origin", request.Header("origin"));
      headers_.emplace_back("Access-Control-Expose-Headers",
                            "grpc-status, grpc-message, retry-after, x-request-id");
    }
    // Not for "*", which would let any page call with its visitor's cookies or client certificate.
    if (request.Header("origin") != "*" && Lists(service.config(), request.Header("origin"))) {
      headers_.emplace_back("Access-Control-Allow-Credentials", "true");
    }
  }

  std::shared_ptr<HttpExchange> Dispatch() {
    if (request_.path == kJsonPath || request_.path == kRouteMethod) return StartCall();
    if (request_.method == "GET" || request_.method == "HEAD") return Get();
    if (request_.path == "/healthz" || request_.path == kAcceptingPath ||
        request_.path == "/metrics")
      return Allow("GET, HEAD");
    return Text(404, "not found");
  }

 private:
  std::shared_ptr<HttpExchange> StartCall() {
    // Withholding the CORS headers would only hide the answer: the work would still be done.
    if (!listed_ && IsFromAnotherOrigin(request_)) {
      return Text(403, "this origin is not listed in --cors_origins");
    }
    if (request_.method == "OPTIONS") return Preflight();
    if (request_.method != "POST") return Allow("POST, OPTIONS");
    const std::string_view compression = request_.Header("content-encoding");
    if (!compression.empty() && compression != "identity") {
      return Text(415, "compressed requests are not taken");
    }
    const std::optional<BodyEncoding> encoding = EncodingOf(request_);
    if (!encoding) {
      return Text(415, "send application/grpc-web+proto here, or JSON to /v1/route");
    }
    return StartRouteExchange(service_, *encoding, request_, responder_, std::move(headers_));
  }

  std::nullptr_t Preflight() {
    if (listed_) {
      headers_.emplace_back("Access-Control-Allow-Methods", "POST, OPTIONS");
      headers_.emplace_back("Access-Control-Allow-Headers",
                            request_.Header("access-control-request-headers"));
      headers_.emplace_back("Access-Control-Max-Age", "7200");
    }
    responder_->Respond({.status = 204, .headers = std::move(headers_)});
    return nullptr;
  }

  std::nullptr_t Get() {
    if (request_.path == "/healthz") {
      return service_.healthy() ? Text(200, "ok") : Text(503, "draining");
    }
    if (request_.path == kAcceptingPath) {
      return service_.healthy() ? Text(200, "ok") : Text(404, "draining");
    }
    if (request_.path == "/metrics") {
      responder_->Respond({200, "text/plain; version=0.0.4; charset=utf-8",
                           service_.RenderMetrics(), std::move(headers_)});
      return nullptr;
    }
    const std::string& root = service_.config().static_dir;
    if (!root.empty() && ServeFile(root, request_.path, *responder_, headers_)) return nullptr;
    return Text(404, "not found");
  }

  std::nullptr_t Allow(const std::string& methods) {
    headers_.emplace_back("Allow", methods);
    return Text(405, "this path takes " + methods);
  }

  std::nullptr_t Text(int status, const std::string& line) {
    responder_->Respond({status, "text/plain; charset=utf-8", line + "\n", std::move(headers_)});
    return nullptr;
  }

  Service& service_;
  const HttpRequest& request_;
  const std::shared_ptr<HttpResponder>& responder_;
  const bool listed_;
  HttpHeaders headers_;
};

}  // namespace

HttpHandler HttpPaths(Service& service) {
  return [&service](const HttpRequest& request, const std::shared_ptr<HttpResponder>& responder) {
    return Dispatcher(service, request, responder).Dispatch();
  };
}

}  // namespace elbow
