#include "router/choice/places.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>

#include "router/search/problem.h"

namespace elbow {
namespace {

// An end lies within this of its position on its host, and the router uses most of that.
constexpr double kPositionReach = 20;
constexpr double kFurthestShift = 18;
// Each unit from that position. More than the one that it saves.
constexpr double kOffPosition = 1.5;
// Each unit from the middle of a host, which settles ties.
constexpr double kOffHostMiddle = 1.0 / 64;
// The room that an end leaves to its host's bends and ends, and to other ends.
constexpr double kElbowRoom = 16;
// A host that turns by more than 20 degrees has a bend there.
constexpr double kBendCosine = 0.94;
// A flattened curve strays from the true one.
constexpr double kOnHost = 0.4;
constexpr int kEvenPlaces = 8;

// A place that another end has is worth a step aside, but not a long way round.
double PriceOfTaken(const Costs& costs) { return 4 * costs.bend + 80; }
// A place at a bend or a label of the host is worth two bends to avoid.
double PriceOfCramped(const Costs& costs) { return 2 * costs.bend + 80; }

// A route, by distance from its source.
class Ruler {
 public:
  explicit Ruler(const Path& path) : path_(path), marks_{0} {
    // A fixed route may have one point.
    if (path.size() == 1) path_.push_back(path[0]);
    for (int i = 0; i < SegmentCount(path_); ++i)
      marks_.push_back(marks_.back() + Distance(path_[i], path_[i + 1]));
  }

  double length() const { return marks_.back(); }
  double mark(int point) const { return marks_[point]; }
  Point Way(int segment) const { return Unit(path_[segment + 1] - path_[segment]); }
  Point WayAt(double mark) const { return Way(SegmentAt(mark)); }
  Point PointAt(double mark) const {
    const int i = SegmentAt(mark);
    return path_[i] + Way(i) * (mark - marks_[i]);
  }

  // The mark of the nearest point, and those at which the route is level with `p` or plumb with it.
  void AddMarksFacing(Point p, std::vector<double>& marks) const {
    double nearest = 0;
    double least = kInfinity;
    for (int i = 0; i < SegmentCount(path_); ++i) {
      const Interval extent = {0, marks_[i + 1] - marks_[i]};
      const double foot = extent.Clamp(Dot(p - path_[i], Way(i)));
      if (const double distance = Distance(p, path_[i] + Way(i) * foot); distance < least) {
        least = distance;
        nearest = marks_[i] + foot;
      }
      for (const Axis axis : {0, 1}) {
        if (At(Way(i), axis) == 0) continue;
        const double along = At(p - path_[i], axis) / At(Way(i), axis);
        if (extent.Holds(along)) marks.push_back(marks_[i] + along);
      }
    }
    marks.push_back(nearest);
  }

 private:
  int SegmentAt(double mark) const {
    const auto after = std::upper_bound(marks_.begin() + 1, marks_.end() - 1, mark);
    return static_cast<int>(after - marks_.begin()) - 1;
  }

