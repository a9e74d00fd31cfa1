#include "tests/fuzz/server/invariants.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "server/codec/codec.h"
#include "tests/fuzz/server/scene_dump.h"

namespace elbow {
namespace {

// Ends this near are in line, and a curve's points lie within a quarter of a unit.
constexpr double kInLine = 0.011;
constexpr double kNear = 0.5;
// A current route this near a pin is at it.
constexpr double kAtPin = 0.101;

bool IsFinite(Point point) { return std::isfinite(point.x) && std::isfinite(point.y); }

bool AnySegment(const Route& route, absl::FunctionRef<bool(Point, Point)> holds) {
  return std::adjacent_find(route.points.begin(), route.points.end(), holds) != route.points.end();
}

bool PassesThrough(const Route& route, Point place) {
  if (route.points.size() == 1) return route.points[0] == place;
  return AnySegment(route, [&](Point a, Point b) {
    const Point run{b.x - a.x, b.y - a.y};
    const double length = std::hypot(run.x, run.y);
    const double along = ((place.x - a.x) * run.x + (place.y - a.y) * run.y) / (length * length);
    const double t = length == 0 ? 0 : std::clamp(along, 0.0, 1.0);
    return std::hypot(a.x + t * run.x - place.x, a.y + t * run.y - place.y) <=
           kNear + 1e-12 * length;
  });
}

// Rotation aside.
bool Holds(const Shape& shape, Point point, double depth) {
  return point.x > shape.x + depth && point.x < shape.x + shape.width - depth &&
         point.y > shape.y + depth && point.y < shape.y + shape.height - depth;
}

// Only for upright rectangles that cannot be a container of either end.
bool CrossesPlainObstacle(const SceneModel& scene, const Connector& connector, const Route& route) {
  for (const auto& [id, shape] : scene.shapes) {
    const auto may_contain = [&, &shape = shape](const Endpoint& end, Point tip) {
      if (Holds(shape, tip, -kNear)) return true;
      if (end.point || !end.connector.empty()) return false;
      const Shape& own = scene.shapes.at(end.shape);
      // A polygon need not lie round the centre of its box.
      return own.outline == Outline::kPolygon ||
             Holds(shape, {own.x + own.width / 2, own.y + own.height / 2}, -kNear);
    };
    if (shape.passable || shape.rotation != 0 || shape.outline != Outline::kRectangle ||
        may_contain(connector.source, route.points.front()) ||
        may_contain(connector.target, route.points.back())) {
      continue;
    }
    const Point centre{shape.x + shape.width / 2, shape.y + shape.height / 2};
    if (AnySegment(route, [&, &shape = shape](Point a, Point b) {
          // Exact for a horizontal or vertical segment.
          const Point nearest{std::clamp(centre.x, std::min(a.x, b.x), std::max(a.x, b.x)),
                              std::clamp(centre.y, std::min(a.y, b.y), std::max(a.y, b.y))};
          return Holds(shape, a.x == b.x || a.y == b.y ? nearest : a, kNear);
        })) {
      return true;
    }
  }
  return false;
}

std::optional<Point> PinOf(const SceneModel& scene, const Endpoint& end,
                           std::optional<uint32_t> port) {
  if (end.point || !end.connector.empty()) return end.point;
  const Shape& shape = scene.shapes.at(end.shape);
  const std::optional<Point> anchor = port ? end.ports[*port].anchor : end.anchor;
  if (!anchor || shape.rotation != 0) return std::nullopt;
  return Point{shape.x + anchor->x * shape.width, shape.y + anchor->y * shape.height};
}

const char* BrokenByEnd(const SceneModel& scene, const RouteMap& routes, const Endpoint& end,
                        std::optional<uint32_t> port, Point tip, bool kept) {
  if (port ? *port >= end.ports.size() : !end.ports.empty()) return "an end names the port it took";
  if (!end.connector.empty()) {
    const Route& host = routes.at(end.connector);
    return PassesThrough(host, tip) ? nullptr : "an end on a connector lies on its route";
  }
  const std::optional<Point> pin = PinOf(scene, end, port);
  const double slack = (kept ? kAtPin : 2 * kInLine) + 1e-12 * std::hypot(tip.x, tip.y);
  if (pin && std::hypot(pin->x - tip.x, pin->y - tip.y) > slack)
    return "a pinned or free end is exact";
  return nullptr;
}

// Whether a connector has a route, and so have its hosts, at most `hosts` deep.
bool IsValid(const SceneModel& scene, const Connector& connector, int hosts = 8) {
  if (!connector.fixed_route.empty()) return true;
  const Style style = connector.style.value_or(scene.options.style);
  const bool has_segments = style == Style::kOrthogonal || style == Style::kOctilinear;
  const auto is_placed = [&](const Endpoint& end) {
    if (!end.ports.empty())
      return scene.shapes.contains(end.shape) && !end.anchor && end.headings.empty();
    if (end.connector.empty()) return end.point || scene.shapes.contains(end.shape);
    const auto host = scene.connectors.find(end.connector);
    return hosts > 0 && host != scene.connectors.end() && IsValid(scene, host->second, hosts - 1);
  };
  return is_placed(connector.source) && is_placed(connector.target) &&
         std::all_of(connector.vias.begin(), connector.vias.end(), [&](const Via& via) {
           return (via.x && via.y) || ((via.x || via.y) && has_segments);
         });
}

const char* BrokenByCourse(const SceneModel& scene, const Connector& connector, Style style,
                           const Route& route) {
  if (route.points.size() > 2 && AnySegment(route, std::equal_to<>())) return "no point repeats";
  const auto is_askew = [&](Point a, Point b) {
    const auto [shorter, longer] = std::minmax({std::abs(b.x - a.x), std::abs(b.y - a.y)});
    const double slack = kInLine + 1e-12 * longer;
    return shorter > slack && (style == Style::kOrthogonal || longer - shorter > 2 * slack);
  };
  if ((style == Style::kOrthogonal || style == Style::kOctilinear) && AnySegment(route, is_askew)) {
    return "segments keep to the angles of the style";
  }
  for (const Via& via : connector.vias) {
    if (via.x && via.y && !PassesThrough(route, {*via.x, *via.y})) return "waypoints are visited";
  }
  if (route.outcome != Outcome::kBlocked && CrossesPlainObstacle(scene, connector, route)) {
    return "a route through a shape is BLOCKED";
  }
  return nullptr;
}

// The promise that a route breaks, or null.
const char* BrokenBy(const SceneModel& scene, const RouteMap& routes, const Route& route) {
  const Connector& connector = scene.connectors.at(route.connector);
  const Style style = connector.style.value_or(scene.options.style);
  const bool drawn = !connector.fixed_route.empty();
  const bool invalid = route.outcome == Outcome::kInvalid;
  if (invalid == IsValid(scene, connector)) return "INVALID means that the connector is at fault";
  if (route.problem.empty() == (invalid || route.outcome == Outcome::kBlocked)) {
    return "a problem is given for BLOCKED and INVALID only";
  }
  if (invalid) return route.points.empty() ? nullptr : "an INVALID route has no points";

  if (!drawn && route.points.size() < 2) return "a route has two ends";
  for (const std::vector<Point>* points : {&route.points, &route.labels, &route.jumps}) {
    if (!std::all_of(points->begin(), points->end(), IsFinite)) return "numbers are finite";
  }
  if (route.source_heading == Heading::kUnspecified ||
      route.target_heading == Heading::kUnspecified) {
    return "each end has a heading";
  }
  if (route.labels.size() != connector.labels.size()) return "each label is placed";
  if (!scene.options.line_jumps && !route.jumps.empty()) return "jumps come only when asked for";
  if (drawn) {
    const bool same = route.points == connector.fixed_route && !route.kept;
    return same ? nullptr : "a fixed route is returned as it is";
  }
  for (const char* broken : {BrokenByEnd(scene, routes, connector.source, route.source_port,
                                         route.points.front(), route.kept),
                             BrokenByEnd(scene, routes, connector.target, route.target_port,
                                         route.points.back(), route.kept)}) {
    if (broken != nullptr) return broken;
  }
  if (!route.kept) return BrokenByCourse(scene, connector, style, route);
  return route.points == connector.current_route ? nullptr : "a kept route is returned as it is";
}

// The scene without all that a connector's broken promise does not need.
SceneModel Shrunk(SceneModel scene, const std::string& connector, const char* promise) {
  const auto attempt = [&](const Edit& edit) {
    SceneModel smaller = scene;
    smaller.Apply(edit);
    const absl::StatusOr<Update> update = Drawing().Apply(smaller.Whole());
    if (!update.ok()) return;
    RouteMap routes;
    ApplyAnswer(smaller, update->changed, routes);
    if (routes.contains(connector) && BrokenBy(smaller, routes, routes[connector]) == promise)
      scene = smaller;
  };
  const Edit whole = scene.Whole();
  for (const Connector& other : whole.put_connectors) attempt({.remove_connectors = {other.id}});
  for (const Shape& shape : whole.put_shapes) attempt({.remove_shapes = {shape.id}});
  attempt({.options = Options{.style = scene.options.style}});
  return scene;
}

[[noreturn]] void Report(const SceneModel& scene, const std::string& connector,
                         const char* promise) {
  std::cerr << "broken promise: " << promise << "\nconnector: " << connector
            << "\nscene: " << SceneJson(scene) << "\n";
  std::abort();
}

}  // namespace

void CheckedCanvas::Apply(const Edit& edit) {
  std::set<std::string> previewed;
  const absl::StatusOr<Update> update =
      drawing_.Apply(edit, {.preview = [&](const std::vector<Route>& routes) {
                       for (const Route& route : routes) previewed.insert(route.connector);
                     }});
  if (absl::IsResourceExhausted(update.status())) return;
  scene_.Apply(edit);
  Require(update.ok(), "", "a valid edit is answered");
  drawing_ = update->drawing;
  hash_ = hash_.Apply(edit);

  std::set<std::string> sent;
  for (const Route* route : update->changed) {
    const std::string& id = route->connector;
    Require(scene_.connectors.contains(id) && sent.insert(id).second, id, "it is sent once");
    Require(!routes_.contains(id) || routes_[id] != *route, id, "only changed routes are sent");
    previewed.erase(id);
  }
  Require(previewed.empty(), "", "a final route follows every provisional one");
  for (std::span<const Route* const> rest = update->changed; !rest.empty();) {
    Require(EncodeBatch(rest, /*provisional=*/false).ok(), "", "each route fits in a message");
  }

  ApplyAnswer(scene_, update->changed, routes_);
  Require(routes_.size() == scene_.connectors.size(), "", "every connector has a route");
  CheckAgainstFullRun();
  for (const auto& [id, route] : routes_) {
    if (const char* broken = BrokenBy(scene_, routes_, route))
      Report(Shrunk(scene_, id, broken), id, broken);
  }
}

void CheckedCanvas::CheckAgainstFullRun() const {
  Edit whole = scene_.Whole();
  std::reverse(whole.put_shapes.begin(), whole.put_shapes.end());
  std::reverse(whole.put_connectors.begin(), whole.put_connectors.end());
  Require(SceneHash().Apply(whole).Hex() == hash_.Hex(), "", "the hash is a full run's");
  const absl::StatusOr<Update> full = Drawing().Apply(whole);
  Require(full.ok() && full->changed.size() == routes_.size(), "", "a full run is answered too");
  for (const Route* route : full->changed) {
    Require(routes_.at(route->connector) == *route, route->connector, "it is a full run's route");
  }
}

void CheckedCanvas::Require(bool condition, const std::string& connector,
                            const char* promise) const {
  if (!condition) Report(scene_, connector, promise);
}

}  // namespace elbow
