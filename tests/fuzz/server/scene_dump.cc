#include "tests/fuzz/server/scene_dump.h"

#include "elbow/v1/router.pb.h"
#include "google/protobuf/util/json_util.h"

namespace elbow {
namespace {

void Write(Point point, v1::Point& out) {
  out.set_x(point.x);
  out.set_y(point.y);
}

void Write(const Shape& shape, v1::Shape& out) {
  out.set_id(shape.id);
  out.set_x(shape.x);
  out.set_y(shape.y);
  out.set_width(shape.width);
  out.set_height(shape.height);
  if (shape.outline != Outline::kRectangle)
    out.set_outline(static_cast<v1::Outline>(shape.outline));
  out.set_rotation(shape.rotation);
  if (shape.margin) out.set_margin(*shape.margin);
  out.set_passable(shape.passable);
  for (Point corner : shape.polygon) Write(corner, *out.add_polygon());
}

void Write(const Endpoint& end, v1::Endpoint& out) {
  out.set_shape(end.shape);
  if (!end.connector.empty()) out.set_connector(end.connector);
  if (end.point) Write(*end.point, *out.mutable_point());
  if (end.anchor) Write(*end.anchor, *out.mutable_anchor());
  for (Heading heading : end.headings) out.add_headings(static_cast<v1::Heading>(heading));
  out.set_bundle(end.bundle);
  out.set_gap(end.gap);
  for (const Port& port : end.ports) {
    v1::Port& added = *out.add_ports();
    Write(port.anchor, *added.mutable_anchor());
    for (Heading heading : port.headings) added.add_headings(static_cast<v1::Heading>(heading));
  }
  if (end.position) out.set_position(*end.position);
  out.set_head_size(end.head_size);
}

void Write(const Connector& connector, v1::Connector& out) {
  out.set_id(connector.id);
  Write(connector.source, *out.mutable_source());
  Write(connector.target, *out.mutable_target());
  if (connector.style) out.set_style(static_cast<v1::Style>(*connector.style));
  for (const Via& via : connector.vias) {
    v1::Via& added = *out.add_vias();
    if (via.x) added.set_x(*via.x);
    if (via.y) added.set_y(*via.y);
  }
  for (const Label& label : connector.labels) {
    v1::Label& added = *out.add_labels();
    added.set_width(label.width);
    added.set_height(label.height);
    added.set_position(label.position);
    added.set_side(static_cast<v1::LabelSide>(label.side));
  }
  for (Point point : connector.fixed_route) Write(point, *out.add_fixed_route());
  for (Point point : connector.current_route) Write(point, *out.add_current_route());
}

void Write(const Options& options, v1::Options& out) {
  out.set_style(static_cast<v1::Style>(options.style));
  out.set_margin(options.margin);
  out.set_spacing(options.spacing);
  out.set_stub(options.stub);
  out.set_grid(options.grid);
  out.set_corner_radius(options.corner_radius);
  out.set_smoothness(options.smoothness);
  out.set_independent(options.independent);
  out.set_line_jumps(options.line_jumps);
  out.set_share_trunks(options.share_trunks);
  v1::Costs& costs = *out.mutable_costs();
  costs.set_bend(options.costs.bend);
  costs.set_crossing(options.costs.crossing);
  costs.set_overlap(options.costs.overlap);
  if (options.costs.shape) costs.set_shape(*options.costs.shape);
  costs.set_proximity(options.costs.proximity);
  costs.set_proximity_range(options.costs.proximity_range);
  costs.set_diagonal(options.costs.diagonal);
  costs.set_tight(options.costs.tight);
}

}  // namespace

std::string SceneJson(const SceneModel& scene) {
  v1::Scene message;
  for (const auto& [id, shape] : scene.shapes) Write(shape, *message.add_shapes());
  for (const auto& [id, connector] : scene.connectors) Write(connector, *message.add_connectors());
  if (scene.options != Options()) Write(scene.options, *message.mutable_options());
  std::string json;
  google::protobuf::util::MessageToJsonString(message, &json);
  return json;
}

}  // namespace elbow
