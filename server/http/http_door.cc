#include "server/http/http_door.h"

#include <algorithm>
#include <chrono>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "boost/asio/post.hpp"
#include "boost/asio/strand.hpp"
#include "server/http/connection.h"
#include "server/http/paths.h"

namespace elbow {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;

constexpr size_t kMaxConnections = 10'000;
// After a failed accept, as when file descriptors have run out.
constexpr std::chrono::milliseconds kAcceptPause(50);

absl::StatusOr<std::shared_ptr<asio::ssl::context>> MakeTlsContext(const Tls& tls) {
  auto context = std::make_shared<asio::ssl::context>(asio::ssl::context::tls_server);
  SSL_CTX_set_min_proto_version(context->native_handle(), TLS1_2_VERSION);
  // OpenSSL would ask the terminal for the password of an encrypted key.
  context->set_password_callback([](size_t, auto) { return std::string(); });
  error_code error;
  context->use_certificate_chain(asio::buffer(tls.certificate), error);
  if (error)
    return absl::InvalidArgumentError("--tls_cert holds no sound PEM certificate: " +
                                      error.message());
  context->use_private_key(asio::buffer(tls.key), asio::ssl::context::pem, error);
  if (error || SSL_CTX_check_private_key(context->native_handle()) != 1) {
    return absl::InvalidArgumentError("--tls_key is not the certificate's key, in unencrypted PEM");
  }
  if (tls.client_ca.empty()) return context;
  context->add_certificate_authority(asio::buffer(tls.client_ca), error);
  if (error)
    return absl::InvalidArgumentError("--tls_client_ca holds no sound PEM certificate: " +
                                      error.message());
  // A certificate must be sound if it is shown, but health probes have none: calls ask for it.
  context->set_verify_mode(asio::ssl::verify_peer);
  constexpr unsigned char kSessionContext[] = "elbow";  // Without one, resumption fails.
  SSL_CTX_set_session_id_context(context->native_handle(), kSessionContext,
                                 sizeof(kSessionContext));
  return context;
}

class OpenHttpDoor final : public HttpDoor {
 public:
  // Throws as Asio does.
  explicit OpenHttpDoor(Service& service) : service_(service), address_(*service.config().http) {
    const Config& config = service.config();
    context_->handler = HttpPaths(service);
    context_->stall_timeout = config.stall_timeout;

    const auto found = tcp::resolver(context_->io)
                           .resolve(address_.host, std::to_string(address_.port),
                                    tcp::resolver::passive | tcp::resolver::numeric_service);
    // Where a name such as localhost has both, more clients can reach its IPv4 address.
    const auto v4 = std::find_if(found.begin(), found.end(), [](const auto& entry) {
      return entry.endpoint().address().is_v4();
    });
    acceptor_ = tcp::acceptor(pause_.get_executor(), *(v4 == found.end() ? found.begin() : v4));
    address_.port = acceptor_.local_endpoint().port();

    Accept();
    for (int i = 0; i < std::clamp(config.threads, 2, 8); ++i) {
      threads_.emplace_back([this] { context_->io.run(); });
    }
  }

  // The threads return when the last connection has closed.
  ~OpenHttpDoor() override {
    asio::post(pause_.get_executor(), [this] {
      error_code ignored;
      acceptor_.close(ignored);
      for (const auto& listed : connections_) {
        if (const auto connection = listed.lock()) {
          connection->Post([connection] { connection->Close(); });
        }
      }
    });
    for (std::thread& thread : threads_) thread.join();
  }

  Address address() const override { return address_; }

 private:
  void Accept() {
    if (!acceptor_.is_open()) return;
    const asio::any_io_executor strand = asio::make_strand(context_->io);
    acceptor_.async_accept(strand, [this](error_code error, tcp::socket socket) {
      if (error) {
        pause_.expires_after(kAcceptPause);
        return pause_.async_wait([this](error_code) { Accept(); });
      }
      if (acceptor_.is_open()) Adopt(std::move(socket));
      Accept();
    });
  }

  void Adopt(tcp::socket socket) {
    if (connections_.size() >= sweep_at_) {
      std::erase_if(connections_, [](const auto& connection) { return connection.expired(); });
      sweep_at_ = std::min(2 * connections_.size() + 1, kMaxConnections);
    }
    if (connections_.size() >= kMaxConnections) return;
    if (std::shared_ptr<const Secrets> latest = service_.secrets(); latest != secrets_) {
      secrets_ = std::move(latest);
      if (secrets_->tls) tls_ = MakeTlsContext(*secrets_->tls).value();  // It has passed CheckTls.
    }
    const auto connection = std::make_shared<HttpConnection>(context_, tls_, std::move(socket));
    connections_.push_back(connection);
    connection->Post([connection] { connection->Start(); });
  }

  Service& service_;
  Address address_;
  const std::shared_ptr<HttpContext> context_ = std::make_shared<HttpContext>();
  // These six are used on the timer's strand.
  asio::steady_timer pause_{asio::make_strand(context_->io)};
  tcp::acceptor acceptor_{pause_.get_executor()};
  std::vector<std::weak_ptr<HttpConnection>> connections_;
  size_t sweep_at_ = 0;
  std::shared_ptr<const Secrets> secrets_;
  std::shared_ptr<asio::ssl::context> tls_;  // Made from secrets_.
  std::vector<std::thread> threads_;
};

}  // namespace

absl::Status CheckTls(const Tls& tls) { return MakeTlsContext(tls).status(); }

absl::StatusOr<std::unique_ptr<HttpDoor>> HttpDoor::Open(Service& service) {
  try {
    return std::make_unique<OpenHttpDoor>(service);
  } catch (const boost::system::system_error& error) {
    return absl::UnavailableError(absl::StrCat("cannot listen for HTTP on ",
                                               service.config().http->ToString(), ": ",
                                               error.code().message()));
  }
}

}  // namespace elbow
