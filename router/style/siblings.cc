#include "router/style/siblings.h"

#include <algorithm>

#include "router/style/tips.h"

namespace elbow {

bool Floats(const Job& job) {
  return !job.fixed() && job.connector.vias.empty() &&
         std::ranges::none_of(job.ends,
                              [](const End& end) { return end.pin || !end.bundle.empty(); });
}

bool AreSiblings(const Job& a, const Job& b) {
  const bool same_shapes = (a.ends[0].body == b.ends[0].body && a.ends[1].body == b.ends[1].body) ||
                           (a.ends[0].body == b.ends[1].body && a.ends[1].body == b.ends[0].body);
  return same_shapes && a.style == b.style && Floats(a) && Floats(b);
}

Lane LaneOf(const Job& job, const std::vector<Rival>& rivals) {
  Lane lane;
  for (const Rival& rival : rivals) {
    if (!AreSiblings(job, *rival.job)) continue;
    ++lane.count;
    if (Precedes(*rival.job, job)) ++lane.index;
  }
  return lane;
}

Path MoveIntoLane(const Job& job, const Path& line, double spacing, Lane lane) {
  if (lane.count == 1 || line[0] == line[1]) return line;
  const Point way = Unit(line[1] - line[0]);
  // Both directions of travel must agree on which side is which.
  const Point aside = RightOf(way.x + 0.318 * way.y > 0 ? way : way * -1);
  for (const int side : {0, 1}) {
    Interval across;
    for (const Point corner : job.ends[side].body->figure.Corners(16)) {
      const double offset = Dot(corner - line[side], aside);
      across = across.Hull({offset, offset});
    }
    spacing = std::clamp(2 * std::min(-across.lo, across.hi) / (lane.count + 1), 0.0, spacing);
  }
  Path moved = line;
  for (const int side : {0, 1}) {
    const Figure& figure = job.ends[side].body->figure;
    const Point origin = line[side] + aside * (spacing * (lane.index - (lane.count - 1) / 2.0));
    // Of the two places where a line meets the outline, keep to the same one.
    const bool ahead = Distance(ExitPoint(figure, line[side], way), line[side]) <=
                       Distance(ExitPoint(figure, line[side], way * -1), line[side]);
    moved[side] = ExitPoint(figure, origin, ahead ? way : way * -1);
  }
  return moved;
}

}  // namespace elbow
