#include "router/choice/mend.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace elbow {
namespace {

// Each via multiplies the work of a search. A route that needs more keeps only its sides.
constexpr size_t kMostPinned = 32;
// Each unit that a pin moves from the old tip. More than the one that it saves.
constexpr double kPinMoved = 2;
// A curve has a course of its own where it swings out this far beyond the plain one.
constexpr double kLeastSwing = 24;

// A mended route may cost a little more than the old one or a fresh one. However it came by its
// cost, that is at most a few times that of a fresh one.
double MostCost(double old_cost, double fresh_cost, const Costs& costs) {
  const double detour = 2 * costs.bend + 40;
  return std::min(1.25 * std::max(old_cost, fresh_cost) + detour, 3 * (fresh_cost + detour));
}

bool HasSegments(const ResolvedConnector& connector) {
  return connector.style == Style::kOrthogonal || connector.style == Style::kOctilinear;
}

// Whether the router might have put an end there, for it alone.
bool IsFreeTip(const End& end, Point tip, Surroundings& surroundings) {
  if (end.pin || end.inward || end.gap > 0 || end.on_trunk()) return false;
  const Figure& figure = end.shape->figure;
  if (!figure.Holds(tip, -kInLine) || figure.Holds(tip, kInLine) ||
      (!figure.notched().empty() && figure.DistanceFrom(tip) > kInLine)) {
    return false;
  }
  // A shape that covered a pin would count as its container.
  std::vector<Obstacle> near;
  surroundings.FindObstacles(Box::Around(tip), near);
  return std::ranges::none_of(near, [&](const Obstacle& obstacle) {
    return obstacle.shape != end.shape && !Contains(*obstacle.shape, end) &&
           obstacle.shape->figure.Holds(tip, -kClearance);
  });
}

// Leaves an end only the places that lead away as the old route did, if there are any.
void KeepSide(const ResolvedConnector& open, const Diagnosis& current, Role role, Setting& setting,
              std::vector<Place>& places) {
  const End& end = open.ends[role];
  const Direction side = LeavingDirection(current.path, role);
  if (!places.front().choice.pin) {
    const bool loose = end.shape == nullptr || !end.pin;
    if (!end.inward && Has(loose ? end.allowed : end.preferred, side))
      places.front().choice.headings = 1 << side;
    // With no segment to pin, the tip itself stays. A polyline may lean further than a heading
    // lets.
    if (!HasSegments(open) && IsFreeTip(end, Tip(current.path, role), setting.SeenBy(open))) {
      places.front().choice.pin = Tip(current.path, role);
      if (open.style == Style::kPolyline) places.front().choice.headings = 0;
    }
    return;
  }
  const auto elsewhere = [side](const Place& place) { return !Has(place.ways, side); };
  if (!std::ranges::all_of(places, elsewhere)) std::erase_if(places, elsewhere);
  for (Place& place : places) {
    place.price += kPinMoved * Distance(*place.choice.pin, Tip(current.path, role));
  }
}

// Marks the segments at an end that no longer lead to it: the first if it misses the side, and the
// second if it leaves no room for the stub.
void MarkEnd(const Diagnosis& current, const ResolvedConnector& connector, const Path& plain,
             Role role, const Options& options, std::vector<bool>& faulty) {
  const End& end = connector.ends[role];
  const Path& path = current.path;
  const auto mark = [&](size_t from_end) {
    if (from_end < faulty.size())
      faulty[role == kSource ? from_end : faulty.size() - 1 - from_end] = true;
  };
  const Direction side = LeavingDirection(plain, role);
  const Axis axis = AxisOf(side);
  const double across = At(Tip(path, role), Other(axis));
  const bool on_side = side == LeavingDirection(path, role) &&
                       (end.pin ? InLine(At(*end.pin, Other(axis)), across)
                                : PortRange(end.shape->figure, axis).Holds(across));
  if (!on_side) mark(0);
  const double run = SignOf(side) * At(Neck(path, role) - Tip(plain, role), axis);
  const bool stayed = current.attached[role] && on_side && run > end.gap;
  if (!stayed && run < end.Stub(options) + end.gap - kInLine) mark(1);
}

std::optional<Via> PinnedSegment(Point a, Point b) {
  if (InLine(a.x, b.x)) return Via{.x = a.x};
  if (InLine(a.y, b.y)) return Via{.y = a.y};
  return std::nullopt;
}

// For each corner of the old route, the waypoint that stands for it, if any.
using Corners = std::vector<std::optional<Point>>;

// The place that lies furthest out, of each stretch of a curve that leaves a box.
Corners Swings(const Path& path, const Box& box) {
  Corners furthest(path.size());
  size_t best = 0;
  double most = 0;
  for (size_t i = 0; i < path.size(); ++i) {
    const double out = Distance(path[i], {box[0].Clamp(path[i].x), box[1].Clamp(path[i].y)});
    if (out == 0) {
      most = 0;
    } else if (most > 0 && i == best + 1 && InLine(out, most)) {
      // The middle of a flat top.
      furthest[best] = (path[best] + path[i]) * 0.5;
    } else if (out > most) {
      if (most > 0) furthest[best].reset();
      furthest[best = i] = path[i];
      most = out;
    }
  }
  return furthest;
}

// The corners that a polyline or a curve keeps as waypoints, faults aside.
Corners CornersKept(const ResolvedConnector& connector, const Diagnosis& current, const Path& plain,
                    const Options& options) {
  const Path& path = current.path;
  if (connector.style == Style::kCurved) return Swings(path, BoundsOf(plain).Grown(kLeastSwing));
  Corners kept(path.begin(), path.end());
  for (const Role role : kRoles) {
    if (current.attached[role] || path.size() < 3) continue;
    // The corner that ended a stub goes with its end, as does one at which the route would double
    // back.
    const End& end = connector.ends[role];
    const Point neck = Neck(path, role);
    const bool stub = Distance(Tip(path, role), neck) < 2 * (end.Stub(options) + end.gap);
    if (stub || Dot(Unit(neck - Tip(plain, role)), Unit(FromEnd(path, role, 2) - neck)) < -0.5)
      kept[role == kSource ? 1 : path.size() - 2].reset();
  }
  return kept;
}

// The connector's own vias, with those between them that hold it to its sound segments.
std::vector<Via> CourseOf(const ResolvedConnector& connector, const Diagnosis& current,
                          const Corners& corners, const std::vector<bool>& faulty) {
  const Path& path = current.path;
  const bool by_segments = HasSegments(connector);
  const std::vector<Via>& own = connector.given.vias;
  const auto is_own = [&own](Point p) {
    return std::ranges::any_of(own, [p](const Via& via) {
      return via.x && via.y && Distance({*via.x, *via.y}, p) < kLeastSwing;
    });
  };
  std::vector<Via> vias;
  size_t next = 0;
  for (int i = 0; i < SegmentCount(path); ++i) {
    if (!by_segments && i > 0 && corners[i] && !(faulty[i - 1] && faulty[i]) &&
        !is_own(*corners[i]))
      vias.push_back({corners[i]->x, corners[i]->y});
    const size_t first = next;
    while (next < own.size() && current.via_segments[next] == i) vias.push_back(own[next++]);
    const auto at_pin = [&](Role role) { return IsEnd(path, i, role) && connector.ends[role].pin; };
    if (!by_segments || faulty[i] || next > first || std::ranges::any_of(kRoles, at_pin)) continue;
    if (const std::optional<Via> via = PinnedSegment(path[i], path[i + 1])) vias.push_back(*via);
  }
  return vias;
}

std::vector<bool> WithNeighbours(const std::vector<bool>& marked) {
  std::vector<bool> wider = marked;
  for (size_t i = 1; i < marked.size(); ++i) {
    if (marked[i - 1] || marked[i]) wider[i - 1] = wider[i] = true;
  }
  return wider;
}

}  // namespace

