#include "router/style/forecast.h"

#include <array>

#include "router/geometry/bezier.h"
#include "router/style/attachments.h"
#include "router/style/knots.h"
#include "router/style/leads.h"
#include "router/style/spans.h"

namespace elbow {
namespace {

void AddPoints(const Spline& pieces, int each, Path& points) {
  for (const Cubic& piece : pieces) {
    const int count = piece.straight() ? 1 : each;
    for (int i = 1; i <= count; ++i) points.push_back(piece.At(static_cast<double>(i) / count));
  }
}

// The line that a polyline takes in the open, if its ends allow.
std::optional<Path> OpenLine(const ResolvedConnector& connector, const Path& skeleton) {
  Path line = DirectLine(connector, skeleton);
  for (const Role role : kRoles) {
    const Point way = Unit(Neck(skeleton, role) - Tip(skeleton, role));
    const bool free = Roams(connector.ends[role]) || IsLoose(connector.ends[role]);
    if (!free && Dot(way, Unit(line[Opposite(role)] - line[role])) < 0.5) return {};
  }
  return line;
}

// A few points of the curve that a skeleton becomes in the open.
Path OpenCurve(const ResolvedConnector& connector, const Path& skeleton, const Options& options) {
  const std::array leads = {LeadOfSkeleton(connector, skeleton, kSource, options),
                            LeadOfSkeleton(connector, skeleton, kTarget, options)};
  const Knots knots = KnotsAtStops(connector, leads);
  const Spline pieces =
      SpanShaper(options.smoothness).Natural(knots[0], knots[1], StepShare(skeleton, leads)).pieces;
  Path points = {skeleton.front(), knots[0].at};
  AddPoints(pieces, pieces.size() == 1 ? 6 : 3, points);
  points.push_back(skeleton.back());
  return points;
}

}  // namespace

std::optional<Path> OpenCourse(const Rival& rival, const std::vector<Obstacle>& obstacles,
                               const Options& options) {
  const ResolvedConnector& connector = *rival.connector;
  const bool curved = connector.style == Style::kCurved;
  // With more bends it is going round something. A polyline also loses the one that only leads
  // round to a side.
  const int most_bends = curved ? 2 : 3;
  if (connector.style == Style::kOctilinear || connector.self_loop() ||
      !connector.given.vias.empty() || SegmentCount(*rival.path) - 1 > most_bends) {
    return {};
  }
  std::optional<Path> line =
      curved ? OpenCurve(connector, *rival.path, options) : OpenLine(connector, *rival.path);
  if (!line) return {};
  const Box box = BoundsOf(*line);
  for (const Obstacle& obstacle : obstacles) {
    const ResolvedShape& shape = *obstacle.shape;
    if (!shape.padded().Meets(box)) continue;
    const bool own =
        &shape == connector.ends[kSource].shape || &shape == connector.ends[kTarget].shape;
    const double depth = own || !curved ? 1 : -shape.margin / 2;
    for (int i = 0; i < SegmentCount(*line); ++i) {
      if (shape.figure.Clip((*line)[i], (*line)[i + 1], depth).empty()) continue;
      if (!shape.figure.Holds(line->front(), 1) && !shape.figure.Holds(line->back(), 1)) return {};
      break;
    }
  }
  return line;
}

Path CloseCourse(const Rival& rival, const Options& options) {
  Path points = {rival.path->front()};
  const double radius = SpanShaper(options.smoothness).easy_radius();
  AddPoints(RoundCorners(*rival.path, radius, [](const Path&, int) { return true; }), 4, points);
  return points;
}

}  // namespace elbow
