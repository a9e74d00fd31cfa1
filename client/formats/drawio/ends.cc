#include "client/formats/drawio/ends.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "client/formats/drawio/shapes.h"
#include "client/formats/text.h"

namespace elbow::formats::drawio {
namespace {

constexpr Vec kMiddle = {0.5, 0.5};

struct Keys {
  const char* x;
  const char* y;
  const char* dx;
  const char* dy;
  const char* perimeter;
  const char* sides;
  // A copy of an x and y that the router chose. While they agree, the end is not the author's pin,
  // and the router may choose again.
  const char* routed;
};
constexpr Keys kKeys[] = {
    {"exitX", "exitY", "exitDx", "exitDy", "exitPerimeter", "sourcePortConstraint", "routedExit"},
    {"entryX", "entryY", "entryDx", "entryDy", "entryPerimeter", "targetPortConstraint",
     "routedEntry"}};

// The editor gives a pin in the box that the vertex has before its direction and flips apply.
class PinFrame {
 public:
  // Flips have no effect on a pin that is projected onto the perimeter.
  PinFrame(const Cell& vertex, bool projected) : shape_(ShapeOf(vertex)) {
    const CellStyle& style = vertex.style;
    const std::string_view direction = style.Get("direction");
    const bool upright = direction == "north" || direction == "south";
    const double spacing = style.Number("perimeterSpacing");
    size_ = SizeOf(shape_) + Vec{spacing, spacing} * 2;
    if (style.Get("anchorPointDirection") != "0") {
      turn_ = direction == "south" ? 90 : direction == "west" ? 180 : upright ? 270 : 0;
      if (upright) std::swap(size_.x, size_.y);
    }
    if (projected) return;
    if (style.Get("flipH") == "1" || style.Get("stencilFlipH") == "1") flip_.x = -1;
    if (style.Get("flipV") == "1" || style.Get("stencilFlipV") == "1") flip_.y = -1;
    if (upright) std::swap(flip_.x, flip_.y);
  }

  // A length in the units of a pin.
  Vec Share(Vec v) const {
    return {size_.x > 0 ? v.x / size_.x : 0, size_.y > 0 ? v.y / size_.y : 0};
  }

  Vec ToAnchor(Vec pin) const {
    const Vec v = Flip({(pin.x - 0.5) * size_.x, (pin.y - 0.5) * size_.y});
    const Vec point = CentreOf(shape_) + Rotate(v, turn_ + shape_.rotation());
    return Round(AnchorAt(shape_, point), kAnchorPlaces);
  }

  Vec ToPin(Vec point) const {
    const Vec v = Rotate(point - CentreOf(shape_), -turn_ - shape_.rotation());
    return Round(kMiddle + Share(Flip(v)), kAnchorPlaces);
  }

 private:
  Vec Flip(Vec v) const { return {v.x * flip_.x, v.y * flip_.y}; }

  v1::Shape shape_;
  Vec size_;
  double turn_ = 0;
  Vec flip_ = {1, 1};
};

v1::Outline OutlineOf(std::string_view perimeter) {
  if (perimeter == "ellipsePerimeter") return v1::OUTLINE_ELLIPSE;
  return perimeter == "rhombusPerimeter" ? v1::OUTLINE_DIAMOND : v1::OUTLINE_RECTANGLE;
}

// The anchor that the author chose, if any.
std::optional<Vec> PinOf(const Cell& edge, int end) {
  const Cell& vertex = *edge.ends[end];
  const CellStyle& style = edge.style;
  const Keys& keys = kKeys[end];
  const std::string_view perimeter = PerimeterOf(vertex);
  if (perimeter == "centerPerimeter") return kMiddle;
  const std::optional<double> x = ParseNumber(style.Get(keys.x));
  const std::optional<double> y = ParseNumber(style.Get(keys.y));
  if (!x || !y || style.Get(keys.routed) == fmt::format("{},{}", *x, *y)) return std::nullopt;

  const bool projected = style.Get(keys.perimeter) != "0";
  const PinFrame frame(vertex, projected);
  const Vec pin = Vec{*x, *y} + frame.Share({style.Number(keys.dx), style.Number(keys.dy)});
  return frame.ToAnchor(projected ? ProjectOntoOutline(OutlineOf(perimeter), pin) : pin);
}

void AddHeadings(const Cell& edge, int end, v1::Endpoint& endpoint) {
  const Cell& vertex = *edge.ends[end];
  const std::string_view sides = vertex.style.Get(
      "portConstraint", edge.style.Get(kKeys[end].sides, IsRow(vertex) ? "eastwest" : ""));
  for (const auto& [side, heading] : {std::pair("north", v1::HEADING_UP),
                                      {"east", v1::HEADING_RIGHT},
                                      {"south", v1::HEADING_DOWN},
                                      {"west", v1::HEADING_LEFT}}) {
    if (sides.find(side) != std::string_view::npos) endpoint.add_headings(heading);
  }
}

}  // namespace

v1::Endpoint ReadEnd(const Cell& edge, int end) {
  const Cell& vertex = *edge.ends[end];
  v1::Endpoint endpoint;
  endpoint.set_shape(vertex.id);
  if (const std::optional<Vec> pin = PinOf(edge, end)) {
    SetPoint(*pin, endpoint.mutable_anchor());
  } else {
    AddHeadings(edge, end, endpoint);
    endpoint.set_gap(std::max(0.0, vertex.style.Number("perimeterSpacing")));
  }
  return endpoint;
}

void WriteEnd(const Cell& edge, int end, Vec point, CellStyle& style) {
  if (PinOf(edge, end)) return;
  const Cell& vertex = *edge.ends[end];
  const Keys& keys = kKeys[end];
  // A scene has only the box of a hexagon or a triangle. From the middle of a side, the editor's
  // projection carries the edge straight on to the true outline.
  const std::string_view perimeter = PerimeterOf(vertex);
  const Vec unflipped = PinFrame(vertex, /*projected=*/true).ToPin(point);
  const bool projected = (unflipped.x == 0.5 || unflipped.y == 0.5) &&
                         perimeter.find("Perimeter") != std::string_view::npos &&
                         perimeter != "rectanglePerimeter" &&
                         OutlineOf(perimeter) == v1::OUTLINE_RECTANGLE;
  const Vec pin = PinFrame(vertex, projected).ToPin(point);
  style.Set(keys.x, fmt::format("{}", pin.x));
  style.Set(keys.y, fmt::format("{}", pin.y));
  style.Set(keys.dx, "0");
  style.Set(keys.dy, "0");
  style.Set(keys.perimeter, projected ? "1" : "0");
  style.Set(keys.routed, fmt::format("{},{}", pin.x, pin.y));
}

}  // namespace elbow::formats::drawio
