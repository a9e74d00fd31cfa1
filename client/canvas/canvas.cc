#include <google/protobuf/util/message_differencer.h>

#include <string_view>
#include <unordered_set>
#include <utility>

#include "elbow/client.h"

namespace elbow {
namespace {

using google::protobuf::RepeatedPtrField;
using google::protobuf::util::MessageDifferencer;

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

}  // namespace

Canvas::Canvas(Client client, std::string id) : client_(std::move(client)), id_(std::move(id)) {}

absl::StatusOr<CanvasUpdate> Canvas::Load(v1::Scene scene, const PreviewCallback& preview) {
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

absl::StatusOr<CanvasUpdate> Canvas::Apply(v1::Edit edit, const PreviewCallback& preview) {
  if (hash_.empty()) return Load(SceneAfter(edit), preview);

  v1::RouteRequest request;
  request.set_preview(preview != nullptr);
  edit.set_base_hash(hash_);
  *request.mutable_edit() = std::move(edit);
  absl::StatusOr<v1::RouteResponse> response = client_.Send(request, id_, preview);
  if (response.ok()) return Commit(std::move(*request.mutable_edit()), *std::move(response));
  if (!absl::IsNotFound(response.status())) return response.status();

  absl::StatusOr<CanvasUpdate> update = Load(SceneAfter(request.edit()), preview);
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
    if (!is_new && MessageDifferencer::Equals(held->second, route)) continue;
    held->second = route;
    update.changed.push_back(std::move(route));
  }
  return update;
}

}  // namespace elbow
