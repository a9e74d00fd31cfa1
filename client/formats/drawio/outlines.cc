#include "client/formats/drawio/outlines.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <optional>
#include <utility>

#include "client/formats/lines.h"
#include "client/formats/sketch.h"

namespace elbow::formats::drawio {
namespace {

constexpr Vec kMiddle = {0.5, 0.5};

bool IsOneOf(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

bool IsUpright(const Cell& vertex) {
  return IsOneOf(vertex.style.Get("direction"), {"north", "south"});
}

// Without the name of the library of flowchart shapes.
std::string_view ShapeName(const CellStyle& style) {
  constexpr std::string_view kFlowchart = "mxgraph.flowchart.";
  for (const std::string_view name : {"ellipse", "rhombus", "triangle"}) {
    if (style.Is(name)) return name;
  }
  const std::string_view name = style.Get("shape");
  return name.starts_with(kFlowchart) ? name.substr(kFlowchart.size()) : name;
}

// The corners of a shape that faces east, as anchors. Empty if it has no such outline.
Polyline EastwardCorners(const Cell& vertex, std::string_view name) {
  const CellStyle& style = vertex.style;
  Vec box = vertex.geometry.size;
  if (IsUpright(vertex)) std::swap(box.x, box.y);
  if (box.x <= 0 || box.y <= 0) return {};
  // Short of 0 and 1, so that no two corners meet.
  const auto share = [](double value, double most) {
    return std::clamp(value, 0.001, most - 0.001);
  };
  const auto slant = [&](double fallback, double most) {
    const bool fixed = style.Get("fixedSize", "0") != "0";
    return share(fixed ? style.Number("size", 20) / box.x : style.Number("size", fallback), most);
  };
  const auto cut = [&](double fallback, double most) {
    const double size = style.Number("size", fallback);
    return Vec{share(size / box.x, most), share(size / box.y, most)};
  };

  if (name == "triangle") return {{0, 0}, {1, 0.5}, {0, 1}};
  if (name == "extract_or_measurement") return {{0.5, 0}, {1, 1}, {0, 1}};
  if (name == "merge_or_storage") return {{0, 0}, {1, 0}, {0.5, 1}};
  if (IsOneOf(name, {"parallelogram", "data"})) {
    const double s = slant(0.2, 1);
    return {{s, 0}, {1, 0}, {1 - s, 1}, {0, 1}};
  }
  if (name == "trapezoid") {
    const double s = slant(0.2, 0.5);
    return {{s, 0}, {1 - s, 0}, {1, 1}, {0, 1}};
  }
  if (name == "manual_operation") return {{0, 0}, {1, 0}, {0.8, 1}, {0.2, 1}};
  if (IsOneOf(name, {"hexagon", "preparation"})) {
    const double s = slant(0.25, 0.5);
    return {{s, 0}, {1 - s, 0}, {1, 0.5}, {1 - s, 1}, {s, 1}, {0, 0.5}};
  }
  if (name == "step") {
    const double s = slant(0.2, 1);
    return {{0, 0}, {1 - s, 0}, {1, 0.5}, {1 - s, 1}, {0, 1}, {s, 0.5}};
  }
  if (name == "manualInput") return {{0, cut(30, 1).y}, {1, 0}, {1, 1}, {0, 1}};
  if (name == "card") return {{cut(30, 1).x, 0}, {1, 0}, {1, 1}, {0, 1}, {0, cut(30, 1).y}};
  if (name == "loopLimit") {
    const Vec s = cut(20, 0.5);
    return {{s.x, 0}, {1 - s.x, 0}, {1, 0.8 * s.y}, {1, 1}, {0, 1}, {0, 0.8 * s.y}};
  }
  if (name == "offPageConnector") {
    const double y = 1 - share(style.Number("size", 0.375), 1);
    return {{0, 0}, {1, 0}, {1, y}, {0.5, 1}, {0, y}};
  }
  if (IsOneOf(name, {"document", "document2"})) {
    // Its foot is one wave of two parabolas.
    const double wave = share(style.Number("size", 0.3), 1);
    Polyline corners = {{0, 0}, {1, 0}};
    for (int i = 0; i <= 8; ++i) {
      const double t = (i % 4) / 4.0;
      corners.push_back({1 - i / 8.0, 1 - wave * (0.5 + (i < 4 ? 1.8 : -1.8) * t * (1 - t))});
    }
    return corners;
  }
  if (name == "cylinder3") {
    const double lid = cut(15, 0.5).y;
    Polyline corners;
    for (int i = 0; i < 14; ++i) {
      const Vec round = Rotate({-1, 0}, (i < 7 ? i : i - 1) * 30);
      corners.push_back({0.5 + round.x / 2, (i < 7 ? lid : 1 - lid) + round.y * lid});
    }
    return corners;
  }
  return {};
}

Polyline Corners(const Cell& vertex, std::string_view name) {
  Polyline corners = EastwardCorners(vertex, name);
  for (Vec& corner : corners)
    corner = Round(kMiddle + Directed(vertex, corner - kMiddle), kAnchorPlaces);
  return corners;
}

// From here on, points are relative to the centre of an upright box that reaches `half` each way.

Vec OnRectangle(Vec half, Vec next, bool orthogonal) {
  if (next == Vec()) next.x = half.x;
  const int axis = std::abs(next.x) * half.y > std::abs(next.y) * half.x || next.y == 0 ? 0 : 1;
  Vec point = next[axis] == 0 ? Vec() : next * (half[axis] / std::abs(next[axis]));
  if (!orthogonal) return point;
  const Vec clamped = {std::clamp(next.x, -half.x, half.x), std::clamp(next.y, -half.y, half.y)};
  if (clamped != next) return clamped;
  point.x = next.x;
  return point;
}

Vec OnEllipse(Vec half, Vec next, bool orthogonal) {
  // The editor drops the fractions.
  const Vec aim = {std::trunc(next.x), std::trunc(next.y)};
  if (aim.x == 0) return aim.y == 0 ? next : Vec{0, std::copysign(half.y, aim.y)};
  for (const int level : {1, 0}) {
    if (!orthogonal || std::abs(next[level]) > half[level]) continue;
    const int along = 1 - level;
    const double reach = half[along] * std::sqrt(1 - std::pow(next[level] / half[level], 2));
    next[along] = next[along] <= -half[along] ? -reach : reach;
    return next;
  }
  return aim * (1 / Length(Vec{aim.x / half.x, aim.y / half.y}));
}

// The last point of the polygon on the ray from `from` through `next`.
std::optional<Vec> LastOnRay(const Polyline& polygon, Vec from, Vec next) {
  const Vec way = Unit(next - from);
  std::optional<double> furthest;
  for (size_t i = 0; i < polygon.size(); ++i) {
    const Vec side = polygon[(i + 1) % polygon.size()] - polygon[i];
    const double turn = Cross(way, side);
    if (turn == 0) continue;
    const double share = Cross(polygon[i] - from, way) / turn;
    const double along = Cross(polygon[i] - from, side) / turn;
    if (std::abs(share - 0.5) <= 0.5 + 1e-9 && along > furthest.value_or(-Bounds::kFar))
      furthest = along;
  }
  if (!furthest) return std::nullopt;
  return from + way * *furthest;
}

Vec OnPolygon(Polyline corners, Vec half, Vec next, bool orthogonal) {
  for (Vec& corner : corners) corner = {(2 * corner.x - 1) * half.x, (2 * corner.y - 1) * half.y};
  Vec from;
  if (orthogonal && std::abs(next.x) <= half.x && next.y != 0) {
    from.x = next.x;
  } else if (orthogonal && std::abs(next.y) <= half.y && next.x != 0) {
    from.y = next.y;
  }
  return LastOnRay(corners, from, next == Vec() ? Vec{0, 1} : next).value_or(Vec());
}

Vec OnBackbone(const Cell& vertex, Vec half, Vec next) {
  const int along = IsUpright(vertex) ? 1 : 0;
  const double reach = vertex.style.Number("strokeWidth", vertex.style.Names("line") ? 4 : 1) / 2 -
                       1 + vertex.style.Number("backboneSize", 2) / 2 - 1;
  next[along] = std::clamp(next[along], -half[along], half[along]);
  next[1 - along] = next[1 - along] < 0 ? -reach - 1 : reach;
  return next;
}

}  // namespace

v1::Shape BoxOf(const Cell& vertex) {
  v1::Shape shape;
  shape.set_id(vertex.id);
  SetBox(Round(vertex.origin, kCoordinatePlaces), vertex.geometry.size, &shape);
  shape.set_rotation(vertex.style.Number("rotation"));
  return shape;
}

v1::Shape ShapeOf(const Cell& vertex) {
  v1::Shape shape = BoxOf(vertex);
  const CellStyle& style = vertex.style;
  const std::string_view name = ShapeName(style);
  const std::string_view perimeter = PerimeterOf(vertex);
  if (style.Is("line")) {
    Vec size = SizeOf(shape);
    double& thickness = size[IsUpright(vertex) ? 0 : 1];
    thickness = std::min(thickness, std::max(1.0, style.Number("strokeWidth", 4)));
    SetBox(CentreOf(shape) - size * 0.5, size, &shape);
  } else if (const Polyline corners = Corners(vertex, name); !corners.empty()) {
    shape.set_outline(v1::OUTLINE_POLYGON);
    for (const Vec corner : corners) SetPoint(corner, shape.add_polygon());
  } else if (perimeter == "ellipsePerimeter" ||
             IsOneOf(name, {"ellipse", "doubleEllipse", "cloud", "startState", "endState",
                            "orEllipse", "sumEllipse", "start_1", "start_2", "on-page_reference",
                            "or_2", "summing_function"})) {
    shape.set_outline(v1::OUTLINE_ELLIPSE);
  } else if (perimeter == "rhombusPerimeter" || IsOneOf(name, {"rhombus", "decision", "sort"})) {
    shape.set_outline(v1::OUTLINE_DIAMOND);
  }
  return shape;
}

Vec Directed(const Cell& vertex, Vec way) {
  const CellStyle& style = vertex.style;
  const std::string_view direction = style.Get("direction");
  if (direction == "south") way = {-way.y, way.x};
  if (direction == "west") way = {-way.x, -way.y};
  if (direction == "north") way = {way.y, -way.x};
  return {style.Get("flipH") == "1" ? -way.x : way.x, style.Get("flipV") == "1" ? -way.y : way.y};
}

std::string_view PerimeterOf(const Cell& vertex) {
  const CellStyle& style = vertex.style;
  return style.Get("perimeter", style.Names("ellipse")    ? "ellipsePerimeter"
                                : style.Names("rhombus")  ? "rhombusPerimeter"
                                : style.Names("triangle") ? "trianglePerimeter"
                                                          : "rectanglePerimeter");
}

bool IsKnownPerimeter(std::string_view perimeter) {
  return IsOneOf(
      perimeter,
      {"rectanglePerimeter", "ellipsePerimeter", "rhombusPerimeter", "trianglePerimeter",
       "hexagonPerimeter", "hexagonPerimeter2", "parallelogramPerimeter", "trapezoidPerimeter",
       "stepPerimeter", "centerPerimeter", "orthogonalPerimeter", "backbonePerimeter", "none"});
}

Vec PerimeterPoint(const Cell& vertex, Vec next, bool orthogonal, double spacing) {
  const v1::Shape box = BoxOf(vertex);
  const std::string_view perimeter = PerimeterOf(vertex);
  spacing += vertex.style.Number("perimeterSpacing");
  const Vec half = SizeOf(box) * 0.5 + Vec{spacing, spacing};
  if (IsOneOf(perimeter, {"centerPerimeter", "none"}) || half.x < 0 || half.y < 0) {
    return CentreOf(box);
  }
  orthogonal &= box.rotation() == 0;
  next = Rotate(next - CentreOf(box), -box.rotation());
  const Polyline corners = perimeter == "rhombusPerimeter"
                               ? Polyline{{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}}
                               : Corners(vertex, perimeter.substr(0, perimeter.find("Perimeter")));
  Vec point;
  if (!corners.empty()) {
    point = OnPolygon(corners, half, next, orthogonal);
  } else if (perimeter == "ellipsePerimeter" && half.x > 0 && half.y > 0) {
    point = OnEllipse(half, next, orthogonal);
  } else if (perimeter == "backbonePerimeter") {
    point = OnBackbone(vertex, half, next);
  } else {
    point = OnRectangle(half, next, orthogonal || perimeter == "orthogonalPerimeter");
  }
  return CentreOf(box) + Rotate(point, box.rotation());
}

}  // namespace elbow::formats::drawio
