// Uses each public name of elbow::client, on the server named on the command line.

#include <elbow/client.h>

#include "expect.h"

namespace {

using namespace elbow;
using namespace std::chrono_literals;

void Fields() {
  const TlsOptions t{"a", "b", "c"};
  EXPECT(t.ca == "a" && t.cert == "b" && t.key == "c");
  const ClientOptions o{"a", "b", t, 1s, 2, [](const absl::Status&) {}};
  EXPECT(o.address == "a" && o.token == "b" && o.tls && o.timeout == 1s && o.max_attempts == 2 &&
         o.on_retry);
  const ClientOptions d;
  EXPECT(d.address == "127.0.0.1:50051" && d.token.empty() && !d.tls && d.timeout == 60s &&
         d.max_attempts == 10);
  const CanvasUpdate u{{v1::Route()}, {"a"}, v1::Summary(), true};
  EXPECT(u.changed.size() == 1 && u.removed.at(0) == "a" && !u.summary.cache_hit() && u.resent);
}

void Functions(const char* address) {
  const absl::StatusOr<Client> client = Client::Create({address});
  EXPECT(client.ok() && client->CheckHealth().ok());

  v1::Scene scene;
  v1::Connector& line = *scene.add_connectors();
  line.set_id("line");
  line.mutable_source()->mutable_point()->set_x(0);
  line.mutable_target()->mutable_point()->set_x(100);
  EXPECT(client->Route(scene)->routes_size() == 1);
  EXPECT(client->Route(scene, "board")->summary().cache_hit());

  const PreviewCallback preview = [](const v1::Route&) {};
  Canvas canvas(*client, "board");
  EXPECT(canvas.Load(scene)->changed.size() == 1);
  EXPECT(canvas.Load(scene, preview)->changed.empty());
  const Canvas branch = canvas;
  v1::Edit edit;
  edit.add_remove_connectors("line");
  EXPECT(canvas.Apply(edit, preview)->removed.at(0) == "line");
  EXPECT(canvas.routes().empty() && canvas.scene().connectors().empty());
  EXPECT(branch.routes().at("line").points_size() == 2);
}

}  // namespace

int main(int, char** argv) {
  Fields();
  Functions(argv[1]);
}
