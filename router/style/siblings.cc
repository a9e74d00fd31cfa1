#include "router/style/siblings.h"

#include <algorithm>
#include <vector>

#include "router/style/tips.h"

namespace elbow {
namespace {

// Siblings swap sides when their line turns through this slope, so it is one that nobody draws.
constexpr double kOddSlope = 0.318;

}  // namespace

bool Floats(const ResolvedConnector& connector) {
  return !connector.fixed() && connector.given.vias.empty() &&
         std::ranges::none_of(connector.ends,
                              [](const End& end) { return end.pin || !end.bundle.empty(); });
}

bool AreSiblings(const ResolvedConnector& a, const ResolvedConnector& b) {
  const bool same_shapes =
      (a.ends[0].shape == b.ends[0].shape && a.ends[1].shape == b.ends[1].shape) ||
      (a.ends[0].shape == b.ends[1].shape && a.ends[1].shape == b.ends[0].shape);
  return same_shapes && a.style == b.style && Floats(a) && Floats(b);
}

Siblings FindSiblings(const ResolvedConnector& connector, Surroundings& surroundings) {
  Siblings siblings;
  if (!Floats(connector)) return siblings;
  const auto& [source, target] = connector.ends;
  const End& smaller = source.bounds().area() <= target.bounds().area() ? source : target;
  thread_local std::vector<Rival> rivals;
  surroundings.FindRivals(smaller.bounds().Grown(smaller.gap + 1), rivals);
  for (const Rival& rival : rivals) {
    if (AreSiblings(connector, *rival.connector)) siblings.push_back(rival);
  }
  return siblings;
}

SiblingPlace SiblingPlaceOf(const ResolvedConnector& connector, const Siblings& siblings) {
  SiblingPlace place;
  for (const Rival& sibling : siblings) {
    ++place.count;
    if (Precedes(*sibling.connector, connector)) ++place.index;
  }
  return place;
}

Path MoveBesideSiblings(const ResolvedConnector& connector, const Path& line, double spacing,
                        SiblingPlace place) {
  if (place.count == 1 || line[0] == line[1]) return line;
  const Point way = Unit(line[1] - line[0]);
  // Both directions of travel must agree on which side is which.
  const Point aside = RightOf(way.x + kOddSlope * way.y > 0 ? way : way * -1);
  for (const Role role : kRoles) {
    Interval across;
    for (const Point corner : connector.ends[role].shape->figure.Corners(16)) {
      const double offset = Dot(corner - line[role], aside);
      across = across.Hull({offset, offset});
    }
    spacing = std::clamp(2 * std::min(-across.lo, across.hi) / (place.count + 1), 0.0, spacing);
  }
  Path moved = line;
  for (const Role role : kRoles) {
    const Figure& figure = connector.ends[role].shape->figure;
    const Point origin = line[role] + aside * (spacing * (place.index - (place.count - 1) / 2.0));
    // Of the two places where a line meets the outline, keep to the same one.
    const bool ahead = Distance(ExitPoint(figure, line[role], way), line[role]) <=
                       Distance(ExitPoint(figure, line[role], way * -1), line[role]);
    moved[role] = ExitPoint(figure, origin, ahead ? way : way * -1);
  }
  return moved;
}

}  // namespace elbow
