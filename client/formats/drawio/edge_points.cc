#include "client/formats/drawio/edge_points.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "client/formats/drawio/edge_styles.h"
#include "client/formats/drawio/ends.h"
#include "client/formats/drawio/outlines.h"
#include "client/formats/lines.h"

namespace elbow::formats::drawio {
namespace {

// The editor's defaults.
constexpr double kJetty = 10;
constexpr double kLoopSize = 10;
constexpr double kEntityRun = 30;

double JettyAt(const CellStyle& style, int end) {
  const char* own = end == 0 ? "sourceJettySize" : "targetJettySize";
  const char* key = style.Get(own).empty() ? "jettySize" : own;
  if (style.Get(key) != "auto") return style.Number(key, kJetty);
  const bool marked =
      style.Get(end == 0 ? "startArrow" : "endArrow", end == 0 ? "none" : "") != "none";
  const double marker = marked ? style.Number(end == 0 ? "startSize" : "endSize", 6) : 0;
  return kJetty * std::max(2.0, std::ceil(marker / kJetty) + 1);
}

std::optional<Terminal> TerminalAt(const Cell& edge, int end) {
  Terminal terminal = {.jetty = JettyAt(edge.style, end)};
  const Cell* vertex = edge.ends[end];
  if (vertex == nullptr) {
    terminal.fixed = edge.origin + *edge.geometry.loose_ends[end];
    terminal.box = {*terminal.fixed, *terminal.fixed};
    return terminal;
  }
  const CellStyle& style = vertex->style;
  terminal.attached = true;
  terminal.box = {vertex->origin, vertex->origin + vertex->geometry.size};
  terminal.rotation = style.Number("rotation");
  terminal.fixed = FixedPoint(edge, end);
  terminal.sides = AllowedSides(edge, end, "");
  const bool snaps = style.Get("snapToPoint") == "1" || edge.style.Get("snapToPoint") == "1";
  const bool exact =
      terminal.fixed && edge.style.Get(end == 0 ? "exitPerimeter" : "entryPerimeter") == "0";
  if ((!exact && !IsKnownPerimeter(PerimeterOf(*vertex))) || (snaps && !terminal.fixed) ||
      !edge.style.Get(end == 0 ? "sourcePort" : "targetPort").empty() ||
      style.Number("routingCenterX") != 0 || style.Number("routingCenterY") != 0 ||
      (style.Get("portConstraintRotation") == "1" && terminal.rotation != 0)) {
    return std::nullopt;
  }
  return terminal;
}

std::optional<Polyline> BendsOf(const Cell& edge, Terminals ends, const Polyline& hints) {
  const CellStyle& style = edge.style;
  const std::optional<Vec> hint = hints.empty() ? std::nullopt : std::optional(hints[0]);
  const std::string_view name = EdgeStyleOf(edge);
  if (ends[0].attached && edge.ends[0] == edge.ends[1]) {
    ends[0].jetty = ends[1].jetty = std::max(ends[0].jetty, ends[1].jetty);
    if (hints.size() < 2 &&
        (style.Get("orthogonalLoop") != "1" || (!ends[0].fixed && !ends[1].fixed))) {
      // With a direction or a style of its own, a loop is drawn in other ways.
      if (!style.Get("direction").empty() || !style.Get("loopStyle").empty()) return std::nullopt;
      return LoopBends(ends, hint, style.Number("segment", kLoopSize));
    }
  }
  if (name.empty()) return hints;
  if (name == "orthogonalEdgeStyle" && hints.empty()) return OrthogonalBends(ends);
  if (name == "orthogonalEdgeStyle" || name == "segmentEdgeStyle") return SegmentBends(ends, hints);
  if (name == "sideToSideEdgeStyle") return ElbowBends(ends, hint, 0);
  if (name == "topToBottomEdgeStyle") return ElbowBends(ends, hint, 1);
  if (name == "elbowEdgeStyle") {
    return ElbowBends(ends, hint, ElbowAxis(ends, hint, style.Get("elbow") == "vertical" ? 1 : 0));
  }
  const auto is_port = [](const Cell* end) { return end != nullptr && end->geometry.relative; };
  if (name == "entityRelationEdgeStyle" && std::ranges::none_of(edge.ends, is_port)) {
    return EntityRelationBends(ends, style.Number("segment", kEntityRun));
  }
  return std::nullopt;
}

}  // namespace

std::string_view EdgeStyleOf(const Cell& edge) {
  const std::string_view name = edge.style.Get("edgeStyle");
  return name == "none" || edge.style.Get("noEdgeStyle") == "1" ? "" : name;
}

Polyline EdgePoints(const Cell& edge) {
  const std::optional<Terminal> source = TerminalAt(edge, 0);
  const std::optional<Terminal> target = TerminalAt(edge, 1);
  if (!source || !target || !edge.geometry.waypoints) return {};
  Polyline hints = *edge.geometry.waypoints;
  for (Vec& hint : hints) hint = hint + edge.origin;
  const std::optional<Polyline> bends = BendsOf(edge, {*source, *target}, hints);
  if (!bends) return {};

  // Floating ends aim at the next point, the target first.
  const bool orthogonal = edge.style.Number("orthogonal", EdgeStyleOf(edge).empty() ? 0 : 1) != 0;
  bool sure = true;
  const auto place = [&](const Terminal& terminal, int end, Vec next) {
    if (terminal.fixed) return *terminal.fixed;
    // From within, only a rectangle is met in a way that can be relied on.
    const std::string_view perimeter = PerimeterOf(*edge.ends[end]);
    const bool plain = perimeter == "rectanglePerimeter"
                           ? Length(next - terminal.box.centre()) > 0.1
                           : perimeter == "centerPerimeter" || perimeter == "backbonePerimeter";
    const CellStyle& style = edge.ends[end]->style;
    const v1::Shape shape = ShapeOf(*edge.ends[end]);
    const bool flipped = style.Get("flipH") == "1" || style.Get("flipV") == "1";
    const Polyline hull = flipped ? HullOf(BoundsOf(shape)) : HullOf(OutlineOf(shape));
    sure &= plain || Depth(hull, next) <= -SpacingAt(edge, end) - style.Number("perimeterSpacing");
    return PerimeterPoint(*edge.ends[end], next, orthogonal, SpacingAt(edge, end));
  };
  Polyline points = {source->fixed.value_or(source->box.centre())};
  points.insert(points.end(), bends->begin(), bends->end());
  points.push_back(place(*target, 1, points.back()));
  points[0] = place(*source, 0, points[1]);
  return sure ? points : Polyline();
}

}  // namespace elbow::formats::drawio
