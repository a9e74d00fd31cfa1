#include "router/style/siblings.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "router/style/tips.h"

namespace elbow {
namespace {

// Siblings swap sides when their line turns through this slope, so it is one that nobody draws.
constexpr double kOddSlope = 0.318;
// The lanes may take at least this share of a shape's breadth.
constexpr double kUsableShare = 0.75;
// What a label needs besides its own size: on each side if it is on its route, or else in all.
constexpr double kRoomOnRoute = 2.5;
constexpr double kRoomBesideRoute = 14;

}  // namespace

bool Floats(const ResolvedConnector& connector) {
  return !connector.fixed() && connector.given.vias.empty() &&
         std::ranges::none_of(connector.ends,
                              [](const End& end) { return end.pin || end.on_trunk(); });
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

double ReachAside(const ResolvedConnector& connector, Point way, Point aside) {
  double reach = std::max(connector.ends[kSource].head_size, connector.ends[kTarget].head_size) / 2;
  const LabelSide toward = Cross(way, aside) > 0 ? LabelSide::kRight : LabelSide::kLeft;
  for (const Label& label : connector.given.labels) {
    const double across = std::abs(aside.x * label.width) + std::abs(aside.y * label.height);
    if (label.side == LabelSide::kOn || label.side == LabelSide::kAny) {
      reach = std::max(reach, across / 2 + kRoomOnRoute);
    } else if (label.side == toward) {
      reach = std::max(reach, across + kRoomBesideRoute);
    } else if (label.side == LabelSide::kEither) {
      // It takes the whole of a gap to which its neighbour's label gives as much.
      reach = std::max(reach, (across + kRoomBesideRoute) / 2);
    }
  }
  return reach;
}

double LaneGap(const ResolvedConnector& first, const ResolvedConnector& second, Point aside,
               double spacing) {
  const auto reach = [](const ResolvedConnector& connector, Point toward) {
    const auto& [source, target] = connector.ends;
    return ReachAside(connector, target.centre() - source.centre(), toward);
  };
  return std::max(spacing, reach(first, aside) + reach(second, aside * -1));
}

Family FamilyOf(const ResolvedConnector& connector, const Siblings& siblings) {
  Family family;
  for (const Rival& sibling : siblings) family.push_back(sibling.connector);
  const auto later = [&](const ResolvedConnector* other) { return Precedes(connector, *other); };
  family.insert(std::ranges::find_if(family, later), &connector);
  return family;
}

SiblingLane LaneOf(const ResolvedConnector& connector, const Siblings& siblings, Point aside,
                   double spacing) {
  const Family family = FamilyOf(connector, siblings);
  SiblingLane lane;
  for (size_t i = 1; i < family.size(); ++i) {
    lane.breadth += LaneGap(*family[i - 1], *family[i], aside, spacing);
    if (family[i] == &connector) lane.offset = lane.breadth;
  }
  lane.offset -= lane.breadth / 2;
  return lane;
}

Path MoveBesideSiblings(const ResolvedConnector& connector, const Path& line, double spacing,
                        const Siblings& siblings) {
  if (siblings.empty() || line[0] == line[1]) return line;
  const Point way = Unit(line[1] - line[0]);
  // Both directions of travel must agree on which side is which.
  const Point aside = RightOf(way.x + kOddSlope * way.y > 0 ? way : way * -1);
  const SiblingLane lane = LaneOf(connector, siblings, aside, spacing);
  if (lane.breadth == 0) return line;
  const double gaps = static_cast<double>(siblings.size());
  const double share = std::max(gaps / (gaps + 2), kUsableShare);
  double breadth = lane.breadth;
  for (const Role role : kRoles) {
    Interval across;
    for (const Point corner : connector.ends[role].shape->figure.Corners(16)) {
      const double offset = Dot(corner - line[role], aside);
      across = across.Hull({offset, offset});
    }
    breadth = std::clamp(2 * std::min(-across.lo, across.hi) * share, 0.0, breadth);
  }
  Path moved = line;
  for (const Role role : kRoles) {
    const Figure& figure = connector.ends[role].shape->figure;
    const Point origin = line[role] + aside * (lane.offset * (breadth / lane.breadth));
    // Of the two places where a line meets the outline, keep to the same one.
    const bool ahead = Distance(ExitPoint(figure, line[role], way), line[role]) <=
                       Distance(ExitPoint(figure, line[role], way * -1), line[role]);
    moved[role] = ExitPoint(figure, origin, ahead ? way : way * -1);
  }
  return moved;
}

}  // namespace elbow
