#include "router/finish/finish.h"

#include "router/finish/corners.h"
#include "router/finish/jumps.h"
#include "router/finish/labels.h"
#include "router/finish/outcome.h"
#include "router/geometry/bezier.h"

namespace elbow {
namespace {

// Where two headings are equally near, as for a diagonal, the one that the end prefers.
Heading HeadingAt(const End& end, const Path& path, Role role) {
  Point way;
  for (size_t i = 1; i < path.size() && way == Point{}; ++i) {
    way = FromEnd(path, role, i) - FromEnd(path, role, 0);
  }
  const Direction nearest = NearestDirection(way);
  if (Has(end.preferred, nearest)) return HeadingOf(nearest);
  for (Direction direction = 0; direction < kDirections; ++direction) {
    const bool as_near = Dot(way, StepOf(direction)) >= Dot(way, StepOf(nearest)) * (1 - 1e-6);
    if (as_near && Has(end.preferred, direction)) return HeadingOf(direction);
  }
  return HeadingOf(nearest);
}

}  // namespace

Route Finish(const ResolvedConnector& connector, const Stroke& stroke, Surroundings& surroundings) {
  const Path& path = stroke.points;
  Route route = {.connector = connector.given.id,
                 .points = {path.begin(), path.end()},
                 .source_heading = HeadingAt(connector.ends[0], path, 0),
                 .target_heading = HeadingAt(connector.ends[1], path, 1),
                 .path = stroke.curve,
                 .source_port = connector.ends[kSource].port,
                 .target_port = connector.ends[kTarget].port,
                 .kept = connector.kept};
  SetOutcome(connector, path, surroundings, route);
  const Options& options = surroundings.options();
  if (options.corner_radius > 0 && path.size() > 2 && route.path.empty()) {
    route.path = RoundedPathData(path, surroundings);
  }
  if (connector.kept && connector.style == Style::kCurved && route.path.empty()) {
    Spline lines;
    for (int i = 0; i < SegmentCount(path); ++i) lines.push_back(Cubic::Line(path[i], path[i + 1]));
    route.path = PathData(lines);
  }
  if (options.line_jumps) route.jumps = FindJumps(connector, path, surroundings);
  if (!connector.given.labels.empty()) route.labels = PlaceLabels(connector, path, surroundings);
  return route;
}

}  // namespace elbow
