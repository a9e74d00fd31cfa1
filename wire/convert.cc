#include "wire/convert.h"

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "elbow/router.h"
#include "router/scene/canonical.h"

namespace elbow {
namespace {

using google::protobuf::RepeatedPtrField;

std::optional<double> Optional(bool present, double value) {
  return present ? std::optional(value) : std::nullopt;
}

// A number too large for the enum stays unknown to Validate, rather than wrap round to a known one.
template <typename Enum>
Enum ToEnum(int number) {
  return static_cast<Enum>(number < 0 || number > UINT8_MAX ? UINT8_MAX : number);
}

template <typename Message, typename Value>
void Read(const RepeatedPtrField<Message>& messages, std::vector<Value>& values);

void Read(const v1::Point& message, Point& point) { point = {message.x(), message.y()}; }

void Read(const v1::Via& message, Via& via) {
  via = {Optional(message.has_x(), message.x()), Optional(message.has_y(), message.y())};
}

void Read(const v1::Label& message, Label& label) {
  label.width = message.width();
  label.height = message.height();
  if (message.has_position()) label.position = message.position();
  label.side = ToEnum<LabelSide>(message.side());
}

void Read(const v1::Shape& message, Shape& shape) {
  shape.id = message.id();
  shape.x = message.x();
  shape.y = message.y();
  shape.width = message.width();
  shape.height = message.height();
  if (message.outline() != v1::OUTLINE_UNSPECIFIED) {
    shape.outline = ToEnum<Outline>(message.outline());
  }
  shape.rotation = message.rotation();
  shape.margin = Optional(message.has_margin(), message.margin());
  shape.passable = message.passable();
  Read(message.polygon(), shape.polygon);
}

void Read(const v1::Port& message, Port& port) {
  Read(message.anchor(), port.anchor);
  for (int number : message.headings()) port.headings.push_back(ToEnum<Heading>(number));
}

void Read(const v1::Endpoint& message, Endpoint& end) {
  end.shape = message.shape();
  if (message.has_point()) Read(message.point(), end.point.emplace());
  if (message.has_anchor()) Read(message.anchor(), end.anchor.emplace());
  for (int number : message.headings()) {
    end.headings.push_back(ToEnum<Heading>(number));
  }
  if (!message.bundle().empty()) end.bundle = message.bundle();
  end.gap = message.gap();
  if (message.has_connector()) end.connector = message.connector();
  Read(message.ports(), end.ports);
  end.position = Optional(message.has_position(), message.position());
  end.head_size = message.head_size();
}

void Read(const v1::Connector& message, Connector& connector) {
  connector.id = message.id();
  Read(message.source(), connector.source);
  Read(message.target(), connector.target);
  if (message.style() != v1::STYLE_UNSPECIFIED) connector.style = ToEnum<Style>(message.style());
  Read(message.vias(), connector.vias);
  Read(message.labels(), connector.labels);
  Read(message.fixed_route(), connector.fixed_route);
  Read(message.current_route(), connector.current_route);
}

template <typename Message, typename Value>
void Read(const RepeatedPtrField<Message>& messages, std::vector<Value>& values) {
  values.reserve(messages.size());
  for (const Message& message : messages) Read(message, values.emplace_back());
}

void Read(const v1::Costs& message, Costs& costs) {
  if (message.has_bend()) costs.bend = message.bend();
  if (message.has_crossing()) costs.crossing = message.crossing();
  if (message.has_overlap()) costs.overlap = message.overlap();
  costs.shape = Optional(message.has_shape(), message.shape());
  if (message.has_proximity()) costs.proximity = message.proximity();
  if (message.has_proximity_range()) costs.proximity_range = message.proximity_range();
  if (message.has_diagonal()) costs.diagonal = message.diagonal();
  if (message.has_tight()) costs.tight = message.tight();
}

void Read(const v1::Options& message, Options& options) {
  if (message.style() != v1::STYLE_UNSPECIFIED) options.style = ToEnum<Style>(message.style());
  if (message.has_margin()) options.margin = message.margin();
  if (message.has_spacing()) options.spacing = message.spacing();
  if (message.has_stub()) options.stub = message.stub();
  if (message.has_grid()) options.grid = message.grid();
  if (message.has_corner_radius()) options.corner_radius = message.corner_radius();
  if (message.has_smoothness()) options.smoothness = message.smoothness();
  Read(message.costs(), options.costs);
  options.independent = message.independent();
  options.line_jumps = message.line_jumps();
  options.share_trunks = message.share_trunks();
}

absl::StatusOr<Edit> Validated(Edit edit) {
  if (absl::Status status = Validate(edit); !status.ok()) return status;
  MakeCanonical(edit);
  return edit;
}

void Write(const std::vector<Point>& points, RepeatedPtrField<v1::Point>* messages) {
  if (points.empty()) return;
  messages->Reserve(static_cast<int>(points.size()));
  for (const Point& point : points) {
    v1::Point* message = messages->Add();
    message->set_x(WithoutMinusZero(point.x));
    message->set_y(WithoutMinusZero(point.y));
  }
}

}  // namespace

absl::StatusOr<Edit> ToEdit(const v1::Scene& scene) {
  Edit result;
  Read(scene.shapes(), result.put_shapes);
  Read(scene.connectors(), result.put_connectors);
  if (scene.has_options()) Read(scene.options(), result.options.emplace());
  return Validated(std::move(result));
}

absl::StatusOr<Edit> ToEdit(const v1::Edit& edit) {
  Edit result;
  Read(edit.put_shapes(), result.put_shapes);
  Read(edit.put_connectors(), result.put_connectors);
  result.remove_shapes.assign(edit.remove_shapes().begin(), edit.remove_shapes().end());
  result.remove_connectors.assign(edit.remove_connectors().begin(), edit.remove_connectors().end());
  if (edit.has_options()) Read(edit.options(), result.options.emplace());
  return Validated(std::move(result));
}

void ToProto(const Route& route, v1::Route* message) {
  message->set_connector(route.connector);
  Write(route.points, message->mutable_points());
  message->set_source_heading(static_cast<v1::Heading>(route.source_heading));
  message->set_target_heading(static_cast<v1::Heading>(route.target_heading));
  if (!route.path.empty()) message->set_path(route.path);
  Write(route.labels, message->mutable_labels());
  message->set_outcome(static_cast<v1::Outcome>(route.outcome));
  if (!route.problem.empty()) message->set_problem(route.problem);
  Write(route.jumps, message->mutable_jumps());
  if (route.source_port) message->set_source_port(*route.source_port);
  if (route.target_port) message->set_target_port(*route.target_port);
  message->set_kept(route.kept);
}

}  // namespace elbow
