#include "client/formats/drawio/edges.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "client/formats/drawio/captions.h"
#include "client/formats/drawio/edge_points.h"
#include "client/formats/drawio/ends.h"
#include "client/formats/lines.h"
#include "client/formats/text.h"

namespace elbow::formats::drawio {
namespace {

// In a label's style, "WANTED,PLACED": the place that the author gave it, and the one that the
// router found. It counts while the label is still at the second.
constexpr char kRoutedLabelKey[] = "routedLabel";

std::string Number(double number) { return fmt::format("{}", number); }

// The place along its edge that the author wants for a label, from -1 to 1.
double WantedPlace(const Cell& label) {
  const double place = label.geometry.relative ? label.geometry.position.x : 0;
  const std::vector<std::string_view> note = Split(label.style.Get(kRoutedLabelKey), ',');
  const bool routed = note.size() == 2 && ParseNumber(note[1]) == place;
  return std::clamp(routed ? ParseNumber(note[0]).value_or(place) : place, -1.0, 1.0);
}

bool HasBox(const Cell& label) {
  return label.vertex && label.geometry.size.x > 0 && label.geometry.size.y > 0;
}

std::vector<const Cell*> LabelsOf(const Cell& edge) {
  std::vector<const Cell*> labels = {&edge};
  for (const Cell* child : edge.children) {
    if (child->vertex && child->geometry.relative && !child->hidden) labels.push_back(child);
  }
  std::erase_if(labels, [](const Cell* label) { return label->text.empty() && !HasBox(*label); });
  return labels;
}

// `points` are those of its edge, if they are known.
Label ReadLabel(const Cell& cell, const Polyline& points) {
  const Geometry& geometry = cell.geometry;
  // One with a box hangs from its corner.
  const bool boxed = HasBox(cell) && (!cell.style.Is("text") || cell.text.empty());
  const Bounds box = boxed ? Bounds{{}, geometry.size} : TextBox(cell);
  v1::Shape turned;
  SetBox({}, box.size(), &turned);
  turned.set_rotation(cell.style.Number("rotation"));
  Label label = {.id = cell.id,
                 .text = cell.text,
                 .size = Round(BoundsOf(turned).size(), kCoordinatePlaces),
                 .wanted = (WantedPlace(cell) + 1) / 2,
                 .offset = geometry.offset,
                 .alignment = box.centre()};
  if (geometry.relative) {
    label.place = (std::clamp(geometry.position.x, -1.0, 1.0) + 1) / 2;
    label.sideways = geometry.position.y;
  } else if (!points.empty()) {
    // It is measured from halfway between the ends.
    const Vec point = (points.front() + points.back()) * 0.5 + label.offset;
    const double along = Locate(points, point).along;
    label.place = label.wanted = along > 0 ? along / Length(points) : 0;
    label.offset = point - SpotAt(points, along).point;
  }
  return label;
}

bool IsLifeline(const Cell* cell) { return cell != nullptr && cell->style.Is("umlLifeline"); }

// Why the editor draws no line that can be worked out here.
std::optional<Reason> ReasonNotToRead(const Cell& edge) {
  if (edge.hidden) return Reason::kHidden;
  if (edge.on_edge) return Reason::kEndsOnArrow;
  for (int e = 0; e < 2; ++e) {
    const Cell* end = edge.ends[e];
    if (end == nullptr) {
      // The editor does not draw it at all.
      if (!edge.geometry.loose_ends[e]) return Reason::kHidden;
    } else if (end->edge || end->on_edge) {
      return Reason::kEndsOnArrow;
    } else if (end->hidden || !end->vertex) {
      return Reason::kEndMissing;
    }
  }
  return std::nullopt;
}

bool IgnoresWaypoints(const CellStyle& style) {
  constexpr std::string_view kFollowing[] = {"",           "connector", "link", "flexArrow",
                                             "filledEdge", "wire",      "pipe"};
  return style.Is("arrow") || std::ranges::count(kFollowing, style.Get("shape")) == 0;
}

std::optional<Reason> ReasonToLeave(const Cell& edge) {
  if (edge.locked) return Reason::kLocked;
  for (const Cell* end : edge.ends) {
    if (end != nullptr && (IsLifeline(end) || IsLifeline(end->parent))) return Reason::kSequence;
  }
  if (IgnoresWaypoints(edge.style)) return Reason::kIgnoresWaypoints;
  return std::nullopt;
}

pugi::xml_node ChildAs(pugi::xml_node parent, const char* tag, const char* role) {
  pugi::xml_node child = parent.find_child_by_attribute(tag, "as", role);
  if (child.empty()) {
    child = parent.append_child(tag);
    SetAttribute(child, "as", role);
  }
  return child;
}

pugi::xml_node GeometryOf(const Cell& cell) {
  const pugi::xml_node geometry = cell.node.child("mxGeometry");
  return geometry.empty() ? ChildAs(cell.node, "mxGeometry", "geometry") : geometry;
}

void SetPosition(pugi::xml_node node, Vec position) {
  SetAttribute(node, "x", Number(position.x));
  SetAttribute(node, "y", Number(position.y));
}

void WriteLine(const Cell& edge, const Change& change) {
  const Polyline& points = change.course.points;
  CellStyle style = edge.style;
  const bool plain = EdgeStyleOf(edge).empty();
  const bool elbowed = change.style == v1::STYLE_ORTHOGONAL && !(plain && change.keeps_kind);
  if (elbowed) {
    style.Set("edgeStyle", "orthogonalEdgeStyle");
    style.Erase("noEdgeStyle");
  } else if (!plain) {
    style.Set("edgeStyle", "none");
  }
  const bool curved = change.style == v1::STYLE_CURVED;
  if (!change.keeps_kind && curved != (style.Get("curved") == "1"))
    style.Set("curved", curved ? "1" : "0");
  for (int e = 0; e < 2; ++e) {
    if (edge.ends[e] != nullptr) WriteEnd(edge, e, EndOf(points, e), style);
  }
  SetAttribute(edge.node, "style", style.text());

  Polyline waypoints(points.begin() + 1, points.end() - 1);
  // Without a waypoint the editor would choose a route of its own.
  if (waypoints.empty() && elbowed) waypoints.push_back(MiddleOf(points));
  pugi::xml_node list = ChildAs(GeometryOf(edge), "Array", "points");
  list.remove_children();
  for (const Vec point : waypoints) {
    SetPosition(list.append_child("mxPoint"), Round(point - edge.origin, kCoordinatePlaces));
  }
  if (waypoints.empty()) list.parent().remove_child(list);
}

void WriteLabel(const Cell& cell, const Label& label) {
  constexpr int kPlaces = 4;
  const Geometry& old = cell.geometry;
  const pugi::xml_node geometry = GeometryOf(cell);
  if (label.offset != old.offset) {
    SetPosition(ChildAs(geometry, "mxPoint", "offset"), Round(label.offset, kCoordinatePlaces));
  }
  const double place = Round(2 * label.place - 1, kPlaces);
  if (old.relative && place == Round(old.position.x, kPlaces)) return;
  SetPosition(geometry, {place, label.sideways});
  SetAttribute(geometry, "relative", "1");

  const double wanted = Round(2 * label.wanted - 1, kPlaces);
  CellStyle style(cell.node.attribute("style").value());
  if (place == wanted) {
    style.Erase(kRoutedLabelKey);
  } else {
    style.Set(kRoutedLabelKey, Number(wanted) + "," + Number(place));
  }
  SetAttribute(cell.node, "style", style.text());
}

}  // namespace

Arrow ReadEdge(const Cell& edge) {
  Arrow arrow = {.id = edge.id, .left = ReasonNotToRead(edge)};
  if (arrow.left) {
    for (ArrowEnd& end : arrow.ends) end.place.mutable_point();
    return arrow;
  }
  arrow.left = ReasonToLeave(edge);
  for (int e = 0; e < 2; ++e) arrow.ends[e] = ReadEnd(edge, e);
  Polyline& points = arrow.course.points;
  points = EdgePoints(edge);
  if (arrow.left == Reason::kIgnoresWaypoints && !points.empty())
    points = {points.front(), points.back()};
  const bool curved = edge.style.Get("curved") == "1";
  arrow.course.line = curved ? Smoothed(Spline::kQuadratic, points) : points;

  const std::string_view name = EdgeStyleOf(edge);
  const bool squared = IsOrthogonal(points) && Simplified(points).size() > 2 && !curved;
  const bool elbowed = name.empty() ? squared : !(curved && name == "entityRelationEdgeStyle");
  arrow.kind = elbowed ? v1::STYLE_ORTHOGONAL : curved ? v1::STYLE_CURVED : v1::STYLE_POLYLINE;
  arrow.smoothed = elbowed && curved;
  for (const Cell* label : LabelsOf(edge)) arrow.labels.push_back(ReadLabel(*label, points));
  return arrow;
}

std::vector<pugi::xml_node> WriteEdge(const Cell& edge, const Change& change) {
  const std::vector<const Cell*> labels = LabelsOf(edge);
  std::map<pugi::xml_node, std::string> before = {{edge.node, WriteXml(edge.node)}};
  for (const Cell* label : labels) before[label->node] = WriteXml(label->node);

  if (change.style != v1::STYLE_UNSPECIFIED) WriteLine(edge, change);
  for (size_t i = 0; i < change.labels.size(); ++i) WriteLabel(*labels.at(i), change.labels[i]);

  std::vector<pugi::xml_node> changed;
  for (const auto& [node, xml] : before) {
    if (WriteXml(node) != xml) changed.push_back(node);
  }
  return changed;
}

}  // namespace elbow::formats::drawio
