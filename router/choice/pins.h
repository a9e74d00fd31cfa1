#ifndef ROUTER_CHOICE_PINS_H_
#define ROUTER_CHOICE_PINS_H_

#include <array>
#include <vector>

#include "router/choice/places.h"
#include "router/choice/trial.h"
#include "router/scene/resolved.h"

namespace elbow {

// By role.
using Places = std::array<std::vector<Place>, 2>;

// The trial of the pair of places that costs least, their prices included, though its `cost` leaves
// them out. Branch and bound.
Trial BestPair(const ResolvedConnector& open, const Places& places, Setting& setting);

}  // namespace elbow

#endif  // ROUTER_CHOICE_PINS_H_
