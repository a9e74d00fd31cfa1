#include "router/style/style.h"

#include "router/style/bezier.h"
#include "router/style/curved.h"
#include "router/style/octilinear.h"
#include "router/style/polyline.h"
#include "router/style/straight.h"
#include "router/style/terrain.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

// The route of a searched job in the orthogonal style, gaps aside.
void Tidy(const Job& job, Path& path) {
  Simplify(path);
  if (!job.ends[0].pin && !job.ends[1].pin) return;
  SnapToPins(job, path);
  Simplify(path);
}

// Whether the style would draw the skeleton as it is. A straight one suits them all.
bool SuitsStyle(const Job& job, const Path& skeleton) {
  const bool plain_loop = job.self_loop() && job.connector.vias.empty();
  return job.style == Style::kOrthogonal || skeleton.size() == 2 ||
         (job.style == Style::kPolyline && plain_loop);
}

Stroke StrokeOf(const Spline& spline) {
  Stroke stroke = {.points = {spline.front().from}, .curve = PathData(spline)};
  for (const Cubic& piece : spline) Flatten(piece, stroke.points);
  Simplify(stroke.points);
  return stroke;
}

}  // namespace

Stroke DrawInStyle(const Job& job, const Path& skeleton, Surroundings& surroundings) {
  Stroke stroke = {.points = skeleton};
  Path& path = stroke.points;
  if (job.fixed()) return stroke;
  if (job.one_point()) {
    path = {*job.ends[0].pin, *job.ends[0].pin};
  } else if (job.style == Style::kStraight) {
    path = SpreadStraight(job, skeleton, surroundings);
  } else {
    Tidy(job, path);
    if (!SuitsStyle(job, path)) {
      thread_local Terrain terrain;
      if (terrain.Survey(job, path, surroundings)) {
        if (job.style == Style::kCurved) {
          stroke = StrokeOf(DrawCurved(path, terrain));
        } else {
          path = job.style == Style::kPolyline ? DrawPolyline(path, terrain)
                                               : DrawOctilinear(path, terrain);
          Simplify(path);
        }
        surroundings.Spend(terrain.steps());
      }
    }
  }
  if (!stroke.curve.empty()) return stroke;
  TrimGaps(job, path);
  if (job.style != Style::kCurved) return stroke;
  // Arcs this small stay clear wherever the skeleton is.
  return StrokeOf(RoundCorners(path, 1, [](const Path&, int) { return true; }));
}

}  // namespace elbow
