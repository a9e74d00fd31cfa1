#include "client/formats/document.h"

#include <utility>

#include "client/formats/drawio/drawio.h"
#include "client/formats/errors.h"
#include "client/formats/excalidraw/excalidraw.h"
#include "client/formats/pictures.h"
#include "client/formats/scene_json.h"
#include "client/formats/text.h"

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

// `in_picture` keeps a picture within a picture from being opened in turn.
absl::StatusOr<std::unique_ptr<Document>> Open(std::string_view bytes, bool in_picture) {
  const auto open_within =
      [&](const absl::StatusOr<std::string>& drawing) -> absl::StatusOr<std::unique_ptr<Document>> {
    if (!drawing.ok()) return drawing.status();
    if (in_picture) return BadInput("it is another picture");
    absl::StatusOr<std::unique_ptr<Document>> document = Open(*drawing, true);
    if (!document.ok()) return At("the drawing within the picture", document.status());
    return document;
  };
  if (IsPng(bytes)) return open_within(DrawingInPng(bytes));

  const absl::StatusOr<std::string> text = DecodeText(bytes);
  if (!text.ok()) return text.status();
  if (Trim(*text).empty()) return BadInput("the file is empty");
  if (Trim(*text).starts_with('<')) {
    absl::StatusOr<pugi::xml_document> xml = ParseXml(*text);
    if (!xml.ok()) return xml.status();
    if (IsSvg(*xml)) return open_within(DrawingInSvg(*xml));
    return drawio::Open(*text, *std::move(xml));
  }
  if (excalidraw::Recognise(*text)) return excalidraw::Open(*text);

  absl::StatusOr<v1::Scene> scene = ReadSceneJson(*text);
  if (!scene.ok()) return scene.status();
  return std::make_unique<SceneDocument>(*std::move(scene));
}

}  // namespace

absl::StatusOr<std::unique_ptr<Document>> OpenDocument(std::string_view bytes) {
  return Open(bytes, /*in_picture=*/false);
}

}  // namespace elbow::formats
