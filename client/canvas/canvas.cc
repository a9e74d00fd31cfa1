#include <google/protobuf/util/message_differencer.h>

#include <algorithm>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "elbow/client.h"

namespace elbow {
namespace {

using google::protobuf::RepeatedPtrField;
using google::protobuf::util::MessageDifferencer;

// The most that a server takes by default.
constexpr int kMostCurrentPoints = 4096;

// Every put is passed on, so that the server refuses a repeated id here as it does in an edit.
template <typename Element>
RepeatedPtrField<Element> ElementsAfter(const std::unordered_map<std::string, Element>& held,
                                        const RepeatedPtrField<std::string>& removals,
                                        const RepeatedPtrField<Element>& puts) {
  std::unordered_set<std::string_view> replaced(removals.begin(), removals.end());
  for (const Element& element : puts) replaced.insert(element.id());
  RepeatedPtrField<Element> elements = puts;
  for (const auto& [id, element] : held) {
    if (!replaced.contains(id)) *elements.Add() = element;
  }
  return elements;
}

template <typename Element>
void EditElements(std::unordered_map<std::string, Element>& held,
                  const RepeatedPtrField<std::string>& removals, RepeatedPtrField<Element>& puts) {
  for (const std::string& id : removals) held.erase(id);
  for (Element& element : puts) {
    Element& slot = held[element.id()];
    slot = std::move(element);
  }
}

bool SamePoints(const RepeatedPtrField<v1::Point>& a, const RepeatedPtrField<v1::Point>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const auto& p, const auto& q) { return p.x() == q.x() && p.y() == q.y(); });
}

bool IsCurved(const v1::Connector& connector, const v1::Options& options) {
  return (connector.style() != v1::STYLE_UNSPECIFIED ? connector.style() : options.style()) ==
         v1::STYLE_CURVED;
}

}  // namespace

Canvas::Canvas(Client client, std::string id) : Canvas(std::move(client), std::move(id), {}) {}

Canvas::Canvas(Client client, std::string id, CanvasOptions options)
    : client_(std::move(client)), id_(std::move(id)), keep_routes_(options.keep_routes) {}

absl::StatusOr<CanvasUpdate> Canvas::Load(v1::Scene scene, const PreviewCallback& preview) {
  absl::StatusOr<CanvasUpdate> update = SendScene(std::move(scene), preview);
  if (update.ok()) sent_.clear();
  return update;
}

absl::StatusOr<CanvasUpdate> Canvas::Apply(v1::Edit edit, const PreviewCallback& preview) {
  if (!keep_routes_) return SendEdit(std::move(edit), preview);

  const int given = edit.put_connectors_size();
  AddCurrentRoutes(edit);
  absl::StatusOr<CanvasUpdate> update = SendEdit(edit, preview);
  if (!update.ok()) return update;
  for (const std::string& id : edit.remove_connectors()) sent_.erase(id);
  for (int i = 0; i < edit.put_connectors_size(); ++i) {
    const v1::Connector& connector = edit.put_connectors(i);
    if (i >= given && !connector.current_route().empty()) {
      sent_.insert(connector.id());
    } else {
      sent_.erase(connector.id());
    }
  }
  return update;
}

void Canvas::AddCurrentRoutes(v1::Edit& edit) const {
  std::unordered_set<std::string> edited(edit.remove_connectors().begin(),
                                         edit.remove_connectors().end());
  for (const v1::Connector& connector : edit.put_connectors()) edited.insert(connector.id());
  const bool afresh = edit.has_options() && !MessageDifferencer::Equals(edit.options(), options_);
  for (const std::string& id : afresh ? sent_ : unsent_) {
    if (edited.contains(id)) continue;
    v1::Connector& connector = *edit.add_put_connectors() = connectors_.at(id);
    connector.clear_current_route();
    if (!afresh) *connector.mutable_current_route() = routes_.at(id).points();
  }
}

void Canvas::NoteWhetherUnsent(const std::string& id) {
  unsent_.erase(id);
  const auto route = routes_.find(id);
  const auto connector = connectors_.find(id);
  if (!keep_routes_ || route == routes_.end() || connector == connectors_.end()) return;
  const RepeatedPtrField<v1::Point>& points = route->second.points();
  if (!points.empty() && points.size() <= kMostCurrentPoints &&
      connector->second.fixed_route().empty() &&
      !SamePoints(points, connector->second.current_route())) {
    unsent_.insert(id);
  }
}

