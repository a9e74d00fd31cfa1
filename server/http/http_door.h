#ifndef ELBOW_SERVER_HTTP_HTTP_DOOR_H_
#define ELBOW_SERVER_HTTP_HTTP_DOOR_H_

#include <memory>

#include "absl/status/statusor.h"
#include "server/call/config.h"
#include "server/http/exchange.h"

namespace elbow {

// Speaks HTTP/1.1 on Config::http until it is destroyed, and cuts off clients that stall. The
// config must outlive it.
class HttpDoor {
 public:
  static absl::StatusOr<std::unique_ptr<HttpDoor>> Open(const Config& config, HttpHandler handler);
  virtual ~HttpDoor() = default;

  virtual Address address() const = 0;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_HTTP_HTTP_DOOR_H_
