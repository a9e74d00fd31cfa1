#include "tests/client/fake_server.h"

#include <grpcpp/grpcpp.h>

#include <algorithm>
#include <mutex>
#include <set>
#include <utility>

#include "elbow/v1/router.grpc.pb.h"
#include "wire/local.h"

namespace elbow {
namespace {

template <typename Elements, typename Ids>
void EditList(Elements& elements, const Ids& removals, const Elements& puts) {
  std::set<std::string> gone(removals.begin(), removals.end());
  for (const auto& element : puts) gone.insert(element.id());
  const auto is_gone = [&](const auto& element) { return gone.contains(element.id()); };
  elements.erase(std::remove_if(elements.begin(), elements.end(), is_gone), elements.end());
  elements.MergeFrom(puts);
}

}  // namespace

class FakeServer::Service final : public v1::RouterService::Service {
 public:
  grpc::Status Route(grpc::ServerContext* context, const v1::RouteRequest* request,
                     grpc::ServerWriter<v1::RouteResponse>* writer) override {
    std::unique_lock lock(mutex);
    Call& call = calls.emplace_back(Call{*request});
    for (const auto& [name, value] : context->client_metadata()) {
      call.headers[std::string(name.begin(), name.end())].assign(value.begin(), value.end());
    }
    v1::RouteResponse answer;
    absl::Status status = Answer(*request, answer);
    const Fault misbehave = fault;
    lock.unlock();
    if (status.ok() && misbehave) status = misbehave(*request, answer);

    for (const v1::Route& route : answer.routes()) {
      v1::RouteResponse batch;
      if (request->preview()) {
        batch.add_routes()->set_connector(route.connector());
        batch.mutable_routes(0)->set_provisional(true);
      }
      *batch.add_routes() = route;
      writer->Write(batch);
    }
    answer.clear_routes();
    if (status.ok()) writer->Write(answer);
    return {static_cast<grpc::StatusCode>(status.code()), std::string{status.message()}};
  }

  struct Routed {
    v1::Scene scene;
    std::set<std::string> routes;
  };

  std::mutex mutex;
  std::vector<Call> calls;
  std::map<std::string, Routed> scenes;
  Fault fault;
  int port = 0;
  std::unique_ptr<grpc::Server> server;

 private:
  absl::Status Answer(const v1::RouteRequest& request, v1::RouteResponse& answer) {
    Routed base{request.scene()};
    if (request.has_edit()) {
      const v1::Edit& edit = request.edit();
      if (!scenes.contains(edit.base_hash())) return absl::NotFoundError("unknown base");
      base = scenes[edit.base_hash()];
      EditList(*base.scene.mutable_shapes(), edit.remove_shapes(), edit.put_shapes());
      EditList(*base.scene.mutable_connectors(), edit.remove_connectors(), edit.put_connectors());
      if (edit.has_options()) *base.scene.mutable_options() = edit.options();
    }
    const absl::StatusOr<v1::RouteResponse> full = RouteLocally(base.scene);
    if (!full.ok()) return full.status();
    *answer.mutable_summary() = full->summary();
    const auto [routed, is_new] =
        scenes.try_emplace(full->summary().scene_hash(), Routed{base.scene});
    answer.mutable_summary()->set_cache_hit(!is_new);
    for (const v1::Route& route : full->routes()) {
      routed->second.routes.insert(route.SerializeAsString());
      if (!base.routes.contains(route.SerializeAsString())) *answer.add_routes() = route;
    }
    return absl::OkStatus();
  }
};

FakeServer::FakeServer() : service_(std::make_unique<Service>()) {
  grpc::EnableDefaultHealthCheckService(true);
  service_->server =
      grpc::ServerBuilder()
          .AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &service_->port)
          .RegisterService(service_.get())
          .BuildAndStart();
}

FakeServer::~FakeServer() { service_->server->Shutdown(); }

std::string FakeServer::address() const { return "127.0.0.1:" + std::to_string(service_->port); }

std::vector<FakeServer::Call> FakeServer::calls() const {
  const std::lock_guard lock(service_->mutex);
  return service_->calls;
}

void FakeServer::SetFault(Fault fault) {
  const std::lock_guard lock(service_->mutex);
  service_->fault = std::move(fault);
}

void FakeServer::ForgetScenes() {
  const std::lock_guard lock(service_->mutex);
  service_->scenes.clear();
}

void FakeServer::SetServing(bool serving) {
  service_->server->GetHealthCheckService()->SetServingStatus(serving);
}

}  // namespace elbow
