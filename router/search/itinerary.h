// A connector's vias as a search meets them. A leg is the number of vias visited so far.

#ifndef ROUTER_SEARCH_ITINERARY_H_
#define ROUTER_SEARCH_ITINERARY_H_

#include <array>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "elbow/scene.h"
#include "router/geometry/plane.h"

namespace elbow {

class Itinerary {
 public:
  void Reset(std::span<const Via> vias) {
    legs_.assign(vias.size() + 1, {});
    last_ = {};
    for (int i = static_cast<int>(vias.size()) - 1; i >= 0; --i) {
      Leg& leg = legs_[i] = legs_[i + 1];
      leg.via = {vias[i].x, vias[i].y};
      for (Axis axis : {0, 1}) {
        if (!leg.via[axis]) continue;
        if (leg.next[axis]) leg.onward += std::abs(*leg.via[axis] - *leg.next[axis]);
        leg.next[axis] = leg.via[axis];
        if (!last_[axis]) last_[axis] = leg.via[axis];
      }
    }
  }

  int last_leg() const { return static_cast<int>(legs_.size()) - 1; }

  // The leg that a route is on once it is at a point, running along an axis.
  int Advance(int leg, Point point, Axis along) const {
    const auto meets = [&](Axis axis) {
      const std::optional<double>& wanted = legs_[leg].via[axis];
      return wanted ? std::abs(*wanted - At(point, axis)) < 2 * kInLine : axis == along;
    };
    while (leg < last_leg() && meets(0) && meets(1)) ++leg;
    return leg;
  }

  // The least length from a point through the remaining vias. Moves the point to where that ends.
  double Remaining(int leg, Point& point) const {
    double length = legs_[leg].onward;
    for (Axis axis : {0, 1}) {
      if (!legs_[leg].next[axis]) continue;
      length += std::abs(*legs_[leg].next[axis] - At(point, axis));
      At(point, axis) = *last_[axis];
    }
    return length;
  }

 private:
  using Place = std::array<std::optional<double>, 2>;
  struct Leg {
    Place via;
    // On each axis, the next coordinate that must be reached.
    Place next;
    // The least length from there through the rest.
    double onward = 0;
  };

  std::vector<Leg> legs_;
  Place last_;
};

}  // namespace elbow

#endif  // ROUTER_SEARCH_ITINERARY_H_
