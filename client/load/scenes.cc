#include "client/load/scenes.h"

#include <optional>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "client/command/files.h"
#include "client/formats/scene_json.h"
#include "client/load/generate.h"

namespace elbow::load {
namespace {

constexpr int kMostShapes = 1'000'000;

void Copy(Point point, v1::Point* out) {
  out->set_x(point.x);
  out->set_y(point.y);
}

void Copy(const Endpoint& end, v1::Endpoint* out) {
  if (end.point) {
    Copy(*end.point, out->mutable_point());
  } else {
    out->set_shape(end.shape);
  }
  if (end.anchor) Copy(*end.anchor, out->mutable_anchor());
  for (const Heading heading : end.headings) out->add_headings(static_cast<v1::Heading>(heading));
}

// Copies the fields that the generator sets.
v1::Scene GenerateProto(SceneKind kind, int shapes, uint64_t seed) {
  const Edit generated = GenerateScene(kind, shapes, seed);
  v1::Scene scene;
  for (const Shape& shape : generated.put_shapes) {
    v1::Shape& out = *scene.add_shapes();
    out.set_id(shape.id);
    out.set_x(shape.x);
    out.set_y(shape.y);
    out.set_width(shape.width);
    out.set_height(shape.height);
    out.set_outline(static_cast<v1::Outline>(shape.outline));
    out.set_rotation(shape.rotation);
  }
  for (const Connector& connector : generated.put_connectors) {
    v1::Connector& out = *scene.add_connectors();
    out.set_id(connector.id);
    Copy(connector.source, out.mutable_source());
    Copy(connector.target, out.mutable_target());
  }
  return scene;
}

}  // namespace

absl::StatusOr<SceneSource> OpenSceneSource(const std::string& spec) {
  const size_t colon = spec.find(':');
  const std::optional<SceneKind> kind = ParseSceneKind(spec.substr(0, colon));
  if (kind && colon != std::string::npos) {
    int shapes = 0;
    if (!absl::SimpleAtoi(spec.substr(colon + 1), &shapes) || shapes < 1 || shapes > kMostShapes) {
      return absl::InvalidArgumentError(
          absl::StrCat(spec, ": the number of shapes must be from 1 to ", kMostShapes));
    }
    return [kind = *kind, shapes](uint64_t seed) { return GenerateProto(kind, shapes, seed); };
  }
  const absl::StatusOr<std::string> bytes = command::ReadFile(spec);
  if (!bytes.ok()) {
    return absl::InvalidArgumentError(absl::StrCat(
        bytes.status().message(), " (a scene is a file, or canvas:N, tangle:N, hub:N or mess:N)"));
  }
  absl::StatusOr<v1::Scene> scene = formats::ReadSceneJson(*bytes);
  if (!scene.ok()) {
    return absl::InvalidArgumentError(absl::StrCat(spec, ": ", scene.status().message()));
  }
  return [scene = *std::move(scene)](uint64_t) { return scene; };
}

}  // namespace elbow::load
