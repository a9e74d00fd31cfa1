#include "client/formats/svg.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "absl/strings/str_replace.h"
#include "client/formats/geometry.h"
#include "client/formats/text.h"

namespace elbow::formats {
namespace {

constexpr double kBorder = 24;
constexpr double kMaxPixels = 8000;
constexpr double kFontSize = 13;
constexpr double kSmallestFontSize = 8;
constexpr double kLineHeight = 1.25;
constexpr double kJumpRadius = 5;
constexpr double kJunctionRadius = 2.5;

struct Paint {
  std::string_view fill;
  std::string_view stroke;
};
constexpr Paint kBoxPaint = {"#eef2ff", "#6366f1"};
constexpr Paint kEllipsePaint = {"#ecfdf5", "#10b981"};
constexpr Paint kDiamondPaint = {"#f0f9ff", "#0ea5e9"};
constexpr Paint kPolygonPaint = {"#faf5ff", "#a855f7"};
constexpr Paint kContainerPaint = {"#f8fafc", "#94a3b8"};
constexpr Paint kPassablePaint = {"none", "#94a3b8"};

struct Pen {
  std::string_view name;
  std::string_view colour;
};
constexpr Pen kClearPen = {"clear", "#334155"};
constexpr Pen kTightPen = {"tight", "#d97706"};
constexpr Pen kBlockedPen = {"blocked", "#dc2626"};

std::string Escape(std::string_view text) {
  return absl::StrReplaceAll(Printable(text),
                             {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}});
}

std::string Number(double number) { return fmt::format("{}", Round(number, 2)); }
std::string Pair(Vec v) { return Number(v.x) + " " + Number(v.y); }

std::string BoxAttributes(Vec centre, Vec size) {
  return fmt::format(R"(x="{}" y="{}" width="{}" height="{}")", Number(centre.x - size.x / 2),
                     Number(centre.y - size.y / 2), Number(size.x), Number(size.y));
}

std::vector<std::string> Wrap(std::string_view text, double ems) {
  std::vector<std::string> lines;
  for (const std::string_view paragraph : Split(Trim(text), '\n')) {
    lines.emplace_back();
    for (const std::string_view word : Split(paragraph, ' ')) {
      std::string longer = lines.back().empty() ? "" : lines.back() + " ";
      longer += word;
      if (lines.back().empty() || TextWidth(longer) <= ems) {
        lines.back() = std::move(longer);
      } else {
        lines.emplace_back(word);
      }
    }
  }
  return lines;
}

// Text centred in a box: wrapped, then made smaller, and at last cut short.
std::string TextInBox(std::string_view text, Vec centre, Vec size, double font_size) {
  std::vector<std::string> lines;
  const auto too_wide = [&](std::string_view line) { return TextWidth(line) * font_size > size.x; };
  for (;; font_size -= 1) {
    lines = Wrap(text, size.x / font_size);
    const bool too_high = lines.size() * font_size * kLineHeight > size.y;
    if (font_size <= kSmallestFontSize || !(too_high || std::ranges::any_of(lines, too_wide)))
      break;
  }
  const double pitch = font_size * kLineHeight;
  const size_t count = std::clamp<double>(size.y / pitch, 0, lines.size());
  std::string svg;
  for (size_t i = 0; i < count; ++i) {
    std::string line = lines[i];
    if (too_wide(line) || (i + 1 == count && count < lines.size())) {
      line = FitText(line, size.x / font_size - 1);
      if (!line.empty()) line += "…";
    }
    if (line.empty()) continue;
    const double baseline = centre.y + (i - (count - 1) / 2.0) * pitch + 0.35 * font_size;
    svg += fmt::format(R"(<text x="{}" y="{}" font-size="{}">{}</text>)", Number(centre.x),
                       Number(baseline), font_size, Escape(line));
  }
  return svg;
}

// The largest first, so that containers lie behind their children.
std::vector<const v1::Shape*> BackToFront(const v1::Scene& scene) {
  std::vector<const v1::Shape*> shapes;
  for (const v1::Shape& shape : scene.shapes()) shapes.push_back(&shape);
  std::ranges::stable_sort(shapes, std::ranges::greater(), [](const v1::Shape* shape) {
    return std::abs(shape->width() * shape->height());
  });
  return shapes;
}

// For each shape, whether the middle of one in front of it lies within its bounds.
std::vector<bool> FindContainers(const std::vector<const v1::Shape*>& shapes) {
  struct Centre {
    Vec at;
    size_t index;
  };
  std::vector<Centre> centres(shapes.size());
  for (size_t i = 0; i < shapes.size(); ++i) centres[i] = {CentreOf(*shapes[i]), i};
  const auto x_of = [](const Centre& centre) { return centre.at.x; };
  std::ranges::sort(centres, {}, x_of);

  std::vector<bool> containers(shapes.size());
  for (size_t i = 0; i < shapes.size(); ++i) {
    const Bounds bounds = BoundsOf(*shapes[i]);
    auto other = std::ranges::upper_bound(centres, bounds.min.x, {}, x_of);
    for (; other != centres.end() && other->at.x < bounds.max.x && !containers[i]; ++other) {
      containers[i] = other->index > i && bounds.min.y < other->at.y && other->at.y < bounds.max.y;
    }
  }
  return containers;
}

std::string DrawShape(const v1::Shape& shape, bool container, std::string_view caption) {
  const Vec centre = CentreOf(shape);
  const Vec size = SizeOf(shape);
  const Vec half = size * 0.5;
  std::string outline = "rect " + BoxAttributes(centre, size) + R"( rx="3")";
  Paint paint = kBoxPaint;
  Vec room = {size.x * 0.88, size.y};
  if (shape.outline() == v1::OUTLINE_ELLIPSE) {
    outline = fmt::format(R"(ellipse cx="{}" cy="{}" rx="{}" ry="{}")", Number(centre.x),
                          Number(centre.y), Number(half.x), Number(half.y));
    paint = kEllipsePaint;
    room = size * 0.8;
  } else if (shape.outline() == v1::OUTLINE_DIAMOND) {
    outline = fmt::format(R"(polygon points="{} {} {} {}")", Pair(centre - Vec{0, half.y}),
                          Pair(centre + Vec{half.x, 0}), Pair(centre + Vec{0, half.y}),
                          Pair(centre - Vec{half.x, 0}));
    paint = kDiamondPaint;
    room = size * 0.6;
  } else if (shape.outline() == v1::OUTLINE_POLYGON) {
    std::string corners;
    for (const v1::Point& corner : shape.polygon()) {
      if (!corners.empty()) corners += " ";
      corners += Pair(centre - half + Vec{corner.x() * size.x, corner.y() * size.y});
    }
    outline = fmt::format(R"(polygon points="{}")", corners);
    paint = kPolygonPaint;
    room = size * 0.6;
  }
  if (container) paint = kContainerPaint;
  if (shape.passable()) paint = kPassablePaint;

  std::string text;
  if (container || shape.passable()) {
    // A heading at the top leaves the middle to the children.
    const bool boxy = shape.outline() <= v1::OUTLINE_RECTANGLE;
    const Vec strip = {boxy ? std::min(room.x - 10, TextWidth(caption) * 11 + 1) : room.x / 2,
                       std::min(16.0, size.y)};
    const Vec inset = boxy ? Vec{8 + strip.x / 2, 4 + strip.y / 2} : Vec{half.x, 0.15 * size.y};
    text = R"(<g fill="#64748b">)" + TextInBox(caption, centre - half + inset, strip, 11) + "</g>";
  } else {
    text = TextInBox(caption, centre, room, kFontSize);
  }
  const std::string turn = shape.rotation() == 0
                               ? ""
                               : fmt::format(R"svg( transform="rotate({} {})")svg",
                                             Number(shape.rotation()), Pair(centre));
  return fmt::format(R"(<g class="shape"{}><title>{}</title><{} fill="{}" stroke="{}"{}/>{}</g>)",
                     turn, Escape(shape.id()), outline, paint.fill, paint.stroke,
                     shape.passable() ? R"( stroke-dasharray="6 4")" : "", text);
}

// The half circles by which a route hops over others, and the holes that they need in it. Cutting
// holes works alike for straight lines, rounded corners and curves.
struct Hops {
  std::string arcs;
  std::string holes;
};

Hops MakeHops(const v1::Route& route, const Polyline& line) {
  std::vector<std::pair<LinePlace, Vec>> jumps;
  for (const v1::Point& jump : route.jumps()) {
    jumps.emplace_back(Locate(line, ToVec(jump)), ToVec(jump));
  }
  std::ranges::sort(jumps, {}, [](const auto& jump) { return jump.first.along; });
  Hops hops;
  for (size_t i = 0; i < jumps.size(); ++i) {
    const auto& [place, at] = jumps[i];
    double radius = kJumpRadius;
    if (i > 0) radius = std::min(radius, Length(at - jumps[i - 1].second) / 2);
    if (i + 1 < jumps.size()) radius = std::min(radius, Length(at - jumps[i + 1].second) / 2);
    Vec run = line[place.segment + 1] - line[place.segment];
    if (Length(run) == 0) continue;
    // Every hop bulges upwards or to the right, whichever way its route runs.
    if (run.x < 0 || (run.x == 0 && run.y < 0)) run = run * -1;
    const Vec reach = run * (radius / Length(run));
    const std::string arc = fmt::format("A{0} {0} 0 0 1 ", Number(radius));
    const std::string hop = "M" + Pair(at - reach) + arc + Pair(at + reach);
    hops.arcs += hop;
    hops.holes += fmt::format("{}{}{}Z", hop, arc, Pair(at - reach));
  }
  return hops;
}

// A dot where a route starts on another, and the heads whose size is given.
std::string DrawEnds(const v1::Connector& connector, const Polyline& line, const Pen& pen) {
  std::string svg;
  if (connector.source().has_connector()) {
    svg += fmt::format(R"(<circle cx="{}" cy="{}" r="{}" fill="{}"/>)", Number(line[0].x),
                       Number(line[0].y), kJunctionRadius, pen.colour);
  }
  const auto add_head = [&](double size, const auto& tip, const auto& end) {
    // The head of a curve points along the chord that it covers.
    const auto base =
        std::find_if(tip + 1, end - 1, [&](Vec p) { return Length(p - *tip) >= size; });
    const Vec first = *(tip + 1) - *tip;
    const Vec run = Length(first) > size / 2 ? first : *base - *tip;
    if (size == 0 || Length(run) == 0) return;
    const Vec back = run * (size / Length(run));
    const Vec aside = Vec{-back.y, back.x} * 0.5;
    svg += fmt::format(R"(<path class="head" d="M{}L{}L{}Z" fill="{}" stroke="none"/>)", Pair(*tip),
                       Pair(*tip + back + aside), Pair(*tip + back - aside), pen.colour);
  };
  add_head(connector.source().head_size(), line.begin(), line.end());
  add_head(connector.target().head_size(), line.rbegin(), line.rend());
  return svg;
}

std::string PathOf(const Polyline& line) {
  std::string path;
  for (const Vec point : line) path += (path.empty() ? "M" : " L") + Pair(point);
  return path;
}

// What the router was offered for a connector: its ports, and a current route that was not kept.
std::string DrawOffers(const v1::Connector& connector, const v1::Route& route,
                       std::unordered_map<std::string_view, const v1::Shape*>& shapes,
                       Bounds& bounds) {
  std::string svg;
  if (!route.kept() && connector.fixed_route().empty() && !connector.current_route().empty()) {
    Polyline line;
    for (const v1::Point& point : connector.current_route()) line.push_back(ToVec(point));
    for (const Vec point : line) bounds.Add(point);
    svg += fmt::format(R"(<path class="current" d="{}" stroke="#94a3b8" stroke-dasharray="2 3"/>)",
                       PathOf(line));
  }
  for (const v1::Endpoint* end : {&connector.source(), &connector.target()}) {
    const v1::Shape* shape = shapes[end->shape()];
    for (int i = 0; shape != nullptr && i < end->ports_size(); ++i) {
      const Vec at = PointAt(*shape, ToVec(end->ports(i).anchor()));
      bounds.Add(at);
      svg += fmt::format(
          R"(<circle class="port" cx="{}" cy="{}" r="{}" fill="#fff" stroke="#94a3b8"/>)",
          Number(at.x), Number(at.y), kJunctionRadius);
    }
  }
  return svg;
}

std::string DrawRoute(const v1::Connector& connector, const v1::Route& route, int index) {
  const Polyline line = PointsOf(route);
  const std::string path = route.path().empty() ? PathOf(line) : Escape(route.path());
  const bool blocked = route.outcome() == v1::OUTCOME_BLOCKED;
  const Pen pen = blocked                                ? kBlockedPen
                  : route.outcome() == v1::OUTCOME_TIGHT ? kTightPen
                                                         : kClearPen;
  std::string svg =
      fmt::format(R"(<g class="route {}{}" stroke="{}"><title>{}{}</title>)", pen.name,
                  route.kept() ? " kept" : "", pen.colour, Escape(route.connector()),
                  blocked ? ": " + Escape(route.problem()) : "");
  std::string attributes = blocked ? R"( stroke-dasharray="5 3")" : "";
  if (const Hops hops = MakeHops(route, line); !hops.arcs.empty()) {
    const Bounds bounds = BoundsOf(line);
    const Vec low = bounds.min - Vec{kBorder, kBorder};
    const Vec high = bounds.max + Vec{kBorder, kBorder};
    svg += fmt::format(
        R"(<clipPath id="holes{}"><path clip-rule="evenodd" d="M{}H{}V{}H{}Z{}"/></clipPath>)"
        R"(<path class="jumps" stroke-linecap="round" d="{}"/>)",
        index, Pair(low), Number(high.x), Number(high.y), Number(low.x), hops.holes, hops.arcs);
    attributes += fmt::format(R"svg( clip-path="url(#holes{})")svg", index);
  }
  if (connector.target().head_size() == 0)
    attributes.insert(0, fmt::format(R"svg( marker-end="url(#{})")svg", pen.name));
  return svg +
         fmt::format(R"(<path d="{}"{}/>{}</g>)", path, attributes, DrawEnds(connector, line, pen));
}

std::string DrawArrowheads() {
  std::string svg = "<defs>";
  for (const Pen pen : {kClearPen, kTightPen, kBlockedPen}) {
    svg += fmt::format(
        R"(<marker id="{}" markerUnits="userSpaceOnUse" markerWidth="10" markerHeight="8" )"
        R"(refX="8.5" refY="4" orient="auto"><path d="M0 0.5L9.5 4L0 7.5Z" fill="{}"/></marker>)",
        pen.name, pen.colour);
  }
  return svg + "</defs>";
}

std::string DrawLabel(Vec centre, Vec size, std::string_view caption) {
  return fmt::format(R"(<g class="label"><rect {} rx="4" fill="#fff" stroke="#cbd5e1"/>{}</g>)",
                     BoxAttributes(centre, size),
                     TextInBox(caption, centre, size - Vec{4, 0}, kFontSize - 2));
}

}  // namespace

std::string WriteSvg(const v1::Scene& scene, const v1::RouteResponse& routes,
                     const Captions& captions) {
  const auto caption_of = [&](const std::string& id) -> std::string_view {
    const auto found = captions.find(id);
    return found == captions.end() ? id : found->second;
  };
  Bounds bounds;

  std::string shape_layer;
  const std::vector<const v1::Shape*> shapes = BackToFront(scene);
  const std::vector<bool> containers = FindContainers(shapes);
  for (size_t i = 0; i < shapes.size(); ++i) {
    shape_layer += DrawShape(*shapes[i], containers[i], caption_of(shapes[i]->id())) + "\n";
    const Bounds box = BoundsOf(*shapes[i]);
    bounds.Add(box.min);
    bounds.Add(box.max);
    for (const v1::Point& corner : shapes[i]->polygon())
      bounds.Add(PointAt(*shapes[i], ToVec(corner)));
  }

  std::unordered_map<std::string_view, const v1::Connector*> connectors;
  for (const v1::Connector& connector : scene.connectors()) connectors[connector.id()] = &connector;
  std::unordered_map<std::string_view, const v1::Shape*> shapes_by_id;
  for (const v1::Shape* shape : shapes) shapes_by_id[shape->id()] = shape;
  std::string offer_layer;
  std::string route_layer;
  std::string label_layer;
  for (int r = 0; r < routes.routes_size(); ++r) {
    const v1::Route& route = routes.routes(r);
    const v1::Connector* connector = connectors[route.connector()];
    if (connector == nullptr || route.points_size() < 2) continue;
    offer_layer += DrawOffers(*connector, route, shapes_by_id, bounds);
    route_layer += DrawRoute(*connector, route, r) + "\n";
    for (const v1::Point& point : route.points()) bounds.Add(ToVec(point));
    for (int i = 0; i < std::min(route.labels_size(), connector->labels_size()); ++i) {
      const Vec centre = ToVec(route.labels(i));
      const Vec size = {connector->labels(i).width(), connector->labels(i).height()};
      label_layer += DrawLabel(centre, size, caption_of(route.connector())) + "\n";
      bounds.Add(centre - size * 0.5);
      bounds.Add(centre + size * 0.5);
    }
  }

  if (bounds.empty()) bounds.Add({});
  const Vec size = bounds.size() + Vec{2 * kBorder, 2 * kBorder};
  const Vec pixels = size * std::min(1.0, kMaxPixels / std::max(size.x, size.y));
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="{} {}" font-family="Helvetica, Arial, sans-serif" text-anchor="middle" stroke-linejoin="round">
{}
<rect {} fill="#fff"/>
<g fill="#0f172a" stroke-width="1.25">
{}</g>
<g fill="none" stroke-width="1.5">
{}</g>
<g fill="#334155">
{}</g>
</svg>
)",
      std::ceil(pixels.x), std::ceil(pixels.y), Pair(bounds.centre() - size * 0.5), Pair(size),
      DrawArrowheads(), BoxAttributes(bounds.centre(), size), shape_layer,
      offer_layer + route_layer, label_layer);
}

}  // namespace elbow::formats
