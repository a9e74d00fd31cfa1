#include "client/formats/drawio/cells.h"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "absl/strings/str_replace.h"
#include "client/formats/errors.h"
#include "client/formats/sketch.h"
#include "client/formats/text.h"

namespace elbow::formats::drawio {
namespace {

std::string StripMarkup(std::string_view html) {
  std::string text;
  for (size_t open; (open = html.find('<')) != std::string_view::npos;) {
    const size_t close = html.find('>', open);
    if (close == std::string_view::npos) break;
    text += html.substr(0, open);
    const std::string_view tag = html.substr(open + 1, close - open - 1);
    const std::string_view name = tag.substr(0, tag.find_first_of(" /", 1));
    const bool block = name == "div" || name == "/div" || name == "/p" || name == "/li" ||
                       name == "/tr" || name.starts_with("/h");
    if (name == "br" || (block && !text.ends_with('\n'))) text += '\n';
    html.remove_prefix(close + 1);
  }
  text += html;
  return absl::StrReplaceAll(
      text, {{"&nbsp;", " "}, {"&lt;", "<"}, {"&gt;", ">"}, {"&quot;", "\""}, {"&amp;", "&"}});
}

double MarkedFontSize(std::string_view html) {
  constexpr std::string_view kKey = "font-size:";
  const size_t start = html.find(kKey);
  if (start == std::string_view::npos) return 0;
  html.remove_prefix(start + kKey.size());
  return ParseNumber(html.substr(0, html.find("px"))).value_or(0);
}

// A missing number is zero. One that is not a number sets `status`.
Vec ReadPair(pugi::xml_node node, const char* first, const char* second, absl::Status& status) {
  const auto read = [&](const char* name) {
    const char* text = node.attribute(name).as_string("0");
    const std::optional<double> number = ParseNumber(text);
    if (!number) status.Update(BadInput("{} is {}, not a finite number", name, Quote(text)));
    return number.value_or(0);
  };
  return {read(first), read(second)};
}

absl::StatusOr<Geometry> ReadGeometry(pugi::xml_node node) {
  absl::Status status;
  const auto point = [&](const char* role) -> std::optional<Vec> {
    const pugi::xml_node child = node.find_child_by_attribute("as", role);
    if (child.empty()) return std::nullopt;
    return ReadPair(child, "x", "y", status);
  };
  Geometry geometry = {.position = ReadPair(node, "x", "y", status),
                       .size = ReadPair(node, "width", "height", status),
                       .relative = node.attribute("relative").as_bool(),
                       .offset = point("offset").value_or(Vec()),
                       .loose_ends = {point("sourcePoint"), point("targetPoint")}};
  if (!status.ok()) return status;
  Polyline waypoints;
  for (const pugi::xml_node child :
       node.find_child_by_attribute("as", "points").children("mxPoint")) {
    waypoints.push_back(ReadPair(child, "x", "y", status));
  }
  if (status.ok()) geometry.waypoints = std::move(waypoints);
  return geometry;
}

// `element` is an mxCell, or an object that wraps one and holds its id and label.
absl::StatusOr<Cell> ReadCell(pugi::xml_node element, UniqueIds& ids) {
  const bool wrapped = !element.child("mxCell").empty();
  Cell cell = {.node = wrapped ? element.child("mxCell") : element};
  cell.id = ids.Claim(element.attribute("id").as_string(cell.node.attribute("id").value()));
  cell.style = CellStyle(cell.node.attribute("style").value());
  const char* label = element.attribute(wrapped ? "label" : "value").value();
  if (cell.style.Get("noLabel") != "1") {
    const bool html = cell.style.Get("html") == "1" || cell.style.Get("whiteSpace") == "wrap";
    cell.text = Trim(html ? StripMarkup(label) : label);
    if (html) cell.marked_font_size = MarkedFontSize(label);
  }
  cell.edge = cell.node.attribute("edge").as_bool();
  cell.vertex = !cell.edge && cell.node.attribute("vertex").as_bool();
  absl::StatusOr<Geometry> geometry = ReadGeometry(cell.node.child("mxGeometry"));
  if (!geometry.ok()) return At("cell " + Quote(cell.id), geometry.status());
  cell.geometry = *geometry;
  return cell;
}

void Link(std::vector<Cell>& cells) {
  std::unordered_map<std::string_view, Cell*> by_id;
  for (Cell& cell : cells) by_id[cell.id] = &cell;
  for (Cell& cell : cells) {
    if (Cell* parent = by_id[cell.node.attribute("parent").value()]) {
      cell.parent = parent;
      parent->children.push_back(&cell);
    }
    for (int e = 0; e < 2 && cell.edge; ++e) {
      if (Cell* end = by_id[cell.node.attribute(e == 0 ? "source" : "target").value()]) {
        cell.ends[e] = end;
        end->connected = true;
      }
    }
  }
}

// Its parent has been placed.
void Place(Cell& cell) {
  cell.hidden = !cell.node.attribute("visible").as_bool(true);
  // Older editors lock a cell by forbidding each kind of change.
  cell.locked = cell.style.Get("locked") == "1" || (cell.edge && cell.style.Get("movable") == "0" &&
                                                    cell.style.Get("editable") == "0");
  const Geometry& own = cell.geometry;
  if (cell.vertex) cell.origin = own.position;
  if (cell.parent == nullptr) return;
  const Cell& parent = *cell.parent;
  cell.hidden |= parent.hidden || parent.node.attribute("collapsed").as_bool();
  cell.locked |= parent.locked;
  cell.on_edge = parent.edge || parent.on_edge;
  if (cell.vertex && own.relative) {
    // Such a child, a port for one, turns with its parent.
    const Vec size = parent.geometry.size;
    const Vec corner = Vec{own.position.x * size.x, own.position.y * size.y} + own.offset;
    const Vec to_centre = (size - own.size) * 0.5;
    cell.origin = to_centre + Rotate(corner - to_centre, parent.style.Number("rotation"));
  }
  cell.origin = cell.origin + parent.origin;
}

// Parents before children, which need not be their order in the file.
absl::Status PlaceAll(std::vector<Cell>& cells) {
  std::vector<std::vector<Cell*>> by_depth(kMaxDepth + 1);
  for (Cell& cell : cells) {
    size_t depth = 0;
    for (const Cell* above = cell.parent; above != nullptr; above = above->parent) {
      if (++depth > kMaxDepth) {
        return BadInput("cell {}: it is within itself, or nesting is over the limit of {} levels",
                        Quote(cell.id), kMaxDepth);
      }
    }
    by_depth[depth].push_back(&cell);
  }
  for (const std::vector<Cell*>& level : by_depth) {
    for (Cell* cell : level) Place(*cell);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<Cell>> ReadCells(pugi::xml_node model) {
  std::vector<Cell> cells;
  UniqueIds ids;
  for (const pugi::xml_node element : model.child("root").children()) {
    if (element.type() != pugi::node_element) continue;
    if (cells.size() == kMaxElements) {
      return BadInput("the page is over the limit of {} cells", kMaxElements);
    }
    absl::StatusOr<Cell> cell = ReadCell(element, ids);
    if (!cell.ok()) return cell.status();
    cells.push_back(*std::move(cell));
  }
  Link(cells);
  if (absl::Status status = PlaceAll(cells); !status.ok()) return status;
  return cells;
}

}  // namespace elbow::formats::drawio
