#ifndef ELBOW_SERVER_GRPC_CREDENTIALS_H_
#define ELBOW_SERVER_GRPC_CREDENTIALS_H_

#include <memory>

#include "grpcpp/security/server_credentials.h"
#include "server/call/service.h"

namespace elbow {

// Each handshake uses the service's latest certificates. The result must outlive the gRPC server.
std::shared_ptr<grpc::ServerCredentials> CredentialsOf(const Service& service);

}  // namespace elbow

#endif  // ELBOW_SERVER_GRPC_CREDENTIALS_H_
