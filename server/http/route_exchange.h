#ifndef ELBOW_SERVER_HTTP_ROUTE_EXCHANGE_H_
#define ELBOW_SERVER_HTTP_ROUTE_EXCHANGE_H_

#include <memory>

#include "server/call/service.h"
#include "server/http/exchange.h"

namespace elbow {

// How a Route call is written in HTTP bodies.
struct BodyEncoding {
  bool json = false;  // Or else gRPC-Web, each way in binary or in base64 text.
  bool text_request = false;
  bool text_response = false;
};

// Runs a Route call over HTTP. `headers` go on its response.
std::shared_ptr<HttpExchange> StartRouteExchange(Service& service, BodyEncoding encoding,
                                                 const HttpRequest& request,
                                                 const std::shared_ptr<HttpResponder>& responder,
                                                 HttpHeaders headers);

}  // namespace elbow

#endif  // ELBOW_SERVER_HTTP_ROUTE_EXCHANGE_H_
