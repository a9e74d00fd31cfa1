#include "router/scene/canonical.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace elbow {
namespace {

constexpr double kMaxCoordinate = 1e9;

void Tidy(double& value) { value = WithoutMinusZero(value); }

void Tidy(Point& point) {
  Tidy(point.x);
  Tidy(point.y);
}

template <typename Value>
void Tidy(std::optional<Value>& value) {
  if (value) Tidy(*value);
}

void Tidy(std::vector<Point>& points) {
  for (Point& point : points) Tidy(point);
}

void Tidy(std::vector<Heading>& headings) {
  std::erase(headings, Heading::kUnspecified);
  std::ranges::sort(headings);
  headings.erase(std::unique(headings.begin(), headings.end()), headings.end());
}

template <typename... Values>
void TidyAll(Values&... values) {
  (Tidy(values), ...);
}

// Leaves alone a box whose other corner is out of range, since that would not be valid.
void MakeSizePositive(double& start, double& size) {
  if (size < 0 && start + size >= -kMaxCoordinate) {
    start += size;
    size = -size;
  }
}

double WithinOneTurn(double degrees) {
  if (std::abs(degrees) < 180) return degrees;
  const double turn = std::remainder(degrees, 360);  // Exact.
  return turn == -180 ? 180 : turn;
}

}  // namespace

void MakeCanonical(Shape& shape) {
  MakeSizePositive(shape.x, shape.width);
  MakeSizePositive(shape.y, shape.height);
  shape.rotation = WithinOneTurn(shape.rotation);
  TidyAll(shape.x, shape.y, shape.width, shape.height, shape.rotation, shape.margin, shape.polygon);
}

void MakeCanonical(Connector& connector) {
  for (Endpoint* end : {&connector.source, &connector.target}) {
    TidyAll(end->point, end->anchor, end->headings, end->gap, end->position, end->head_size);
    for (Port& port : end->ports) TidyAll(port.anchor, port.headings);
  }
  for (Via& via : connector.vias) TidyAll(via.x, via.y);
  for (Label& label : connector.labels) TidyAll(label.width, label.height, label.position);
  TidyAll(connector.fixed_route, connector.current_route);
}

void MakeCanonical(Options& options) {
  TidyAll(options.margin, options.spacing, options.stub, options.grid, options.corner_radius,
          options.smoothness);
  Costs& costs = options.costs;
  TidyAll(costs.bend, costs.crossing, costs.overlap, costs.shape, costs.proximity,
          costs.proximity_range, costs.diagonal, costs.tight);
}

void MakeCanonical(Edit& edit) {
  for (Shape& shape : edit.put_shapes) MakeCanonical(shape);
  for (Connector& connector : edit.put_connectors) MakeCanonical(connector);
  if (edit.options) MakeCanonical(*edit.options);
}

}  // namespace elbow
