#include "client/command/routing.h"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <utility>

#include "client/command/files.h"
#include "client/formats/errors.h"
#include "client/formats/text.h"
#include "elbow/client.h"
#include "wire/local.h"

namespace elbow::command {
namespace {

absl::StatusOr<Client> Connect(const ServerArguments& server) {
  // Few attempts: someone is waiting to hear that the server is down.
  ClientOptions options = {.address = server.address, .timeout = server.timeout, .max_attempts = 6};
  TlsOptions tls;
  for (const auto& [path, content] : {std::pair(&server.token_file, &options.token),
                                      {&server.tls_ca, &tls.ca},
                                      {&server.tls_cert, &tls.cert},
                                      {&server.tls_key, &tls.key}}) {
    if (path->empty()) continue;
    absl::StatusOr<std::string> text = ReadFile(*path);
    if (!text.ok()) return text.status();
    text = formats::DecodeText(*text);
    if (!text.ok()) return formats::At(InputName(*path), text.status());
    *content = formats::Trim(*text);
    if (content->empty()) return formats::BadInput("{} is empty", InputName(*path));
  }
  if (server.tls) options.tls = std::move(tls);
  return Client::Create(std::move(options));
}

absl::StatusOr<v1::RouteResponse> RouteRemotely(const v1::Scene& scene,
                                                const ServerArguments& server) {
  const absl::StatusOr<Client> client = Connect(server);
  if (!client.ok()) return client.status();
  absl::StatusOr<v1::RouteResponse> response = client->Route(scene);
  if (response.ok() || absl::IsInvalidArgument(response.status())) return response;
  return formats::At(fmt::format("server {}: {}", server.address,
                                 absl::StatusCodeToString(response.status().code())),
                     response.status());
}

}  // namespace

absl::StatusOr<v1::RouteResponse> RouteScene(const v1::Scene& scene,
                                             const ServerArguments& server) {
  absl::StatusOr<v1::RouteResponse> response =
      server.address.empty() ? RouteLocally(scene) : RouteRemotely(scene, server);
  if (!response.ok()) return response;
  std::unordered_map<std::string_view, int> order;
  for (int i = 0; i < scene.connectors_size(); ++i) order[scene.connectors(i).id()] = i;
  auto& routes = *response->mutable_routes();
  std::sort(routes.pointer_begin(), routes.pointer_end(),
            [&](const v1::Route* a, const v1::Route* b) {
              return order[a->connector()] < order[b->connector()];
            });
  return response;
}

}  // namespace elbow::command
