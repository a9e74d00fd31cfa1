#include "client/formats/document.h"

#include <utility>

#include "client/formats/errors.h"
#include "client/formats/scene_json.h"

namespace elbow::formats {
namespace {

class SceneDocument : public Document {
 public:
  explicit SceneDocument(v1::Scene scene) : scene_(std::move(scene)) {}

  Format format() const override { return Format::kJson; }
  absl::StatusOr<Page> ReadPage(size_t) const override { return Page{.scene = scene_}; }
  absl::StatusOr<int> Reroute(size_t, const v1::RouteResponse&) override {
    return absl::FailedPreconditionError("a scene has no place for routes");
  }
  std::string Write() const override { return WriteSceneJson(scene_); }

 private:
  v1::Scene scene_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Document>> OpenDocument(std::string_view bytes) {
  absl::StatusOr<v1::Scene> scene = ReadSceneJson(bytes);
  if (!scene.ok()) return scene.status();
  return std::make_unique<SceneDocument>(*std::move(scene));
}

}  // namespace elbow::formats
