#include "router/style/straight.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "router/style/siblings.h"
#include "router/style/style.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

Point SideMiddle(const Figure& figure, Direction direction) {
  return ExitPoint(figure, figure.centre(), StepOf(direction));
}

// The middle of the allowed side that is nearest to `goal`.
Point NearestSideMiddle(const End& end, Point goal) {
  Point best;
  double least = kInfinity;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    const Point middle = SideMiddle(end.shape->figure, direction);
    if (!Has(end.allowed, direction) || Distance(middle, goal) >= least) continue;
    least = Distance(middle, goal);
    best = middle;
  }
  return best;
}

// The place on the wall that is straight across from a point inside, and nearest to it.
Point NearestWall(const Figure& figure, const End& child) {
  Point best;
  double least = kInfinity;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    const Point wall = ExitPoint(figure, child.centre(), StepOf(direction));
    const Axis axis = AxisOf(direction);
    const Box box = child.pin ? Box::Around(*child.pin) : child.bounds();
    const double room = SignOf(direction) * (At(wall, axis) - box[axis].end(Rising(direction)));
    // Too short a line would be all arrowhead.
    const double cost = room >= 2 * kShortestSegment ? room : 1e12 - room;
    if (cost >= least) continue;
    least = cost;
    best = wall;
  }
  return best;
}

// Where an end meets a line that heads for `goal`.
Point TipToward(const End& end, Point goal) {
  if (end.pin) return *end.pin;
  if (end.allowed != kAnyDirection) return NearestSideMiddle(end, goal);
  const Figure& figure = end.shape->figure;
  const Point way = goal == figure.centre() ? Point{1, 0} : Unit(goal - figure.centre());
  return ExitPoint(figure, figure.centre(), way);
}

// A line across the notch between two shapes that touch or overlap.
Path AcrossNotch(const Figure& source, const Figure& target, double wanted_length) {
  constexpr int kPlaces = 16;
  const auto places = [](const Figure& figure, const Figure& other) {
    std::vector<Point> exposed;
    for (int i = 0; i < kPlaces; ++i) {
      const double along = (i % 4) / 4.0;
      const std::array<Point, 4> anchors = {
          {{along, 0}, {1, along}, {1 - along, 1}, {0, 1 - along}}};
      const Point way = Unit(figure.Place(anchors[i / 4]) - figure.centre());
      const Point place = ExitPoint(figure, figure.centre(), way);
      if (!other.Holds(place, -kClearance)) exposed.push_back(place);
    }
    return exposed;
  };
  const std::vector<Point> tips = places(target, source);
  Path best;
  double least = kInfinity;
  for (const Point a : places(source, target)) {
    for (const Point b : tips) {
      double cost = std::abs(Distance(a, b) - wanted_length);
      for (const Figure* figure : {&source, &target}) {
        if (!figure->Clip(a, b, kInLine).empty()) cost += 1e12;
        if (figure->Holds((a + b) * 0.5, -kClearance)) cost += 1e6;
      }
      if (cost >= least) continue;
      least = cost;
      best = {a, b};
    }
  }
  return best;
}

// The side that a self-loop's end takes: `wanted` if it may, else the first that it may.
Direction LoopSide(const End& end, Direction wanted) {
  for (Direction turn = 0; turn < kDirections; ++turn) {
    if (Has(end.preferred, wanted ^ turn)) return wanted ^ turn;
  }
  return wanted;
}

// How far a loop reaches from its shape, and how far each of its legs is from the side's middle.
struct LoopSize {
  double reach = 0;
  double apart = 0;
};

// The sizes of a family's loops on the side `way`. Each encloses those before it, with their
// labels.
std::vector<LoopSize> LoopSizes(const Family& family, Point way, const Options& options) {
  std::vector<LoopSize> sizes;
  const Point along = RightOf(way);
  // How far the loop before reaches with its labels, and its wider head.
  double taken = 0;
  double head_before = 0;
  for (const ResolvedConnector* loop : family) {
    const auto& [source, target] = loop->ends;
    const double head_size = std::max(source.head_size, target.head_size);
    const double head = std::max(head_size, kUsualHeadLength);
    const double gap = std::max(source.gap, target.gap);
    const double inward = ReachAside(*loop, along, way * -1);
    const double least =
        std::max({source.Stub(options), target.Stub(options), options.margin, 3 * kShortestSegment,
                  loop->given.labels.empty() ? 0 : head + inward});
    LoopSize size = {least + gap, std::max(2 * kShortestSegment, head / 2)};
    for (const Label& label : loop->given.labels) {
      const double length = std::abs(along.x * label.width) + std::abs(along.y * label.height);
      size.apart = std::max(size.apart, length / 2 + kShortestSegment);
    }
    if (!sizes.empty()) {
      size.reach = std::max({size.reach, sizes.back().reach + options.spacing, taken + inward});
      size.apart =
          std::max(size.apart,
                   sizes.back().apart + std::max(options.spacing, (head_before + head_size) / 2));
    }
    taken = size.reach + ReachAside(*loop, along, way);
    head_before = head_size;
    sizes.push_back(size);
  }
  return sizes;
}