absl::StatusOr<CanvasUpdate> Canvas::SendScene(v1::Scene scene, const PreviewCallback& preview) {
  v1::RouteRequest request;
  request.set_preview(preview != nullptr);
  *request.mutable_scene() = std::move(scene);
  absl::StatusOr<v1::RouteResponse> response = client_.Send(request, id_, preview);
  if (!response.ok()) return response.status();

  v1::Edit replacement;
  for (const auto& [id, shape] : shapes_) replacement.add_remove_shapes(id);
  for (const auto& [id, connector] : connectors_) replacement.add_remove_connectors(id);
  replacement.mutable_put_shapes()->Swap(request.mutable_scene()->mutable_shapes());
  replacement.mutable_put_connectors()->Swap(request.mutable_scene()->mutable_connectors());
  *replacement.mutable_options() = request.scene().options();
  return Commit(std::move(replacement), *std::move(response));
}

absl::StatusOr<CanvasUpdate> Canvas::SendEdit(v1::Edit edit, const PreviewCallback& preview) {
  if (hash_.empty()) return SendScene(SceneAfter(edit), preview);

  v1::RouteRequest request;
  request.set_preview(preview != nullptr);
  edit.set_base_hash(hash_);
  *request.mutable_edit() = std::move(edit);
  absl::StatusOr<v1::RouteResponse> response = client_.Send(request, id_, preview);
  if (response.ok()) return Commit(std::move(*request.mutable_edit()), *std::move(response));
  if (!absl::IsNotFound(response.status())) return response.status();

  absl::StatusOr<CanvasUpdate> update = SendScene(SceneAfter(request.edit()), preview);
  if (update.ok()) update->resent = true;
  return update;
}

v1::Scene Canvas::scene() const { return SceneAfter({}); }

v1::Scene Canvas::SceneAfter(const v1::Edit& edit) const {
  v1::Scene scene;
  *scene.mutable_shapes() = ElementsAfter(shapes_, edit.remove_shapes(), edit.put_shapes());
  *scene.mutable_connectors() =
      ElementsAfter(connectors_, edit.remove_connectors(), edit.put_connectors());
  *scene.mutable_options() = edit.has_options() ? edit.options() : options_;
  return scene;
}

CanvasUpdate Canvas::Commit(v1::Edit edit, v1::RouteResponse response) {
  std::vector<std::string> touched;
  if (keep_routes_) {
    touched.assign(edit.remove_connectors().begin(), edit.remove_connectors().end());
    for (const v1::Connector& connector : edit.put_connectors()) touched.push_back(connector.id());
    for (const v1::Route& route : response.routes()) touched.push_back(route.connector());
  }
  EditElements(shapes_, edit.remove_shapes(), *edit.mutable_put_shapes());
  EditElements(connectors_, edit.remove_connectors(), *edit.mutable_put_connectors());
  if (edit.has_options()) options_ = edit.options();
  hash_ = response.summary().scene_hash();

  CanvasUpdate update{.summary = response.summary()};
  for (const std::string& id : edit.remove_connectors()) {
    if (!connectors_.contains(id) && routes_.erase(id) > 0) update.removed.push_back(id);
  }
  for (v1::Route& route : *response.mutable_routes()) {
    const auto [held, is_new] = routes_.try_emplace(route.connector());
    if (keep_routes_ && route.kept() && SamePoints(route.points(), held->second.points())) {
      // It is the route that is drawn already. Only its points went back, not its curve.
      held->second.set_kept(true);
      const auto connector = connectors_.find(route.connector());
      if (connector != connectors_.end() && IsCurved(connector->second, options_) &&
          !held->second.path().empty()) {
        route.set_path(held->second.path());
      }
    }
    if (!is_new && MessageDifferencer::Equals(held->second, route)) continue;
    held->second = route;
    update.changed.push_back(std::move(route));
  }
  for (const std::string& id : touched) NoteWhetherUnsent(id);
  return update;
}

}  // namespace elbow
