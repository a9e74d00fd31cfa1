#include "router/search/crowd.h"

#include <algorithm>

namespace elbow {
namespace {

// A second end at a tip has to leave from the slope beside it.
constexpr double kSharedTip = 16;
// The same where the shape has a tip to spare: worth a way round to it.
constexpr double kNeedlesslySharedTip = 200;
// An end with no room at all overlaps its neighbour for about this length.
constexpr double kSqueezed = 200;

}  // namespace

Crowd::Crowd(const End& end, std::span<const Rival> rivals, const Options& options)
    : end_(end), options_(options) {
  if (end.pin) return;
  for (const Rival& rival : rivals) {
    for (const Role role : kRoles) {
      const End& other = rival.connector->ends[role];
      if (other.shape != end.shape || other.inward != end.inward || ShareTrunk(end, other))
        continue;
      const Direction direction = LeavingDirection(*rival.path, role);
      places_[direction].push_back(At(Tip(*rival.path, role), Other(AxisOf(direction))));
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
  const double shared_tip = end_.advice.own_tip ? kNeedlesslySharedTip : kSharedTip;
  return (figure.upright() ? 0 : shared_tip) + lost * lost * kSqueezed * options_.costs.overlap;
}

}  // namespace elbow
