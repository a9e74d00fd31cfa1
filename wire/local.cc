#include "wire/local.h"

#include <chrono>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "elbow/router.h"
#include "pool/cpu_quota.h"
#include "pool/pool.h"
#include "wire/convert.h"
#include "wire/scene_hash.h"
#include "wire/survey.h"

namespace elbow {

absl::StatusOr<v1::RouteResponse> RouteLocally(const v1::Scene& scene) {
  Pool pool(AvailableCpus());
  const Clock::time_point start = Clock::now();
  v1::RouteRequest request;
  *request.mutable_scene() = scene;
  if (auto survey = SurveyRequest(request.SerializeAsString(), Limits()); !survey.ok()) {
    return survey.status();
  }
  absl::StatusOr<Edit> edit = ToEdit(scene);
  if (!edit.ok()) return edit.status();

  v1::RouteResponse response;
  response.mutable_summary()->set_scene_hash(SceneHash().Apply(*edit, &pool).Hex());
  const absl::StatusOr<Update> update = Drawing().Apply(*std::move(edit), {.executor = &pool});
  if (!update.ok()) return update.status();

  absl::flat_hash_map<std::string_view, v1::Route*> messages;
  for (const v1::Connector& connector : scene.connectors()) {
    messages[connector.id()] = response.add_routes();
  }
  for (const Route* route : update->changed) ToProto(*route, messages.at(route->connector));
  response.mutable_summary()->set_compute_ms(
      std::chrono::duration<double, std::milli>(Clock::now() - start).count());
  return response;
}

}  // namespace elbow
