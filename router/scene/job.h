// Shapes and connectors resolved into geometry: what the stages work from.

#ifndef ROUTER_SCENE_JOB_H_
#define ROUTER_SCENE_JOB_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "elbow/scene.h"
#include "router/geometry/figure.h"
#include "router/geometry/plane.h"

namespace elbow {

// A shape with its outline.
struct Body {
  Body(Shape shape, const Options& options);

  // The box with the margin round it.
  Box padded() const { return figure.box().Grown(margin); }
  size_t HeapBytes() const;

  Figure figure;
  // At least one unit, which keeps a route visibly off the outline.
  double margin;
  // False where routes may cross it: it is passable or has no area.
  bool solid;
  Shape shape;
};

// A set of directions, one bit each.
using Directions = uint8_t;
inline constexpr Directions kAnyDirection = 0b1111;
constexpr bool Has(Directions set, Direction direction) { return ((set >> direction) & 1) != 0; }

struct End {
  // Where the end is, before the router places it.
  Point centre() const { return pin ? *pin : body->figure.centre(); }
  Box bounds() const;

  // Null for a free end. Within one drawing, a shape has one address.
  const Body* body = nullptr;
  // Set for free and anchored ends.
  std::optional<Point> pin;
  // The directions in which the route may lead away.
  Directions allowed = kAnyDirection;
  // Those of them that it takes if it can: a pin's nearest side, or the side of a bundle.
  Directions preferred = kAnyDirection;
  // The shape holds the other end, so the route runs inside it, from the wall.
  bool inward = false;
  // Zero for pinned ends.
  double gap = 0;
  // Empty unless the router places the end. Points into the job's connector.
  std::string_view bundle;
};

// Whether `body` is a container of the end, by the contract.
bool Contains(const Body& body, const End& end);

// The places across an axis at which the router may put an end that leads away along it.
Interval PortRange(const Figure& figure, Axis axis);

// Where the route meets the outline, for an end that the router places.
double TipOf(const End& end, Direction direction, double across);

// Whether routes from these two ends may run together: they have one pin or one bundle.
inline bool ShareTrunk(const End& a, const End& b) {
  if (a.pin && b.pin) return std::abs(a.pin->x - b.pin->x) + std::abs(a.pin->y - b.pin->y) < 1;
  return !a.bundle.empty() && a.body == b.body && a.bundle == b.bundle;
}

// A connector with its ends. Immutable once in a drawing.
struct Job {
  // A body is null where the end names no shape of the scene.
  Job(Connector connector, const std::array<const Body*, 2>& bodies, const Options& options);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  bool valid() const { return problem.empty(); }
  bool fixed() const { return !connector.fixed_route.empty(); }
  // Whether the search and the spacing decide its way. Fixed and straight routes have their own.
  bool searched() const { return valid() && !fixed() && style != Style::kStraight; }
  bool self_loop() const { return ends[0].body != nullptr && ends[0].body == ends[1].body; }
  // Whether both ends are pinned to one point, with nowhere to go between.
  bool one_point() const {
    return ends[0].pin && ends[1].pin && Coincide(*ends[0].pin, *ends[1].pin) &&
           connector.vias.empty();
  }
  size_t HeapBytes() const;

  // Source and target. Meaningless unless valid. A fixed route's are pinned at its tips.
  std::array<End, 2> ends;
  // Holds both ends, their shapes, the waypoints and any fixed route.
  Box bounds;
  // Short connectors go first.
  double rank = 0;
  // How far a label may reach from the route.
  double label_reach = 0;
  Style style;
  // Why the connector is INVALID.
  std::string problem;
  Connector connector;
};

// The order in which connectors make their decisions.
inline bool Precedes(const Job& a, const Job& b) {
  return a.rank != b.rank ? a.rank < b.rank : a.connector.id < b.connector.id;
}

}  // namespace elbow

#endif  // ROUTER_SCENE_JOB_H_
