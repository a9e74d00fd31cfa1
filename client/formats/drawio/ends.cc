#include "client/formats/drawio/ends.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "client/formats/drawio/outlines.h"
#include "client/formats/drawio/shapes.h"
#include "client/formats/lines.h"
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
  const char* spacing;
  const char* marker;
  const char* marker_size;
  // A copy of an x and y that the router chose. While they agree, the end is not the author's pin,
  // and the router may choose again.
  const char* routed;
};
constexpr Keys kKeys[] = {
    {"exitX", "exitY", "exitDx", "exitDy", "exitPerimeter", "sourcePortConstraint",
     "sourcePerimeterSpacing", "startArrow", "startSize", "routedExit"},
    {"entryX", "entryY", "entryDx", "entryDy", "entryPerimeter", "targetPortConstraint",
     "targetPerimeterSpacing", "endArrow", "endSize", "routedEntry"}};

// The editor gives a pin in the box that the vertex has before its direction and flips apply.
class PinFrame {
 public:
  // Flips have no effect on a pin that is projected onto the perimeter.
  PinFrame(const Cell& vertex, bool projected) : shape_(BoxOf(vertex)) {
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

  Vec ToPoint(Vec pin) const {
    const Vec v = Flip({(pin.x - 0.5) * size_.x, (pin.y - 0.5) * size_.y});
    return CentreOf(shape_) + Rotate(v, turn_ + shape_.rotation());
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

std::optional<Vec> PinOf(const Cell& edge, int end) {
  const std::optional<double> x = ParseNumber(edge.style.Get(kKeys[end].x));
  const std::optional<double> y = ParseNumber(edge.style.Get(kKeys[end].y));
  if (!x || !y) return std::nullopt;
  return Vec{*x, *y};
}

std::string Spelt(Vec pin) { return fmt::format("{},{}", pin.x, pin.y); }

// The point that the author chose, if any.
std::optional<Vec> AuthorsPoint(const Cell& edge, int end) {
  const Cell& vertex = *edge.ends[end];
  if (PerimeterOf(vertex) == "centerPerimeter") return CentreOf(BoxOf(vertex));
  const std::optional<Vec> pin = PinOf(edge, end);
  if (!pin || edge.style.Get(kKeys[end].routed) == Spelt(*pin)) return std::nullopt;
  return FixedPoint(edge, end);
}

// The sides on which there is something to meet. Empty for all.
std::vector<v1::Heading> DrawnSides(const Cell& vertex) {
  const CellStyle& style = vertex.style;
  const bool line = style.Is("line") || PerimeterOf(vertex) == "backbonePerimeter";
  const bool open = style.Is("partialRectangle") && style.Get("fillColor") == "none";
  std::vector<v1::Heading> sides;
  for (const auto& [key, way] :
       {std::pair("top", Vec{0, -1}), {"right", {1, 0}}, {"bottom", {0, 1}}, {"left", {-1, 0}}}) {
    if (line ? way.x == 0 : open && style.Get(key) != "0") {
      sides.push_back(NearestHeading(Rotate(Directed(vertex, way), style.Number("rotation"))));
    }
  }
  if (sides.size() == 4) sides.clear();
  return sides;
}

// How long the editor draws the marker, which is never wider than long.
double HeadSize(const Cell& edge, int end) {
  constexpr double kFlexArrowHead = 30;
  const CellStyle& style = edge.style;
  const std::string_view marker = style.Get(kKeys[end].marker, end == 1 ? "classic" : "none");
  if (marker == "none" || marker.empty()) return 0;
  if (style.Is("flexArrow")) return kFlexArrowHead;
  const double unit = std::clamp(style.Number(kKeys[end].marker_size, 6), 0.0, 1000.0) +
                      std::clamp(style.Number("strokeWidth", 1), 0.0, 1000.0);
  // These are two signs, one behind the other.
  if (marker.starts_with("ER") || marker == "doubleBlock") return 2 * unit + 8;
  return marker.starts_with("circle") ? 2 * unit + 2 : unit + 2;
}

}  // namespace

std::optional<Vec> FixedPoint(const Cell& edge, int end) {
  const std::optional<Vec> pin = PinOf(edge, end);
  if (!pin) return std::nullopt;
  const Cell& vertex = *edge.ends[end];
  const CellStyle& style = edge.style;
  const Keys& keys = kKeys[end];
  const bool projected = style.Get(keys.perimeter) != "0";
  const PinFrame frame(vertex, projected);
  const Vec point =
      frame.ToPoint(*pin + frame.Share({style.Number(keys.dx), style.Number(keys.dy)}));
  return projected ? PerimeterPoint(vertex, point, /*orthogonal=*/false, /*spacing=*/0) : point;
}

double SpacingAt(const Cell& edge, int end) {
  return edge.style.Number("perimeterSpacing") + edge.style.Number(kKeys[end].spacing);
}

std::vector<v1::Heading> AllowedSides(const Cell& edge, int end, std::string_view fallback) {
  const std::string_view names =
      edge.ends[end]->style.Get("portConstraint", edge.style.Get(kKeys[end].sides, fallback));
  std::vector<v1::Heading> sides;
  for (const auto& [name, side] : {std::pair("north", v1::HEADING_UP),
                                   {"east", v1::HEADING_RIGHT},
                                   {"south", v1::HEADING_DOWN},
                                   {"west", v1::HEADING_LEFT}}) {
    if (names.find(name) != std::string_view::npos) sides.push_back(side);
  }
  return sides;
}

ArrowEnd ReadEnd(const Cell& edge, int end) {
  ArrowEnd read = {.bound = edge.ends[end] != nullptr};
  v1::Endpoint& place = read.place;
  place.set_head_size(HeadSize(edge, end));
  if (!read.bound) {
    SetPoint(edge.origin + edge.geometry.loose_ends[end].value_or(Vec()), place.mutable_point());
    return read;
  }
  const Cell& vertex = *edge.ends[end];
  place.set_shape(vertex.id);
  if (const std::optional<Vec> point = AuthorsPoint(edge, end)) {
    SetPoint(Round(AnchorAt(ShapeOf(vertex), *point), kAnchorPlaces), place.mutable_anchor());
    return read;
  }
  std::vector<v1::Heading> sides = AllowedSides(edge, end, IsRow(vertex) ? "eastwest" : "");
  if (sides.empty()) sides = DrawnSides(vertex);
  for (const v1::Heading side : sides) place.add_headings(side);
  place.set_gap(std::max(0.0, vertex.style.Number("perimeterSpacing") + SpacingAt(edge, end)));
  return read;
}

void WriteEnd(const Cell& edge, int end, Vec point, CellStyle& style) {
  constexpr double kSame = 0.1;
  const std::optional<Vec> chosen = AuthorsPoint(edge, end);
  if (chosen && Length(*chosen - point) < kSame) return;
  const Keys& keys = kKeys[end];
  const Vec pin = PinFrame(*edge.ends[end], /*projected=*/false).ToPin(point);
  style.Set(keys.x, fmt::format("{}", pin.x));
  style.Set(keys.y, fmt::format("{}", pin.y));
  style.Set(keys.dx, "0");
  style.Set(keys.dy, "0");
  style.Set(keys.perimeter, "0");
  style.Set(keys.routed, Spelt(pin));
}

}  // namespace elbow::formats::drawio
