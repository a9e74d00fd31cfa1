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
  // What of that a straight line is let off.
  double rebate = 0;
};

// The way through a door at a place within its width. None if a shape is in the way of the stretch
// from tip to sill and the problem does not allow that.
std::optional<Exit> ExitAt(const Problem& problem, int side, const Door& door, double across);

}  // namespace elbow

#endif  // ROUTER_SEARCH_DOORS_H_
