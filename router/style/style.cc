#include "router/style/style.h"

#include "router/style/straight.h"
#include "router/style/tips.h"

namespace elbow {

Stroke DrawInStyle(const Job& job, const Path& skeleton, Surroundings& surroundings) {
  Stroke stroke = {.points = skeleton};
  Path& path = stroke.points;
  if (job.fixed()) return stroke;
  const auto& [source, target] = job.ends;
  if (source.pin && target.pin && Coincide(*source.pin, *target.pin) &&
      job.connector.vias.empty()) {
    path = {*source.pin, *source.pin};
    return stroke;
  }
  if (job.style == Style::kStraight) {
    path = SpreadStraight(job, skeleton, surroundings);
  } else {
    Simplify(path);
    if (source.pin || target.pin) {
      SnapToPins(job, path);
      Simplify(path);
    }
  }
  TrimGaps(job, path);
  return stroke;
}

}  // namespace elbow
