#include "router/search/crowd.h"

#include <algorithm>
#include <cmath>

namespace elbow {
namespace {

// A second end at a tip has to leave from the slope beside it.
constexpr double kSharedTip = 16;
// The same where the shape has a tip to spare: worth a way round to it.
constexpr double kNeedlesslySharedTip = 200;
// Inputs and outputs keep to different sides where that costs about a bend.
constexpr double kAgainstFlow = 45;
// An end with no room at all overlaps its neighbour for about this length.
constexpr double kSqueezed = 200;

}  // namespace

Crowd::Crowd(const ResolvedConnector& connector, Role role, std::span<const Rival> rivals,
             const Options& options)
    : end_(connector.ends[role]), options_(options) {
  if (end_.pin) return;
  const ResolvedShape* far = connector.ends[Opposite(role)].shape;
  const Point offset = connector.ends[Opposite(role)].centre() - end_.centre();
  if (std::min(std::abs(offset.x), std::abs(offset.y)) < 1 && !connector.self_loop())
    straight_ahead_ = NearestDirection(offset);
  for (const Rival& rival : rivals) {
    for (const Role its_role : kRoles) {
      const End& other = rival.connector->ends[its_role];
      if (other.shape != end_.shape || other.inward != end_.inward || ShareTrunk(end_, other))
        continue;
      const Direction direction = LeavingDirection(*rival.path, its_role);
      places_[direction].push_back(At(Tip(*rival.path, its_role), Other(AxisOf(direction))));
      if (its_role != role && rival.connector->ends[role].shape != far)
        against_flow_ |= 1 << direction;
    }
  }
}

double Crowd::Spread(Direction direction) const {
  if (places_[direction].empty()) return 0;
  // Ends spread both ways, so every second one goes a step further out.
  const size_t steps_out = (places_[direction].size() + 1) / 2;
  return std::min(steps_out * options_.spacing,
                  PortRange(end_.shape->figure, AxisOf(direction)).length() / 2);
}

double Crowd::Squeeze(Direction direction, double across) const {
  const auto& places = places_[direction];
  if (places.empty()) return 0;
  const Figure& figure = end_.shape->figure;
  const Interval side = PortRange(figure, AxisOf(direction));
  // The part of the spacing that is lost when `count` more ends have to fit in `room`.
  const auto loss = [&](double count, double room) {
    const double needed = count * options_.spacing;
    return needed > std::max(room, 0.0) ? 1 - std::max(room, 0.0) / needed : 0;
  };
  double lost = loss(places.size(), side.length());
  if (!InLine(across, side.middle())) {
    // It has left the middle to get past something, so it can only give way towards the corner.
    const Interval beyond = Interval::Between(across, side.end(across > side.middle()));
    const auto is_beyond = [&](double place) { return beyond.Grown(kInLine).Holds(place); };
    lost = std::max(lost, loss(std::ranges::count_if(places, is_beyond), beyond.length()));
  }
  double price = lost * lost * kSqueezed * options_.costs.overlap;
  if (direction == straight_ahead_) return price;
  if (!figure.upright()) price += end_.advice.own_tip ? kNeedlesslySharedTip : kSharedTip;
  return Has(against_flow_, direction) ? price + kAgainstFlow : price;
}

}  // namespace elbow
