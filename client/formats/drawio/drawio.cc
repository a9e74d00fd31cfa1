#include "client/formats/drawio/drawio.h"

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/escaping.h"
#include "client/formats/codecs.h"
#include "client/formats/drawio/cells.h"
#include "client/formats/drawio/edges.h"
#include "client/formats/drawio/shapes.h"
#include "client/formats/errors.h"
#include "client/formats/text.h"
#include "wire/percent.h"

namespace elbow::formats::drawio {
namespace {

constexpr char kModelTag[] = "mxGraphModel";

// A page with its cells, which point into the file or, if the page is packed, into `unpacked`.
struct OpenPage {
  std::unique_ptr<pugi::xml_document> unpacked;
  std::vector<Cell> cells;
};

absl::StatusOr<pugi::xml_document> Unpack(std::string_view packed) {
  absl::StatusOr<std::string> text = std::string(packed);
  if (!packed.starts_with('<')) {
    text = DecodeBase64(packed);
    if (text.ok()) text = Inflate(*text);
    if (text.ok() && text->starts_with('%')) text = PercentDecoded(*text);
    if (text.ok()) text = DecodeText(*text);
  }
  if (!text.ok()) return text.status();
  return ParseXml(*text);
}

std::string Pack(const pugi::xml_document& page) {
  return absl::Base64Escape(Deflate(PercentEncoded(WriteXml(page))));
}

// The node that holds a packed page, beside any that are only white space.
pugi::xml_node PackedText(pugi::xml_node page) {
  return page.find_child([](pugi::xml_node child) {
    return (child.type() == pugi::node_pcdata || child.type() == pugi::node_cdata) &&
           !Trim(child.value()).empty();
  });
}

// `packed` is the page's text, if it has any.
absl::StatusOr<OpenPage> OpenCells(pugi::xml_node page, std::string_view packed) {
  OpenPage open;
  pugi::xml_node model = page.child(kModelTag);
  if (model.empty() && !packed.empty()) {
    absl::StatusOr<pugi::xml_document> xml = Unpack(Trim(packed));
    if (!xml.ok()) return xml.status();
    open.unpacked = std::make_unique<pugi::xml_document>(*std::move(xml));
    model = open.unpacked->child(kModelTag);
    if (model.empty()) return BadInput("the page holds no {}", kModelTag);
  }
  absl::StatusOr<std::vector<Cell>> cells = ReadCells(model);
  if (!cells.ok()) return cells.status();
  open.cells = *std::move(cells);
  return open;
}

class DrawioDocument : public Document {
 public:
  DrawioDocument(std::string_view text, pugi::xml_document xml)
      : xml_(std::move(xml)), patch_(text, xml_) {
    for (const pugi::xml_node page : xml_.child("mxfile").children("diagram")) {
      pages_.push_back(page);
    }
    if (!xml_.child(kModelTag).empty()) pages_.push_back(xml_);
  }

  Format format() const override { return Format::kDrawio; }

  std::vector<std::string> page_names() const override {
    std::vector<std::string> names;
    names.reserve(pages_.size());
    for (const pugi::xml_node page : pages_) names.emplace_back(page.attribute("name").value());
    return names;
  }

  absl::StatusOr<Sketch> ReadSketch(size_t index) const override {
    const absl::StatusOr<OpenPage> open = OpenAt(index);
    if (!open.ok()) return open.status();
    Sketch sketch = {.figures = ReadFigures(open->cells)};
    for (const Cell& cell : open->cells) {
      if (cell.edge) sketch.arrows.push_back(ReadEdge(cell));
    }
    return sketch;
  }

  absl::StatusOr<Ids> Apply(size_t index, const Changes& changes) override {
    const absl::StatusOr<OpenPage> open = OpenAt(index);
    if (!open.ok()) return open.status();
    Ids changed;
    for (const Cell& cell : open->cells) {
      const auto change = changes.find(cell.id);
      if (!cell.edge || change == changes.end()) continue;
      const std::vector<pugi::xml_node> nodes = WriteEdge(cell, change->second);
      if (!nodes.empty()) changed.insert(cell.id);
      if (open->unpacked) continue;
      for (const pugi::xml_node node : nodes) patch_.Replace(node, WriteXml(node));
    }
    if (!changed.empty() && open->unpacked) {
      repacked_[index] = Pack(*open->unpacked);
      patch_.Replace(PackedText(pages_[index]), repacked_[index]);
    }
    return changed;
  }

  std::string Write() const override { return patch_.Apply(); }

 private:
  absl::StatusOr<OpenPage> OpenAt(size_t index) const {
    const auto found = repacked_.find(index);
    if (found != repacked_.end()) return OpenCells(pages_[index], found->second);
    return OpenCells(pages_[index], PackedText(pages_[index]).value());
  }

  pugi::xml_document xml_;
  XmlPatch patch_;
  // The parent of each page's model.
  std::vector<pugi::xml_node> pages_;
  // The text of each packed page that has changed.
  std::map<size_t, std::string> repacked_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Document>> Open(std::string_view text, pugi::xml_document xml) {
  const std::string root = xml.document_element().name();
  auto document = std::make_unique<DrawioDocument>(text, std::move(xml));
  if (!document->page_names().empty()) return document;
  if (root == "mxfile") return BadInput("this draw.io file has no page");
  return BadInput("this is no draw.io file: its root element is {}, not \"mxfile\"", Quote(root));
}

}  // namespace elbow::formats::drawio
