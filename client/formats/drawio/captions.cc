#include "client/formats/drawio/captions.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "client/formats/drawio/outlines.h"
#include "client/formats/sketch.h"
#include "client/formats/text.h"

namespace elbow::formats::drawio {
namespace {

constexpr double kLineHeight = 1.2;
constexpr double kBoldWidening = 1.06;
// What the editor adds to the spacing above and below text.
constexpr double kExtraTop = 5;
constexpr double kExtraBottom = 1;

Vec TextSize(const Cell& cell, double room) {
  const CellStyle& style = cell.style;
  const double given = style.Number("fontSize", cell.edge || style.Names("edgeLabel") ? 11 : 12);
  const double font_size =
      std::clamp(cell.marked_font_size > 0 ? cell.marked_font_size : given, 1.0, 1000.0);
  const bool bold = std::fmod(style.Number("fontStyle", style.Names("swimlane") ? 1 : 0), 2) == 1;
  const double em = font_size * (bold ? kBoldWidening : 1);
  if (style.Get("whiteSpace") != "wrap" || room < font_size) room = Bounds::kFar;
  Vec size;
  for (const std::string_view line : Split(cell.text, '\n')) {
    size.y += font_size * kLineHeight;
    double width = 0;
    for (const std::string_view word : Split(line, ' ')) {
      const double word_width = TextWidth(word) * em;
      if (width > 0 && width + word_width > room) {
        size.y += font_size * kLineHeight;
        width = 0;
      }
      size.x = std::max(size.x, width + word_width);
      width += word_width + TextWidth(" ") * em;
    }
  }
  return Round(size, 0);
}

double Share(std::string_view side) {
  return side == "left" || side == "top" ? 0 : side == "right" || side == "bottom" ? 1 : 0.5;
}

// The part of the cell, or of what lies beside it, that the text is set in.
Bounds TextArea(const Cell& cell, bool sideways) {
  const CellStyle& style = cell.style;
  if (cell.edge) return {{}, {}};
  Vec size = cell.geometry.size;
  const bool below = style.Names("image") || style.Names("icon");
  const Vec corner = {
      (2 * Share(style.Get("labelPosition")) - 1) * size.x,
      (2 * Share(style.Get("verticalLabelPosition", below ? "bottom" : "")) - 1) * size.y};
  if (style.Is("swimlane") || style.Is("table") || style.Is("tableRow")) {
    const double heading = style.Number("startSize", style.Names("swimlane") ? 23 : 40);
    if (heading > 0) size[sideways ? 0 : 1] = heading;
  } else if (style.Is("umlFrame")) {
    size = {style.Number("width", 60), style.Number("height", 30)};
  } else if (style.Is("umlLifeline")) {
    size.y = style.Number("size", 40);
  }
  return {corner, corner + size};
}

}  // namespace

Bounds TextBox(const Cell& cell) {
  const CellStyle& style = cell.style;
  const bool sideways = style.Get("horizontal") == "0";
  const Bounds area = TextArea(cell, sideways);
  Vec room = area.size();
  if (sideways) std::swap(room.x, room.y);

  const bool plain = style.Names("text") || style.Names("edgeLabel");
  const bool top = plain || style.Names("image") || style.Names("icon") || style.Names("group") ||
                   style.Names("line");
  const Vec align = {Share(style.Get("align", plain ? "left" : "")),
                     Share(style.Get("verticalAlign", top ? "top" : ""))};
  const double spacing = style.Number("spacing", 2);
  const Vec before = {spacing + style.Number("spacingLeft"),
                      spacing + style.Number("spacingTop") + (align.y == 0 ? kExtraTop : 0)};
  const Vec after = {spacing + style.Number("spacingRight"),
                     spacing + style.Number("spacingBottom") + (align.y == 1 ? kExtraBottom : 0)};
  Vec size = TextSize(cell, room.x - before.x - after.x);
  Vec centre;
  for (const int axis : {0, 1}) {
    const double spare = room[axis] - before[axis] - after[axis] - size[axis];
    centre[axis] = before[axis] + align[axis] * spare + (size[axis] - room[axis]) / 2;
  }
  if (sideways) {
    // It reads upwards.
    std::swap(size.x, size.y);
    centre = {centre.y, -centre.x};
  }
  centre = centre + area.centre();
  return {centre - size * 0.5, centre + size * 0.5};
}

v1::Shape CaptionOf(const Cell& vertex) {
  v1::Shape shape = BoxOf(vertex);
  const Bounds text = TextBox(vertex);
  const Vec from_centre = text.centre() - vertex.geometry.size * 0.5;
  const Vec centre = CentreOf(shape) + Rotate(from_centre, shape.rotation());
  SetBox(Round(centre - text.size() * 0.5, kCoordinatePlaces),
         Round(text.size(), kCoordinatePlaces), &shape);
  return shape;
}

}  // namespace elbow::formats::drawio
