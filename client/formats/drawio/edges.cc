#include "client/formats/drawio/edges.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "client/formats/drawio/ends.h"
#include "client/formats/drawio/shapes.h"
#include "client/formats/text.h"

namespace elbow::formats::drawio {
namespace {

// The server's default limit.
constexpr size_t kMaxLabels = 16;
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

Vec LabelSize(const Cell& label) {
  const Vec box = label.geometry.size;
  return label.vertex && box.x > 0 && box.y > 0 ? box : TextSize(label);
}

// The labels that the router places. One at the very end, such as a multiplicity, keeps its offset
// from that end.
std::vector<const Cell*> LabelsOf(const Cell& edge) {
  constexpr double kAtEnd = 0.9;
  std::vector<const Cell*> labels = {&edge};
  for (const Cell* child : edge.children) {
    if (child->vertex && child->geometry.relative && !child->hidden) labels.push_back(child);
  }
  std::erase_if(labels, [](const Cell* label) {
    return LabelSize(*label).x == 0 || std::abs(WantedPlace(*label)) > kAtEnd;
  });
  labels.resize(std::min(labels.size(), kMaxLabels));
  return labels;
}

// Empty if the edge can be rerouted.
std::string_view ReasonToLeave(const Cell& edge, const PageBuilder& page) {
  if (edge.hidden) return "it is hidden";
  if (edge.on_edge) return "it belongs to another edge";
  for (int e = 0; e < 2; ++e) {
    const Cell* end = edge.ends[e];
    if (end == nullptr) {
      if (!edge.geometry.loose_ends[e]) return "one of its ends is missing";
    } else if (end->edge || end->on_edge) {
      return "it ends on another edge";
    } else if (page.FindShape(end->id) == nullptr) {
      return "it ends on something hidden";
    } else if (end->style.Is("umlLifeline") ||
               (end->parent != nullptr && end->parent->style.Is("umlLifeline"))) {
      return "it is a message, whose height on its lifeline has a meaning";
    }
  }
  return "";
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

void WriteWaypoints(const Cell& edge, const Polyline& line) {
  Polyline waypoints(line.begin() + 1, line.end() - 1);
  // Without a waypoint the editor would choose a route of its own.
  if (waypoints.empty()) waypoints.push_back((line.front() + line.back()) * 0.5);
  pugi::xml_node list = ChildAs(GeometryOf(edge), "Array", "points");
  list.remove_children();
  for (const Vec point : waypoints) {
    SetPosition(list.append_child("mxPoint"), Round(point - edge.origin, kCoordinatePlaces));
  }
}

void WriteLabel(const Cell& label, const Polyline& line, Vec centre) {
  const double wanted = WantedPlace(label);
  const double place = Round(2 * Locate(line, centre).along / Length(line) - 1, 4);
  const pugi::xml_node geometry = GeometryOf(label);
  SetPosition(geometry, {place, 0});
  SetAttribute(geometry, "relative", "1");
  // A label with a size hangs from its corner.
  const Vec offset = label.vertex ? Round(label.geometry.size * -0.5, kCoordinatePlaces) : Vec();
  if (offset != label.geometry.offset) SetPosition(ChildAs(geometry, "mxPoint", "offset"), offset);

  CellStyle style(label.node.attribute("style").value());
  if (place == wanted) {
    style.Erase(kRoutedLabelKey);
  } else {
    style.Set(kRoutedLabelKey, Number(wanted) + "," + Number(place));
  }
  SetAttribute(label.node, "style", style.text());
}

}  // namespace

void AddEdge(const Cell& edge, PageBuilder& page) {
  if (const std::string_view reason = ReasonToLeave(edge, page); !reason.empty()) {
    return page.Leave(edge.id, std::string(reason));
  }
  v1::Connector connector;
  connector.set_id(edge.id);
  for (int e = 0; e < 2; ++e) {
    v1::Endpoint& end = e == 0 ? *connector.mutable_source() : *connector.mutable_target();
    if (edge.ends[e] != nullptr) {
      end = ReadEnd(edge, e);
    } else {
      SetPoint(edge.origin + *edge.geometry.loose_ends[e], end.mutable_point());
    }
  }
  const std::vector<const Cell*> labels = LabelsOf(edge);
  for (const Cell* cell : labels) {
    v1::Label& label = *connector.add_labels();
    label.set_width(LabelSize(*cell).x);
    label.set_height(LabelSize(*cell).y);
    label.set_position((WantedPlace(*cell) + 1) / 2);
  }
  page.AddArrow(std::move(connector), labels.size() == 1 ? labels[0]->text : "");
}

std::vector<pugi::xml_node> WriteEdge(const Cell& edge, const v1::Route& route) {
  const std::vector<const Cell*> labels = LabelsOf(edge);
  std::map<pugi::xml_node, std::string> before = {{edge.node, WriteXml(edge.node)}};
  for (const Cell* label : labels) before[label->node] = WriteXml(label->node);

  const Polyline line = PointsOf(route);
  CellStyle style = edge.style;
  style.Set("edgeStyle", "orthogonalEdgeStyle");
  style.Erase("noEdgeStyle");
  if (style.Get("curved") == "1") style.Set("curved", "0");
  if (edge.ends[0] != nullptr) WriteEnd(edge, 0, line.front(), style);
  if (edge.ends[1] != nullptr) WriteEnd(edge, 1, line.back(), style);
  SetAttribute(edge.node, "style", style.text());
  WriteWaypoints(edge, line);
  for (size_t i = 0; i < std::min<size_t>(labels.size(), route.labels_size()); ++i) {
    WriteLabel(*labels[i], line, ToVec(route.labels(i)));
  }

  std::vector<pugi::xml_node> changed;
  for (const auto& [node, xml] : before) {
    if (WriteXml(node) != xml) changed.push_back(node);
  }
  return changed;
}

}  // namespace elbow::formats::drawio
