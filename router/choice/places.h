// The places at which an end may be pinned: its ports, or points of its host.

#ifndef ROUTER_CHOICE_PLACES_H_
#define ROUTER_CHOICE_PLACES_H_

#include <optional>
#include <vector>

#include "router/choice/trial.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"

namespace elbow {

struct Place {
  Choice::ForEnd choice;
  // The directions in which a route is likely to lead away.
  Directions ways = kAnyDirection;
  // What taking it costs, besides the route.
  double price = 0;
};

// Never empty: an end with no pin to choose has one place, which leaves it as it is.
std::vector<Place> PlacesOf(const ResolvedConnector& open, Role role, Setting& setting);

// Whether a hosted end may lie at a point.
bool IsOnHost(const Endpoint& endpoint, const Path& route, Point p);

}  // namespace elbow

#endif  // ROUTER_CHOICE_PLACES_H_