  Path path_;
  std::vector<double> marks_;
};

// The stretches of a host at its ends, its bends and the places that its labels prefer.
std::vector<Interval> CrampedStretches(const Site& site, const Ruler& ruler, double head_size,
                                       const Options& options) {
  std::vector<Interval> stretches;
  const auto add = [&](double mark, double reach) {
    stretches.push_back(Interval{mark, mark}.Grown(reach + head_size / 2));
  };
  add(0, kElbowRoom + site.host->ends[kSource].head_size);
  add(ruler.length(), kElbowRoom + site.host->ends[kTarget].head_size);
  for (int i = 1; i < SegmentCount(*site.route); ++i) {
    if (Dot(ruler.Way(i - 1), ruler.Way(i)) < kBendCosine)
      add(ruler.mark(i), std::max(kElbowRoom, options.corner_radius));
  }
  for (const Label& label : site.host->given.labels) {
    const double mark = label.position * ruler.length();
    const Point way = ruler.WayAt(mark);
    add(mark, (std::abs(way.x) * label.width + std::abs(way.y) * label.height + kElbowRoom) / 2);
  }
  return stretches;
}

// The marks that may be the best: across from where the route comes from, and next to what is in
// the way.
std::vector<double> LikelyMarks(const ResolvedConnector& open, Role role, const Setting& setting,
                                const Ruler& ruler, const std::vector<Interval>& cramped) {
  std::vector<Point> aims;
  const Endpoint& far = EndpointOf(open.given, Opposite(role));
  if (const Site& site = setting.sites[Opposite(role)]; site.host != nullptr) {
    const Ruler other(*site.route);
    aims.push_back(other.PointAt(far.position.value_or(0.5) * other.length()));
  } else {
    aims.push_back(open.ends[Opposite(role)].centre());
  }
  for (const Port& port : far.ports)
    aims.push_back(open.ends[Opposite(role)].shape->figure.Place(port.anchor));
  if (const auto& vias = open.given.vias; !vias.empty()) {
    const Via& via = role == kSource ? vias.front() : vias.back();
    aims.push_back({via.x.value_or(aims[0].x), via.y.value_or(aims[0].y)});
  }
  if (const auto& current = open.given.current_route; !current.empty())
    aims.push_back(role == kSource ? current.front() : current.back());

  std::vector<double> facing;
  for (const Point aim : aims) ruler.AddMarksFacing(aim, facing);
  std::vector<double> marks = facing;
  const double step = std::max(kElbowRoom, open.ends[role].head_size);
  // One place more than there are other ends, so that one is free.
  const auto steps = std::min<int64_t>(std::ssize(setting.sites[role].taken), kEvenPlaces);
  for (const double mark : facing) {
    for (int i = 1; i <= steps; ++i) marks.insert(marks.end(), {mark - i * step, mark + i * step});
  }
  for (const Interval stretch : cramped) marks.insert(marks.end(), {stretch.lo, stretch.hi});
  for (int i = 1; i < kEvenPlaces; ++i) marks.push_back(ruler.length() * i / kEvenPlaces);
  return marks;
}

Directions SquareTo(Point way) {
  Directions square = 0;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    const Axis axis = AxisOf(direction);
    if (std::abs(At(way, axis)) < std::abs(At(way, Other(axis))) + 1e-6) square |= 1 << direction;
  }
  return square;
}

int CountNear(const std::vector<Point>& points, Point p, double reach) {
  return static_cast<int>(
      std::ranges::count_if(points, [&](Point other) { return Distance(other, p) < reach; }));
}

std::vector<Place> PlacesOnHost(const ResolvedConnector& open, Role role, Setting& setting) {
  Surroundings& surroundings = setting.SeenBy(open);
  const Costs& costs = surroundings.options().costs;
  const Endpoint& endpoint = EndpointOf(open.given, role);
  const Site& site = setting.sites[role];
  const Ruler ruler(*site.route);
  const std::vector<Interval> cramped =
      CrampedStretches(site, ruler, endpoint.head_size, surroundings.options());
  std::vector<double> marks = LikelyMarks(open, role, setting, ruler, cramped);
  const double wish = endpoint.position.value_or(0.5) * ruler.length();
  Interval range = {0, ruler.length()};
  if (endpoint.position) range = range.Common(Interval{wish, wish}.Grown(kFurthestShift));
  marks.push_back(wish);
  for (double& mark : marks) mark = range.Clamp(mark);
  std::ranges::sort(marks);
  marks.erase(std::unique(marks.begin(), marks.end()), marks.end());

  std::vector<Place> places;
  for (const double mark : marks) {
    const Point pin = ruler.PointAt(mark);
    const Point way = ruler.WayAt(mark);
    const Directions given = DirectionsOf(endpoint.headings);
    const Directions square = SquareTo(way) & (given != 0 ? given : kAnyDirection);
    const Directions ways = square != 0 ? square : given;
    double price = std::abs(mark - wish) * (endpoint.position ? kOffPosition : kOffHostMiddle);
    // Horizontal and vertical routes meet a slanted stretch askew.
    if (open.searched()) price += 2 * costs.bend * std::abs(way.x * way.y);
    if (square == 0) price += price::LastResort(costs);
    double depth = 0;
    for (const Interval stretch : cramped)
      depth = std::max(depth, std::min(mark - stretch.lo, stretch.hi - mark));
    if (depth > kInLine)
      price += PriceOfCramped(costs) + 2 * kOffPosition * std::min(depth, kElbowRoom);
    // Ends that ask for one position mean to meet there.
    if (!endpoint.position)
      price += PriceOfTaken(costs) * CountNear(site.taken, pin, kElbowRoom - kInLine);
    places.push_back({{.pin = pin, .headings = ways}, ways, price});
    if (!surroundings.Spend(std::ssize(cramped) + std::ssize(site.taken))) break;
  }
  return places;
}

std::vector<Place> Ports(const ResolvedConnector& open, Role role, Setting& setting) {
  const Figure& figure = open.ends[role].shape->figure;
  const Costs& costs = setting.SeenBy(open).options().costs;
  std::vector<Place> places;
  for (const Port& port : EndpointOf(open.given, role).ports) {
    const Point pin = figure.Place(port.anchor);
    const Directions headings = DirectionsOf(port.headings);
    places.push_back({{pin, headings, static_cast<uint32_t>(places.size())},
                      headings != 0 ? headings : NearestSides(figure, pin),
                      PriceOfTaken(costs) * CountNear(setting.sites[role].taken, pin, 1)});
  }
  return places;
}

// A shape that holds a pin counts as its container, so no search would tell that it hides it.
void PriceCovers(const ResolvedConnector& open, Role role, Setting& setting,
                 std::vector<Place>& places) {
  Surroundings& surroundings = setting.SeenBy(open);
  const End& end = open.ends[role];
  const ResolvedConnector* host = setting.sites[role].host;
  const auto belongs = [&](const ResolvedShape& shape) {
    if (host != nullptr) return Contains(shape, host->ends[0]) || Contains(shape, host->ends[1]);
    return Contains(shape, end) || end.shape->figure.box().Grown(1).Holds(shape.figure.box());
  };
  std::vector<Obstacle> obstacles;
  for (Place& place : places) {
    const Point pin = *place.choice.pin;
    surroundings.FindObstacles(Box::Around(pin), obstacles);
    const auto covers = [&](const Obstacle& obstacle) {
      return obstacle.shape->figure.Holds(pin, kInLine) && !belongs(*obstacle.shape);
    };
    if (std::ranges::any_of(obstacles, covers))
      place.price += 2 * price::LastResort(surroundings.options().costs);
  }
}

}  // namespace

std::vector<Place> PlacesOf(const ResolvedConnector& open, Role role, Setting& setting) {
  const bool hosted = open.ends[role].hosted;
  if (!hosted && EndpointOf(open.given, role).ports.empty()) return {Place{}};
  std::vector<Place> places =
      hosted ? PlacesOnHost(open, role, setting) : Ports(open, role, setting);
  PriceCovers(open, role, setting, places);
  return places;
}

bool IsOnHost(const Endpoint& endpoint, const Path& route, Point p) {
  if (endpoint.position) {
    const Ruler ruler(route);
    if (Distance(p, ruler.PointAt(*endpoint.position * ruler.length())) >= kPositionReach)
      return false;
  }
  for (int i = 0; i < SegmentCount(route); ++i) {
    if (DistanceToSegment(p, route[i], route[i + 1]) < kOnHost) return true;
  }
  return Distance(p, route[0]) < kOnHost;
}

}  // namespace elbow