Path SelfLoop(const ResolvedConnector& connector, const Options& options,
              const Siblings& siblings) {
  constexpr std::array<Direction, 4> kClockwise = {2, 1, 3, 0};
  const Figure& figure = connector.ends[0].shape->figure;
  std::array<Direction, 2> sides;
  sides[0] = LoopSide(connector.ends[0], LoopSide(connector.ends[1], Toward(0, true)));
  sides[1] = LoopSide(connector.ends[1], sides[0]);
  const Family family = FamilyOf(connector, siblings);
  const std::vector<LoopSize> sizes = LoopSizes(family, StepOf(sides[0]), options);
  const LoopSize size = sizes[std::ranges::find(family, &connector) - family.begin()];
  const Box ring = figure.box().Hull(connector.bounds).Grown(size.reach);
  const auto onto_ring = [&ring](Point p, Direction side) {
    At(p, AxisOf(side)) = ring[AxisOf(side)].end(Rising(side));
    return p;
  };
  std::array<Point, 2> tips;
  for (const Role role : kRoles) {
    const Point way = StepOf(sides[role]);
    const double length = figure.box()[Other(AxisOf(sides[role]))].length();
    const double apart = size.apart * std::min(0.4 * length / sizes.back().apart, 1.0);
    const Point origin = figure.centre() + RightOf(way) * (role == kSource ? -apart : apart);
    tips[role] = connector.ends[role].pin.value_or(ExitPoint(figure, origin, way));
  }
  Path path = {tips[0], onto_ring(tips[0], sides[0])};
  const auto place = [&](Direction side) {
    return std::ranges::find(kClockwise, side) - kClockwise.begin();
  };
  const int turn = (place(sides[1]) - place(sides[0]) + 4) % 4 == 3 ? 3 : 1;
  for (Direction side = sides[0]; side != sides[1];) {
    side = kClockwise[(place(side) + turn) % 4];
    path.push_back(onto_ring(path.back(), side));
  }
  path.push_back(onto_ring(tips[1], sides[1]));
  path.push_back(tips[1]);
  return path;
}

bool IsPlainLoop(const ResolvedConnector& connector) {
  const auto& [source, target] = connector.ends;
  return connector.self_loop() && connector.given.vias.empty() &&
         !(source.pin && target.pin && Coincide(*source.pin, *target.pin));
}

Path Direct(const ResolvedConnector& connector, const Options& options) {
  for (const Role role : kRoles) {
    const End& end = connector.ends[role];
    const End& other = connector.ends[Opposite(role)];
    if (!end.pin && end.allowed == kAnyDirection && !end.inward) continue;
    if (end.inward && !end.pin && !other.pin && other.allowed != kAnyDirection) continue;
    Path path(2);
    path[role] = end.inward && !end.pin ? NearestWall(end.shape->figure, other)
                                        : TipToward(end, other.centre());
    path[Opposite(role)] = other.inward && !other.pin ? NearestWall(other.shape->figure, end)
                                                      : TipToward(other, path[role]);
    return path;
  }
  const auto& [source, target] = connector.ends;
  Path path = {TipToward(source, target.centre()), TipToward(target, source.centre())};
  if (Dot(path[1] - path[0], Unit(target.centre() - source.centre())) >= 1) return path;
  const Path notch = AcrossNotch(source.shape->figure, target.shape->figure,
                                 2 * std::max(options.stub, 2 * kShortestSegment));
  return notch.empty() ? path : notch;
}

// Moves an end on a trunk to the trunk's port, which faces the middle of where its routes go.
void JoinTrunk(const ResolvedConnector& connector, Role role, Surroundings& surroundings,
               Path& path) {
  const End& end = connector.ends[role];
  thread_local std::vector<Rival> rivals;
  surroundings.FindRivals(end.bounds().Grown(end.gap + 1), rivals);
  // Every member adds them up in the same order, and so finds the same port.
  const auto later = [&connector](const Rival& rival) {
    return Precedes(connector, *rival.connector);
  };
  rivals.insert(std::ranges::find_if(rivals, later), {.connector = &connector});
  Point sum;
  int count = 0;
  for (const Rival& rival : rivals) {
    for (const int own : {0, 1}) {
      const End& fellow = rival.connector->ends[own];
      if (rival.connector->style != Style::kStraight || !ShareTrunk(end, fellow)) continue;
      // Each side has a trunk of its own, unless a bundle says otherwise.
      if (end.trunk && fellow.advice.fan_side != end.advice.fan_side) continue;
      sum = sum + rival.connector->ends[1 - own].centre();
      ++count;
    }
  }
  if (count < 2) return;
  FromEnd(path, role, 0) = NearestSideMiddle(end, sum * (1.0 / count));
  const End& other = connector.ends[Opposite(role)];
  if (path.size() == 2 && !other.on_trunk() && !other.inward) {
    path[Opposite(role)] = TipToward(other, path[role]);
  }
}

}  // namespace

Path StraightPath(const ResolvedConnector& connector, const Options& options) {
  Path path;
  if (IsPlainLoop(connector)) {
    path = SelfLoop(connector, options, {});
  } else if (connector.given.vias.empty()) {
    path = Direct(connector, options);
  } else {
    path.emplace_back();
    for (const Via& via : connector.given.vias) path.push_back({*via.x, *via.y});
    path.emplace_back();
    for (const Role role : kRoles) {
      FromEnd(path, role, 0) = TipToward(connector.ends[role], FromEnd(path, role, 1));
    }
  }
  Simplify(path);
  return path;
}

Path SpreadStraight(const ResolvedConnector& connector, const Path& alone,
                    Surroundings& surroundings) {
  if (!Floats(connector)) {
    Path path = alone;
    for (const Role role : kRoles) {
      if (connector.ends[role].on_trunk() && !connector.self_loop())
        JoinTrunk(connector, role, surroundings, path);
    }
    Simplify(path);
    return path;
  }
  const Siblings siblings = FindSiblings(connector, surroundings);
  if (siblings.empty()) return alone;
  const Options& options = surroundings.options();
  Path path = connector.self_loop()
                  ? SelfLoop(connector, options, siblings)
                  : MoveBesideSiblings(connector, alone, options.spacing, siblings);
  Simplify(path);
  return path;
}

}  // namespace elbow
