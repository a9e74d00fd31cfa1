#ifndef ELBOW_SERVER_HTTP_ROUTES_H_
#define ELBOW_SERVER_HTTP_ROUTES_H_

#include "server/call/service.h"
#include "server/http/exchange.h"

namespace elbow {

// Answers the paths of the HTTP port, and keeps to the rules of CORS.
HttpHandler HttpRoutes(Service& service);

}  // namespace elbow

#endif  // ELBOW_SERVER_HTTP_ROUTES_H_
