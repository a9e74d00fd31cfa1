#include "server/convert.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "elbow/router.h"

namespace elbow {
namespace {

using google::protobuf::RepeatedPtrField;

constexpr double kMaxCoordinate = 1e9;

// Turns -0 into 0.
double Plain(double value) { return value + 0.0; }

std::optional<double> Optional(bool present, double value) {
  return present ? std::optional(Plain(value)) : std::nullopt;
}

// A number too large for the enum stays unknown to Validate, rather than wrap round to a known one.
template <typename Enum>
Enum ToEnum(int number) {
  return static_cast<Enum>(number < 0 || number > UINT8_MAX ? UINT8_MAX : number);
}

// Leaves alone what is, or would become, out of range: Validate judges the numbers as they came.
void MakeSizePositive(double& start, double& size) {
  if (size < 0 && start <= kMaxCoordinate && std::min(size, start + size) >= -kMaxCoordinate) {
    start += size;
    size = -size;
  }
}

double CanonicalRotation(double degrees) {
  if (std::abs(degrees) < 180) return Plain(degrees);
  const double turn = std::remainder(degrees, 360);  // Exact.
  return turn == -180 ? 180 : Plain(turn);
}

void Read(const v1::Point& message, Point& point) {
  point = {Plain(message.x()), Plain(message.y())};
}

void Read(const v1::Via& message, Via& via) {
  via = {Optional(message.has_x(), message.x()), Optional(message.has_y(), message.y())};
}

void Read(const v1::Label& message, Label& label) {
  label.width = Plain(message.width());
  label.height = Plain(message.height());
  if (message.has_position()) label.position = Plain(message.position());
}

void Read(const v1::Shape& message, Shape& shape) {
  shape.id = message.id();
  shape.x = Plain(message.x());
  shape.y = Plain(message.y());
  shape.width = Plain(message.width());
  shape.height = Plain(message.height());
  MakeSizePositive(shape.x, shape.width);
  MakeSizePositive(shape.y, shape.height);
  if (message.outline() != v1::OUTLINE_UNSPECIFIED) {
    shape.outline = ToEnum<Outline>(message.outline());
  }
  shape.rotation = CanonicalRotation(message.rotation());
  shape.margin = Optional(message.has_margin(), message.margin());
  shape.passable = message.passable();
}

void Read(const v1::Endpoint& message, Endpoint& end) {
  end.shape = message.shape();
  if (message.has_point()) Read(message.point(), end.point.emplace());
  if (message.has_anchor()) Read(message.anchor(), end.anchor.emplace());
  for (int number : message.headings()) {
    if (number == v1::HEADING_UNSPECIFIED) continue;
    const auto heading = ToEnum<Heading>(number);
    const auto place = std::lower_bound(end.headings.begin(), end.headings.end(), heading);
    if (place == end.headings.end() || *place != heading) end.headings.insert(place, heading);
  }
  if (!message.bundle().empty()) end.bundle = message.bundle();
  end.gap = Plain(message.gap());
}

void Read(const v1::Connector& message, Connector& connector);

template <typename Message, typename Value>
void Read(const RepeatedPtrField<Message>& messages, std::vector<Value>& values) {
  values.reserve(messages.size());
  for (const Message& message : messages) Read(message, values.emplace_back());
}

void Read(const v1::Connector& message, Connector& connector) {
  connector.id = message.id();
  Read(message.source(), connector.source);
  Read(message.target(), connector.target);
  if (message.style() != v1::STYLE_UNSPECIFIED) connector.style = ToEnum<Style>(message.style());
  Read(message.vias(), connector.vias);
  Read(message.labels(), connector.labels);
  Read(message.fixed_route(), connector.fixed_route);
}

void Read(const v1::Costs& message, Costs& costs) {
  if (message.has_bend()) costs.bend = Plain(message.bend());
  if (message.has_crossing()) costs.crossing = Plain(message.crossing());
  if (message.has_overlap()) costs.overlap = Plain(message.overlap());
  costs.shape = Optional(message.has_shape(), message.shape());
  if (message.has_proximity()) costs.proximity = Plain(message.proximity());
  if (message.has_proximity_range()) costs.proximity_range = Plain(message.proximity_range());
  if (message.has_diagonal()) costs.diagonal = Plain(message.diagonal());
  if (message.has_tight()) costs.tight = Plain(message.tight());
}

void Read(const v1::Options& message, Options& options) {
  if (message.style() != v1::STYLE_UNSPECIFIED) options.style = ToEnum<Style>(message.style());
  if (message.has_margin()) options.margin = Plain(message.margin());
  if (message.has_spacing()) options.spacing = Plain(message.spacing());
  if (message.has_stub()) options.stub = Plain(message.stub());
  if (message.has_grid()) options.grid = Plain(message.grid());
  if (message.has_corner_radius()) options.corner_radius = Plain(message.corner_radius());
  if (message.has_smoothness()) options.smoothness = Plain(message.smoothness());
  Read(message.costs(), options.costs);
  options.independent = message.independent();
  options.line_jumps = message.line_jumps();
}

absl::StatusOr<Edit> Validated(Edit edit) {
  if (absl::Status status = Validate(edit); !status.ok()) return status;
  return edit;
}

void Write(const std::vector<Point>& points, RepeatedPtrField<v1::Point>* messages) {
  if (points.empty()) return;
  messages->Reserve(static_cast<int>(points.size()));
  for (const Point& point : points) {
    v1::Point* message = messages->Add();
    message->set_x(Plain(point.x));
    message->set_y(Plain(point.y));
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
}

}  // namespace elbow
