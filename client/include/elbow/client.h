// Routes scenes on an Elbow server.
//
//   absl::StatusOr<Client> client = Client::Create({.address = "127.0.0.1:50051"});
//   Canvas canvas(*client, "board-7");
//   absl::StatusOr<CanvasUpdate> all = canvas.Load(scene);
//   absl::StatusOr<CanvasUpdate> few = canvas.Apply(edit);

#ifndef ELBOW_CLIENT_H_
#define ELBOW_CLIENT_H_

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "elbow/v1/router.pb.h"

namespace elbow {

// Each field is PEM text, not a path.
struct TlsOptions {
  // The authorities to trust. Empty means the system's.
  std::string ca;
  // The client's own certificate chain and key, for mutual TLS.
  std::string cert;
  std::string key;
};

struct ClientOptions {
  // HOST:PORT, or any gRPC target.
  std::string address = "127.0.0.1:50051";
  // Sent as a bearer token unless empty.
  std::string token;
  // Unset means plain text.
  std::optional<TlsOptions> tls;
  // For one request, its retries included.
  std::chrono::milliseconds timeout = std::chrono::seconds(60);
  // Attempts at a request while the server is busy or out of reach. The waits between them double
  // from about 20 ms to about 1 s.
  int max_attempts = 10;
  // Told of each failed attempt that another follows, on the calling thread.
  std::function<void(const absl::Status&)> on_retry;
};

// Receives provisional routes on the calling thread. A retry may repeat them.
using PreviewCallback = std::function<void(const v1::Route&)>;

// One connection. Copies share it, and any number of threads may use it at once.
class Client {
 public:
  // Checks the options. The connection is made at the first call, and remade when it is lost.
  static absl::StatusOr<Client> Create(ClientOptions options);

  // Routes a scene once, and returns all its routes and the summary in one message. A
  // `canvas_id` is sent as Canvas sends its own.
  absl::StatusOr<v1::RouteResponse> Route(v1::Scene scene, const std::string& canvas_id = "") const;

  // OK if the server says that it is serving. Makes one attempt.
  absl::Status CheckHealth() const;

 private:
  friend class Canvas;
  struct Connection;

  explicit Client(std::shared_ptr<const Connection> connection);
  absl::StatusOr<v1::RouteResponse> Send(const v1::RouteRequest& request,
                                         const std::string& canvas_id,
                                         const PreviewCallback& preview) const;

  std::shared_ptr<const Connection> connection_;
};

struct CanvasUpdate {
  // The routes that are new or differ from those that the canvas held.
  std::vector<v1::Route> changed;
  // The connectors that had a route and are gone.
  std::vector<std::string> removed;
  v1::Summary summary;
  // The server no longer held the scene, so all of it was sent again.
  bool resent = false;
};

struct CanvasOptions {
  // Sends each route back as its connector's current_route, so that it stays as it is until it is
  // no longer sound. A connector that an edit puts goes as it is given, and an edit that changes
  // the options takes back the routes that were sent.
  bool keep_routes = false;
};

// A scene and its routes, kept up to date by edits. A call that fails leaves both as they were.
// For one thread at a time. A copy is a branch.
class Canvas {
 public:
  // Starts empty. `id` is sent as x-canvas-id, so that a proxy can keep a canvas on one replica.
  Canvas(Client client, std::string id);
  Canvas(Client client, std::string id, CanvasOptions options);

  // Replaces the whole scene.
  absl::StatusOr<CanvasUpdate> Load(v1::Scene scene, const PreviewCallback& preview = nullptr);

  // Applies an edit, at a cost that does not grow with the scene. The canvas fills in `base_hash`.
  absl::StatusOr<CanvasUpdate> Apply(v1::Edit edit, const PreviewCallback& preview = nullptr);

  // A copy of the scene, with its shapes and connectors in no particular order.
  v1::Scene scene() const;

  // By connector id.
  const std::unordered_map<std::string, v1::Route>& routes() const { return routes_; }

 private:
  absl::StatusOr<CanvasUpdate> SendScene(v1::Scene scene, const PreviewCallback& preview);
  absl::StatusOr<CanvasUpdate> SendEdit(v1::Edit edit, const PreviewCallback& preview);
  void AddCurrentRoutes(v1::Edit& edit) const;
  void NoteWhetherUnsent(const std::string& connector);
  v1::Scene SceneAfter(const v1::Edit& edit) const;
  CanvasUpdate Commit(v1::Edit edit, v1::RouteResponse response);

  Client client_;
  std::string id_;
  std::string hash_;
  std::unordered_map<std::string, v1::Shape> shapes_;
  std::unordered_map<std::string, v1::Connector> connectors_;
  v1::Options options_;
  std::unordered_map<std::string, v1::Route> routes_;
  bool keep_routes_ = false;
  // The connectors whose routes are yet to be sent back, and those whose current_route is one.
  std::unordered_set<std::string> unsent_;
  std::unordered_set<std::string> sent_;
};

}  // namespace elbow

#endif  // ELBOW_CLIENT_H_
