#ifndef ELBOW_SERVER_HTTP_PATHS_H_
#define ELBOW_SERVER_HTTP_PATHS_H_

#include "server/call/service.h"
#include "server/http/exchange.h"

namespace elbow {

// Answers the paths of the HTTP port, and keeps to the rules of CORS.
HttpHandler HttpPaths(Service& service);

}  // namespace elbow

#endif  // ELBOW_SERVER_HTTP_PATHS_H_
