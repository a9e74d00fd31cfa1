#include "router/style/style.h"

#include "router/geometry/bezier.h"
#include "router/style/attachments.h"
#include "router/style/curved.h"
#include "router/style/octilinear.h"
#include "router/style/polyline.h"
#include "router/style/pricer.h"
#include "router/style/straight.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

// The route of a searched connector in the orthogonal style, gaps aside.
void Tidy(const ResolvedConnector& connector, Path& path) {
  Simplify(path);
  if (!connector.ends[0].pin && !connector.ends[1].pin) return;
  SnapToPins(connector, path);
  Simplify(path);
}

// Whether the style would draw the skeleton as it is.
bool SuitsStyle(const ResolvedConnector& connector, const Path& skeleton) {
  const bool plain_loop = connector.self_loop() && connector.given.vias.empty();
  const bool goes_round_for_label =
      connector.ends[kSource].hides_label != 0 &&
      LeavingDirection(skeleton, kSource) == LeavingDirection(skeleton, kTarget);
  return connector.style == Style::kOrthogonal || StaysLevel(connector, skeleton) ||
         (connector.style == Style::kPolyline && (plain_loop || goes_round_for_label));
}

Stroke StrokeOf(const Spline& spline) {
  Stroke stroke = {.points = {spline.front().from}, .curve = PathData(spline)};
  for (const Cubic& piece : spline) Flatten(piece, stroke.points);
  Simplify(stroke.points);
  return stroke;
}

}  // namespace

Stroke DrawInStyle(const ResolvedConnector& connector, const Path& skeleton,
                   Surroundings& surroundings) {
  Stroke stroke = {.points = skeleton};
  Path& path = stroke.points;
  if (connector.fixed()) return stroke;
  if (connector.one_point()) {
    path = {*connector.ends[0].pin, *connector.ends[0].pin};
  } else if (connector.style == Style::kStraight) {
    path = SpreadStraight(connector, skeleton, surroundings);
  } else {
    Tidy(connector, path);
    if (!SuitsStyle(connector, path)) {
      thread_local Pricer pricer;
      pricer.Gather(connector, path, surroundings);
      if (connector.style == Style::kCurved) return StrokeOf(DrawCurved(path, pricer));
      path = connector.style == Style::kPolyline ? DrawPolyline(path, pricer)
                                                 : DrawOctilinear(path, pricer);
      Simplify(path);
    }
  }
  TrimGaps(connector, path);
  if (connector.style != Style::kCurved) return stroke;
  // Arcs this small stay clear wherever the skeleton is.
  return StrokeOf(RoundCorners(path, 1, [](const Path&, int) { return true; }));
}

}  // namespace elbow
