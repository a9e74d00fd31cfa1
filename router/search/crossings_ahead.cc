#include "router/search/crossings_ahead.h"

#include <bit>

namespace elbow {
namespace {

uint8_t SizeOf(RivalSet set) { return set == 0 ? 0 : std::popcount(set); }

}  // namespace

void CrossingsAhead::Survey(Network& network) {
  for (const Axis axis : {0, 1}) {
    for (int track = 0; track < network.track_count(axis); ++track) {
      if (network.track(axis, track).open) network.Enter(axis, track);
    }
  }
  const auto unreached = static_cast<uint8_t>(most_ + 1);
  stretches_.assign(network.stop_count() + 1, {.count = {unreached, unreached}});
  for (const Axis axis : {0, 1}) {
    for (int track = 0; track < network.track_count(axis); ++track) {
      if (!network.track(axis, track).open) continue;
      const auto [first, end] = network.Enter(axis, track);
      for (int i = first; i < end; ++i) {
        const Stop& stop = network.stop(i);
        Stretch& stretch = stretches_[i];
        stretch.exists = i > first;
        if (stretch.exists) {
          stretch.rivals =
              SizeOf(network.stop(i - 1).arms[Toward(axis, true)] & stop.arms[Toward(axis, false)]);
        }
        stretch.arms = {SizeOf(stop.arms[Toward(Other(axis), false)]),
                        SizeOf(stop.arms[Toward(Other(axis), true)])};
        if (stop.open) stretch.twin = network.StopAt(Other(axis), stop.crossing_track, track);
      }
    }
  }
}

inline void CrossingsAhead::Reach(int stretch, int hand, int count) {
  Stretch& reached = stretches_[stretch];
  if (count >= reached.count[hand] || !reached.exists) return;
  reached.count[hand] = count;
  queues_[count].push_back(2 * stretch + hand);
}

void CrossingsAhead::Count(Network& network, int most) {
  most_ = std::min(most, kMost);
  Survey(network);
  if (std::ssize(queues_) <= most_) queues_.resize(most_ + 1);
  for (int i = 0; i < network.stop_count(); ++i) {
    const int terminal = network.stop(i).terminal;
    if (terminal < 0 || network.terminals()[terminal].role != kTarget) continue;
    const int stretch = Rising(network.terminals()[terminal].direction) ? i + 1 : i;
    for (const int hand : {0, 1}) Reach(stretch, hand, 0);
  }
  for (int count = 0; count <= most_; ++count) {
    for (std::vector<int>& queue = queues_[count]; !queue.empty();) {
      const int i = queue.back() / 2;
      const int hand = queue.back() % 2;
      queue.pop_back();
      const Stretch& here = stretches_[i];
      const Stretch& before = stretches_[i - 1];
      if (here.count[hand] < count) continue;
      Reach(i, 1 - hand, count + here.rivals);
      Reach(i + 1, hand, count + here.arms[hand]);
      Reach(i - 1, hand, count + before.arms[hand]);
      // Round the corner at either end, within the same face.
      if (here.twin >= 0) Reach(here.twin + hand, 0, count);
      if (before.twin >= 0) Reach(before.twin + hand, 1, count);
    }
  }
}

}  // namespace elbow
