// Where a route may leave an end.

#ifndef ROUTER_SEARCH_DOORS_H_
#define ROUTER_SEARCH_DOORS_H_

#include <optional>

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/scene/job.h"
#include "router/search/problem.h"

namespace elbow {

// The stretch of an outline, or the pin, from which a route may lead away in one direction.
struct Door {
  Direction direction;
  // Across the direction: the best place, and all that are allowed.
  double middle;
  Interval width;
  // Along it: where the route from the middle is out in the open.
  double sill;
  // What any route through it pays.
  double price;
};

using Doors = absl::InlinedVector<Door, kDirections>;

Doors DoorsOf(const Problem& problem, int side);

// One way through a door.
struct Exit {
  // Along the door's direction: where the route ends, and where it is out in the open.
  double tip;
  double sill;
  // Includes the door's, and the length from tip to sill.
  double price;
};

// The way through a door at a place within its width. None if a shape is in the way of the stretch
// from tip to sill and the problem does not allow that.
std::optional<Exit> ExitAt(const Problem& problem, int side, const Door& door, double across);

// The places across an axis at which the router may put an end that leads away along it.
Interval PortRange(const Figure& figure, Axis axis);

// Where the route meets the outline, for an end that the router places.
double TipOf(const End& end, Direction direction, double across);

// No route from a point, heading in a direction, to the outside of a door costs less than this.
inline double Estimate(Point from, Direction heading, const Door& door, double stub, double bend) {
  const Axis axis = AxisOf(door.direction);
  const double out = SignOf(door.direction) * (At(from, axis) - door.sill);
  const double across = At(from, Other(axis));
  const double direct = std::abs(out) + std::abs(across - door.middle) + door.price;
  const bool in_front = out > -kInLine;
  int bends = 2;
  if (AxisOf(heading) != axis) {
    const double to_go = SignOf(heading) * (door.width.end(Rising(heading)) - across);
    bends = in_front && to_go > -kInLine ? 1 : 3;
  } else if (heading != door.direction) {
    if (in_front && door.width.Grown(kInLine).Holds(across)) return direct;
    bends = in_front ? 2 : 4;
  }
  // The last segment is a stub long, or pays more than it would to make it so.
  return direct + bends * bend + 2 * std::max(stub - std::max(out, 0.0), 0.0);
}

}  // namespace elbow

#endif  // ROUTER_SEARCH_DOORS_H_