Choice Mend(const ResolvedConnector& open, const Diagnosis& current, Places places,
            const Trial& afresh, Setting& setting) {
  if (Coincide(current.path[0], current.path[1])) return afresh.choice;
  const Options& options = setting.SeenBy(open).options();
  const double most = MostCost(CostOf(open, current, options.costs), afresh.cost, options.costs);
  const auto will_do = [&](const Trial& trial) {
    return trial.cost < most && (afresh.pierces || !trial.pierces) &&
           EntersNoOther(trial.trespasses, afresh.trespasses);
  };
  for (const Role role : kRoles) KeepSide(open, current, role, setting, places[role]);
  const Trial plain = BestPair(open, places, setting);
  if (!will_do(plain)) return afresh.choice;
  if (!current.visits_vias || Coincide(plain.path[0], plain.path[1])) return plain.choice;

  const ResolvedConnector connector(open, plain.choice);
  std::vector<bool> faulty(SegmentCount(current.path));
  for (const Trespass& trespass : current.trespasses) faulty[trespass.segment] = true;
  for (const Role role : kRoles) MarkEnd(current, connector, plain.path, role, options, faulty);
  const Corners corners = CornersKept(connector, current, plain.path, options);
  // If the sound segments cannot all be joined up, those next to a fault give way.
  for (const std::vector<bool>& given_up : {faulty, WithNeighbours(faulty)}) {
    Choice choice = plain.choice;
    choice.vias = CourseOf(connector, current, corners, given_up);
    const size_t added = choice.vias.size() - open.given.vias.size();
    if (added == 0 || added > kMostPinned) break;
    if (will_do(Try(open, choice, setting))) return choice;
  }
  return plain.choice;
}

}  // namespace elbow
