// How many rivals a route has still to cross, from anywhere on the network. Without this in its
// estimate, a search floods every place that it can reach before it will cross one.
//
// Rivals and shapes cut the plane into faces. Each stretch between two stops has a face to either
// hand, and a breadth-first search from the target counts the rivals between (Dial's algorithm).
//
//        |  2  |       |
//     ---+=====+=======+---  rival      A route that runs with a rival may be to either hand of
//        |  1  #   0   |                it, so the stretch counts as the lesser.
//     ---+-----#-------T
//            rival
//
// It misses the way between two rivals that share a track, and may then count too many.

#ifndef ROUTER_SEARCH_CROSSINGS_AHEAD_H_
#define ROUTER_SEARCH_CROSSINGS_AHEAD_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "router/geometry/plane.h"
#include "router/search/network.h"

namespace elbow {

class CrossingsAhead {
 public:
  // Counts no further than this.
  static constexpr int kMost = 250;

  // Enters every track that a route may follow. Places with more than `most` count as one more.
  void Count(Network& network, int most);

  // For a route that leaves a stop along its track.
  int From(int stop, bool rising) const {
    const int stretch = rising ? stop + 1 : stop;
    return std::min(stretches_[stretch].count[0], stretches_[stretch].count[1]);
  }
  size_t bytes() const { return stretches_.size() * (sizeof(Stretch) + 2 * sizeof(int)); }

 private:
  // What leads up to the stop of the same index. There is one more, after the last stop.
  struct Stretch {
    // On its low and its high hand.
    std::array<uint8_t, 2> count;
    // The rivals that lie on it, and those that lead away from its high end to either hand.
    uint8_t rivals = 0;
    std::array<uint8_t, 2> arms = {};
    // False before the first stop of a track.
    bool exists = false;
    // The stop on the crossing track at its high end, or negative.
    int twin = -1;
  };

  void Survey(Network& network);
  void Reach(int stretch, int hand, int count);

  int most_ = 0;
  std::vector<Stretch> stretches_;
  // By count: twice a stretch, plus a hand.
  std::vector<std::vector<int>> queues_;
};

}  // namespace elbow

#endif  // ROUTER_SEARCH_CROSSINGS_AHEAD_H_
