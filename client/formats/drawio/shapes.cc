#include "client/formats/drawio/shapes.h"

#include <algorithm>
#include <utility>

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

// Where the label is drawn, which may be beside the cell.
Bounds TextBounds(const Cell& cell) {
  const CellStyle& style = cell.style;
  const auto share = [&](std::string_view key, std::string_view fallback) {
    const std::string_view side = style.Get(key, fallback);
    return side == "left" || side == "top" ? 0 : side == "right" || side == "bottom" ? 1 : 0.5;
  };
  const bool below = style.Names("image") || style.Names("icon");
  const bool text = style.Names("text");
  const Vec place = {share("labelPosition", ""),
                     share("verticalLabelPosition", below ? "bottom" : "")};
  const Vec align = {share("align", text ? "left" : ""),
                     share("verticalAlign", text || below ? "top" : "")};
  const Vec box = cell.geometry.size;
  const Vec size = TextSize(cell);
  const Vec corner = cell.origin + Vec{(2 * place.x - 1) * box.x + align.x * (box.x - size.x),
                                       (2 * place.y - 1) * box.y + align.y * (box.y - size.y)};
  return {corner, corner + size};
}

void AddVertex(const Cell& cell, PageBuilder& page) {
  v1::Shape shape = ShapeOf(cell);
  const bool drawn = cell.connected || !IsUnseen(cell.style);
  const Bounds text = TextBounds(cell);
  const bool apart = !cell.text.empty() && shape.rotation() == 0 &&
                     !(drawn && BoundsOf(shape).Holds(text.centre()));
  if (apart) page.AddText(drawn ? cell.id + "/label" : cell.id, text, cell.text);
  if (!drawn) return;
  shape.set_passable(IsLane(cell) || PerimeterOf(cell) == "centerPerimeter" ||
                     cell.style.Is("umlLifeline"));
  page.AddShape(std::move(shape), apart ? "" : cell.text);
}

}  // namespace

void AddShapes(const std::vector<Cell>& cells, PageBuilder& page) {
  const std::vector<bool> record_parts = FindRecordParts(cells);
  for (size_t i = 0; i < cells.size(); ++i) {
    const Cell& cell = cells[i];
    if (cell.vertex && !cell.hidden && !cell.on_edge && (cell.connected || !record_parts[i])) {
      AddVertex(cell, page);
    }
  }
}

v1::Shape ShapeOf(const Cell& vertex) {
  v1::Shape shape;
  shape.set_id(vertex.id);
  SetBox(Round(vertex.origin, kCoordinatePlaces), vertex.geometry.size, &shape);
  const CellStyle& style = vertex.style;
  shape.set_rotation(style.Number("rotation"));
  const std::string_view perimeter = PerimeterOf(vertex);
  if (perimeter == "ellipsePerimeter" || style.Is("ellipse")) {
    shape.set_outline(v1::OUTLINE_ELLIPSE);
  } else if (perimeter == "rhombusPerimeter" || style.Is("rhombus") ||
             style.Is("mxgraph.flowchart.decision")) {
    shape.set_outline(v1::OUTLINE_DIAMOND);
  }
  return shape;
}

std::string_view PerimeterOf(const Cell& vertex) {
  const CellStyle& style = vertex.style;
  return style.Get("perimeter", style.Names("ellipse")    ? "ellipsePerimeter"
                                : style.Names("rhombus")  ? "rhombusPerimeter"
                                : style.Names("triangle") ? "trianglePerimeter"
                                                          : "rectanglePerimeter");
}

bool IsRow(const Cell& vertex) {
  return vertex.parent != nullptr && IsStack(*vertex.parent) && !vertex.style.Is("swimlane") &&
         vertex.geometry.size.x == vertex.parent->geometry.size.x;
}

}  // namespace elbow::formats::drawio
