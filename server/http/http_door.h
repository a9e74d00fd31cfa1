#ifndef ELBOW_SERVER_HTTP_HTTP_DOOR_H_
#define ELBOW_SERVER_HTTP_HTTP_DOOR_H_

#include <memory>

#include "absl/status/statusor.h"
#include "server/call/service.h"

namespace elbow {

// Whether the key is that of the certificate, and all of it can be read.
absl::Status CheckTls(const Tls& tls);

// Speaks HTTP/1.1 on Config::http until it is destroyed, and cuts off clients that stall.
class HttpDoor {
 public:
  static absl::StatusOr<std::unique_ptr<HttpDoor>> Open(Service& service);
  virtual ~HttpDoor() = default;

  virtual Address address() const = 0;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_HTTP_HTTP_DOOR_H_
