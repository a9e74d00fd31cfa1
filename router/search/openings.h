// Where a route may leave an end.

#ifndef ROUTER_SEARCH_OPENINGS_H_
#define ROUTER_SEARCH_OPENINGS_H_

#include <optional>

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/search/problem.h"

namespace elbow {

// The stretch of an outline, or the pin, from which a route may lead away in one direction.
struct Opening {
  Direction direction;
  // Across the direction: the best place, and all that are allowed.
  double middle;
  Interval width;
  // Along it: where the route from the middle is out in the open.
  double clear_at;
  // What any route through it pays.
  double price;
  // The part of its width that is not by a corner.
  Interval inner;
};

using Openings = absl::InlinedVector<Opening, kDirections>;

Openings OpeningsOf(const Problem& problem, Role role);

// Where a straight line could join two openings: away from their corners, if it can be.
inline Interval SharedWidth(const Opening& a, const Opening& b) {
  const Interval inner = a.inner.Common(b.inner);
  return inner.empty() ? a.width.Common(b.width) : inner;
}

// One way through an opening.
struct Exit {
  // Along the opening's direction: where the route ends, and where it is out in the open.
  double tip;
  double clear_at;
  // Includes the opening's, and the length from tip to clear point.
  double price;
  // What of that a straight line is let off.
  double rebate = 0;
};

// The way through an opening at a place within its width. None if a shape is in the way of the
// stretch from tip to clear point and the problem does not allow that.
std::optional<Exit> ExitAt(const Problem& problem, Role role, const Opening& opening,
                           double across);

}  // namespace elbow

#endif  // ROUTER_SEARCH_OPENINGS_H_
