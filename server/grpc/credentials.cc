#include "server/grpc/credentials.h"

#include <mutex>
#include <string>
#include <utility>

#include "grpc/grpc.h"
#include "grpc/grpc_security.h"

namespace elbow {
namespace {

// Only gRPC's C API can be handed new certificates. Its C++ one would watch the files, bad or not.
class ReloadingCredentials final : public grpc::ServerCredentials {
 public:
  explicit ReloadingCredentials(const Service& service) : service_(service) {}

  void SetAuthMetadataProcessor(const std::shared_ptr<grpc::AuthMetadataProcessor>&) override {}

 private:
  int AddPortToServer(const std::string& address, grpc_server* server) override {
    const auto clients = service_.secrets()->tls->client_ca.empty()
                             ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                             : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
    grpc_server_credentials* credentials = grpc_ssl_server_credentials_create_with_options(
        grpc_ssl_server_credentials_create_options_using_config_fetcher(clients, Fetch, this));
    const int port = grpc_server_add_http2_port(server, address.c_str(), credentials);
    grpc_server_credentials_release(credentials);
    return port;
  }

  static grpc_ssl_certificate_config_reload_status Fetch(
      void* data, grpc_ssl_server_certificate_config** config) {
    auto& self = *static_cast<ReloadingCredentials*>(data);
    std::lock_guard lock(self.mutex_);
    const std::shared_ptr<const Secrets> latest = self.service_.secrets();
    if (std::exchange(self.in_use_, latest) == latest)
      return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
    const Tls& tls = *latest->tls;
    const grpc_ssl_pem_key_cert_pair pair{tls.key.c_str(), tls.certificate.c_str()};
    // gRPC aborts if it is given no authority, even when it asks clients for no certificate.
    const std::string& authority = tls.client_ca.empty() ? tls.certificate : tls.client_ca;
    *config = grpc_ssl_server_certificate_config_create(authority.c_str(), &pair, 1);
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
  }

  const Service& service_;
  std::mutex mutex_;
  std::shared_ptr<const Secrets> in_use_;  // Guarded by mutex_.
};

}  // namespace

std::shared_ptr<grpc::ServerCredentials> CredentialsOf(const Service& service) {
  if (!service.secrets()->tls) return grpc::InsecureServerCredentials();
  return std::make_shared<ReloadingCredentials>(service);
}

}  // namespace elbow
