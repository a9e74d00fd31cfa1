#include "client/formats/excalidraw/excalidraw.h"

#include <zlib.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_replace.h"
#include "client/formats/errors.h"
#include "client/formats/excalidraw/elements.h"
#include "client/formats/excalidraw/labels.h"
#include "client/formats/page_builder.h"

namespace elbow::formats::excalidraw {
namespace {

Json Pair(Vec v) { return Json::array({JsonNumber(v.x), JsonNumber(v.y)}); }

void SetCorner(Vec corner, Json& element) {
  element["x"] = JsonNumber(corner.x);
  element["y"] = JsonNumber(corner.y);
}

void SetPoints(const Polyline& line, Json& arrow) {
  const Vec start = Round(line.front(), kCoordinatePlaces);
  Json points = Json::array();
  for (const Vec point : line) {
    points.push_back(Pair(Round(Round(point, kCoordinatePlaces) - start, kCoordinatePlaces)));
  }
  // Without these the editor would route the arrow its own way at the first touch.
  Json fixed;
  for (size_t i = 2; i + 1 < points.size(); ++i) {
    fixed.push_back({{"index", i}, {"start", points[i - 1]}, {"end", points[i]}});
  }
  const Vec size = Round(BoundsOf(line).size(), kCoordinatePlaces);
  SetCorner(start, arrow);
  arrow["width"] = JsonNumber(size.x);
  arrow["height"] = JsonNumber(size.y);
  arrow["angle"] = 0;
  arrow["roundness"] = nullptr;
  arrow["points"] = std::move(points);
  arrow["elbowed"] = true;
  arrow["fixedSegments"] = std::move(fixed);
  arrow["startIsSpecial"] = nullptr;
  arrow["endIsSpecial"] = nullptr;
}

void SetBinding(const v1::Shape& shape, Vec end, Json& binding) {
  const Json anchor = Pair(Round(AnchorAt(shape, end), kAnchorPlaces));
  binding["fixedPoint"] = anchor;
  binding[kRoutedPointKey] = anchor;
  // Older editors read focus and gap, and newer ones mode.
  binding.emplace("focus", 0);
  binding.emplace("gap", JsonNumber(kBindingGap));
  binding["mode"] = "orbit";
}

void ListArrow(const Json& id, Json& shape) {
  Json& bound = shape["boundElements"];
  if (std::none_of(bound.begin(), bound.end(),
                   [&](const Json& entry) { return Member(entry, "id") == id; })) {
    bound.push_back({{"id", id}, {"type", "arrow"}});
  }
}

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

  absl::StatusOr<Page> ReadPage(size_t) const override {
    const absl::StatusOr<std::vector<Element>> elements = ReadElements(file_, text_);
    if (!elements.ok()) return elements.status();
    return MakePage(*elements);
  }

  absl::StatusOr<int> Reroute(size_t, const v1::RouteResponse& response) override {
    const absl::StatusOr<std::vector<Element>> elements = ReadElements(file_, text_);
    if (!elements.ok()) return elements.status();
    Json& list = file_["elements"];
    const Json before = list;
    int changed = 0;
    for (const auto& [i, line] : ArrowPoints(*elements, response)) {
      const Element& arrow = (*elements)[i];
      SetPoints(line, list[i]);
      for (int e = 0; e < 2; ++e) {
        const End& end = arrow.ends[e];
        if (!end.element) continue;
        if (!end.pin) {
          SetBinding((*elements)[*end.element].shape, e == 0 ? line.front() : line.back(),
                     list[i][kBindingKeys[e]]);
        }
        ListArrow(Member(list[i], "id"), list[*end.element]);
      }
      if (arrow.label) {
        const Vec corner = LabelCentre(line) - SizeOf((*elements)[*arrow.label].shape) * 0.5;
        SetCorner(Round(corner, kCoordinatePlaces), list[*arrow.label]);
      }
      if (list[i] != before[i]) ++changed;
    }
    for (size_t i = 0; i < list.size(); ++i) {
      if (list[i] == before[i]) continue;
      RaiseVersion(list[i]);
      dirty_ = true;
    }
    return changed;
  }

  // In the layout of the original, so that a diff shows only what changed.
  std::string Write() const override {
    if (!dirty_) return text_;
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
  bool dirty_ = false;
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
