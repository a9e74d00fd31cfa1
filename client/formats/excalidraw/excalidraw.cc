#include "client/formats/excalidraw/excalidraw.h"

#include <zlib.h>

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_replace.h"
#include "client/formats/errors.h"
#include "client/formats/excalidraw/arrows.h"
#include "client/formats/excalidraw/elements.h"
#include "client/formats/excalidraw/figures.h"

namespace elbow::formats::excalidraw {
namespace {

// Collaborators keep the copy of an element that has the higher version.
void RaiseVersion(Json& element) {
  const Json& version = Member(element, "version");
  element["version"] = JsonNumber((version.is_number() ? version.get<double>() : 1) + 1);
  const std::string content = element.dump();
  element["versionNonce"] =
      crc32(0, reinterpret_cast<const Bytef*>(content.data()), content.size()) >> 1;
}

class ExcalidrawDocument : public Document {
 public:
  ExcalidrawDocument(std::string_view text, Json file) : text_(text), file_(std::move(file)) {}

  Format format() const override { return Format::kExcalidraw; }

  absl::StatusOr<Sketch> ReadSketch(size_t) const override {
    const absl::StatusOr<std::vector<Element>> elements = ReadElements(file_, text_);
    if (!elements.ok()) return elements.status();
    Sketch sketch = {.editor = {.spline = Spline::kCatmullRom,
                                .labels_in_middle = true,
                                .end_room = kHeadSize + 1}};
    // The editor's arrowheads are large.
    sketch.editor.options.set_spacing(16);
    sketch.editor.options.set_stub(24);
    AddFigures(*elements, sketch);
    const Ids strokes = ArrowsOfPictograms(*elements);
    for (const Element& element : *elements) {
      if (!IsArrow(element) || strokes.contains(element.id)) continue;
      sketch.arrows.push_back(ReadArrow(*elements, element));
    }
    return sketch;
  }

  absl::StatusOr<Ids> Apply(size_t, const Changes& changes) override {
    const absl::StatusOr<std::vector<Element>> elements = ReadElements(file_, text_);
    if (!elements.ok()) return elements.status();
    Json& list = file_["elements"];
    const Json before = list;
    Ids changed;
    for (size_t i = 0; i < list.size(); ++i) {
      const Element& element = (*elements)[i];
      const auto change = changes.find(element.id);
      if (!IsArrow(element) || change == changes.end()) continue;
      WriteArrow(*elements, i, change->second, list);
      if (list[i] != before[i]) changed.insert(element.id);
    }
    for (size_t i = 0; i < list.size(); ++i) {
      if (list[i] != before[i] && raised_.insert(i).second) RaiseVersion(list[i]);
    }
    return changed;
  }

  // In the layout of the original, so that a diff shows only what changed.
  std::string Write() const override {
    if (raised_.empty()) return text_;
    const size_t first_key = text_.find('"');
    const size_t line_end = text_.rfind('\n', first_key);
    const size_t indent = first_key - line_end - 1;
    const bool indented = line_end != std::string::npos && text_[first_key - 1] != '{';
    std::string text = Stringify(file_, indented ? std::min<int>(indent, 8) : -1,
                                 text_[first_key - 1] == '\t' ? '\t' : ' ');
    if (text_.ends_with('\n')) text += '\n';
    if (text_.find("\r\n") != std::string::npos) absl::StrReplaceAll({{"\n", "\r\n"}}, &text);
    return text;
  }

 private:
  std::string text_;
  Json file_;
  // The elements that have changed.
  std::set<size_t> raised_;
};

}  // namespace

bool Recognise(std::string_view text) {
  // This spares a large scene a second parse.
  if (text.find("\"elements\"") == std::string_view::npos &&
      text.find("\"excalidraw") == std::string_view::npos) {
    return false;
  }
  const absl::StatusOr<Json> file = ParseJson(text);
  return file.ok() && (file->contains("elements") ||
                       Describe(Member(*file, "type")).starts_with("\"excalidraw"));
}

absl::StatusOr<std::unique_ptr<Document>> Open(std::string_view text) {
  absl::StatusOr<Json> file = ParseJson(text);
  if (!file.ok()) return file.status();
  return std::make_unique<ExcalidrawDocument>(text, *std::move(file));
}

}  // namespace elbow::formats::excalidraw
