#include "client/formats/drawio/shapes.h"

#include <algorithm>
#include <utility>

#include "client/formats/drawio/captions.h"
#include "client/formats/drawio/outlines.h"

namespace elbow::formats::drawio {
namespace {

// Rows or columns under a heading.
bool IsStack(const Cell& cell) {
  const CellStyle& style = cell.style;
  return style.Is("table") || style.Is("tableRow") ||
         (style.Is("swimlane") && style.Get("childLayout") == "stackLayout");
}

// "swimlane" marks classes and lists as well as lanes, and tables may hold lanes or text. A stack
// is made of lanes only if what it stacks are lanes that hold shapes of their own.
bool IsLane(const Cell& cell) {
  if (IsStack(cell)) {
    return std::ranges::any_of(cell.children, [](const Cell* child) { return IsLane(*child); });
  }
  return cell.style.Is("swimlane") && (!cell.children.empty() || !cell.connected);
}

// The cells within a class or a table, which is one solid shape.
std::vector<bool> FindRecordParts(const std::vector<Cell>& cells) {
  std::vector<bool> parts(cells.size());
  for (const Cell& cell : cells) {
    if (!IsStack(cell) || IsLane(cell)) continue;
    for (const Cell* child : cell.children) parts[child - cells.data()] = true;
  }
  return parts;
}

// Groups and plain text have no outline that a route could be seen to cross.
bool IsUnseen(const CellStyle& style) {
  const std::string_view unset = style.Is("text") || style.Is("group") ? "none" : "default";
  return style.Get("strokeColor", unset) == "none" && style.Get("fillColor", unset) == "none" &&
         style.Get("shape").empty() && style.Get("image").empty();
}

// A small group that is drawn with loose lines, and that no edge is attached to.
bool IsIcon(const Cell& cell) {
  const auto is_stroke = [](const Cell* child) {
    return child->edge && child->ends[0] == nullptr && child->ends[1] == nullptr;
  };
  return cell.style.Is("group") &&
         std::max(cell.geometry.size.x, cell.geometry.size.y) <= kMaxIconSize &&
         std::ranges::any_of(cell.children, is_stroke) &&
         std::ranges::none_of(cell.children, &Cell::connected);
}

void AddVertex(const Cell& cell, bool record_part, std::vector<Figure>& figures) {
  const CellStyle& style = cell.style;
  const bool unseen = IsUnseen(style) && !IsIcon(cell);
  const bool is_shape = cell.connected || (!unseen && !record_part);
  if (is_shape) {
    Figure figure = {
        .shape = ShapeOf(cell), .text = cell.text, .crossable = unseen || style.Is("line")};
    figure.shape.set_passable(IsLane(cell) || PerimeterOf(cell) == "centerPerimeter" ||
                              style.Is("umlLifeline") || (style.Is("line") && !cell.connected));
    figures.push_back(std::move(figure));
  }
  if (cell.text.empty() || record_part) return;
  Figure text = {.kind = is_shape ? Figure::kTitle : Figure::kText,
                 .shape = CaptionOf(cell),
                 .text = cell.text,
                 .owner = is_shape ? cell.id : "",
                 .opaque = style.Get("labelBackgroundColor", "none") != "none"};
  text.shape.set_id(is_shape ? cell.id + "/label" : cell.id);
  // A filled text box with no outline is a caption with a background.
  if (style.Names("text") && !cell.connected && is_shape &&
      style.Get("strokeColor", "none") == "none") {
    figures.back().kind = Figure::kText;
    figures.back().opaque = true;
  } else {
    figures.push_back(std::move(text));
  }
}

}  // namespace

std::vector<Figure> ReadFigures(const std::vector<Cell>& cells) {
  const std::vector<bool> record_parts = FindRecordParts(cells);
  std::vector<Figure> figures;
  for (size_t i = 0; i < cells.size(); ++i) {
    const Cell& cell = cells[i];
    if (cell.vertex && !cell.hidden && !cell.on_edge) AddVertex(cell, record_parts[i], figures);
  }
  return figures;
}

bool IsRow(const Cell& vertex) {
  return vertex.parent != nullptr && IsStack(*vertex.parent) && !vertex.style.Is("swimlane") &&
         vertex.geometry.size.x == vertex.parent->geometry.size.x;
}

}  // namespace elbow::formats::drawio
