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

absl::Status NoDrawing() { return absl::FailedPreconditionError("a scene is no drawing"); }

// Markdown whose front matter names the plugin.
bool IsObsidianNote(std::string_view text) {
  return text.starts_with("---") && text.find("excalidraw-plugin:") != std::string_view::npos;
}

class SceneDocument : public Document {
 public:
  explicit SceneDocument(v1::Scene scene) : scene_(std::move(scene)) {}

  Format format() const override { return Format::kJson; }
  const v1::Scene* scene() const override { return &scene_; }
  absl::StatusOr<Sketch> ReadSketch(size_t) const override { return NoDrawing(); }
  absl::StatusOr<Ids> Apply(size_t, const Changes&) override { return NoDrawing(); }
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
  if (IsObsidianNote(Trim(*text))) {
    return BadInput(
        "this is a note of Obsidian's Excalidraw plugin (.excalidraw.md), which cannot be read; "
        "export it from there as an .excalidraw file");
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
