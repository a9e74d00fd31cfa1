#ifndef ELBOW_SERVER_GRPC_GRPC_DOOR_H_
#define ELBOW_SERVER_GRPC_GRPC_DOOR_H_

#include <memory>

#include "absl/status/statusor.h"
#include "server/call/service.h"

namespace elbow {

// Serves Route, health and reflection over gRPC, until it is destroyed.
class GrpcDoor {
 public:
  static absl::StatusOr<std::unique_ptr<GrpcDoor>> Open(Service& service);
  virtual ~GrpcDoor() = default;

  virtual Address address() const = 0;
  // Health says NOT_SERVING from now on.
  virtual void ReportDraining() = 0;
  // Closes the port, and tells each connection to open no more calls (GOAWAY). Open calls go on.
  virtual void SendClientsAway() = 0;
};

}  // namespace elbow

#endif  // ELBOW_SERVER_GRPC_GRPC_DOOR_H_
