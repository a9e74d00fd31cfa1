#include "router/scene/bundle.h"

#include <algorithm>
#include <array>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

namespace elbow {
namespace {

struct Bundle {
  std::vector<End*> ends;
  Directions allowed = kAnyDirection;
  // The least distance by which the other ends lie beyond each side.
  std::array<double, kDirections> headroom = {kInfinity, kInfinity, kInfinity, kInfinity};
};

void Add(End& end, const End& other, Bundle& bundle) {
  bundle.ends.push_back(&end);
  bundle.allowed &= end.allowed;
  if (other.hosted) return;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    const Axis axis = AxisOf(direction);
    const double from = end.bounds()[axis].end(Rising(direction) != end.inward);
    const double to = other.bounds()[axis].end(!Rising(direction));
    bundle.headroom[direction] =
        std::min(bundle.headroom[direction], SignOf(direction) * (to - from));
  }
}

}  // namespace

void AimBundles(std::span<ResolvedConnector* const> connectors) {
  std::map<std::pair<const ResolvedShape*, std::string_view>, Bundle> bundles;
  for (ResolvedConnector* connector : connectors) {
    for (const Role role : kRoles) {
      End& end = connector->ends[role];
      if (!connector->valid() || end.bundle.empty()) continue;
      Add(end, connector->ends[Opposite(role)], bundles[{end.shape, end.bundle}]);
    }
  }
  for (auto& [name, bundle] : bundles) {
    for (End* end : bundle.ends) {
      // Headings that have no side in common split the bundle.
      const Directions choice = bundle.allowed != 0 ? bundle.allowed : end->allowed;
      Direction best = -1;
      for (Direction direction = 0; direction < kDirections; ++direction) {
        if (!Has(choice, direction)) continue;
        if (best < 0 || bundle.headroom[direction] > bundle.headroom[best] + kInLine)
          best = direction;
      }
      end->preferred = 1 << best;
    }
  }
}

}  // namespace elbow
