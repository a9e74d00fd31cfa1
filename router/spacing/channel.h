// Orders the parallel segments that compete for one stretch of the canvas, and says which must keep
// apart. This is the ordering and nudging of Wybrow, Marriott and Stuckey, "Orthogonal Connector
// Routing" (2009).

#ifndef ROUTER_SPACING_CHANNEL_H_
#define ROUTER_SPACING_CHANNEL_H_

#include <span>
#include <vector>

#include "elbow/scene.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/spacing/packing.h"
#include "router/spacing/slide.h"

namespace elbow {

struct RouteRecord;

struct Member {
  const ResolvedConnector* connector;
  const Path* path;
  const Slide* slide;
  // For the caller.
  const RouteRecord* record;
};

// Holds only scratch memory between calls.
class Channel {
 public:
  // Reorders `members`, and returns where each then goes along `axis`. The order in which they are
  // given changes nothing.
  std::span<const double> Spread(std::span<Member> members, Axis axis, const Options& options);

 private:
  // How two members that lie on one line stand to each other.
  enum class Relation { kStrangers, kTrunk, kBelow, kAbove };

  Relation Relate(const Member& a, const Member& b) const;
  bool Forks(const Member& a, const Member& b, bool& one_trunk) const;
  void OrderTies(std::span<Member> ties, std::span<int> blocks);
  void AddConstraints(std::span<const Member> members);

  Axis axis_ = 0;
  const Options* options_ = nullptr;
  Packing packing_;
  // The block of each member. Those on one trunk move as one.
  std::vector<int> blocks_;
  std::vector<double> places_;
  std::vector<int> leaders_;
  std::vector<int> waiting_on_;
  std::vector<bool> below_;
  std::vector<Member> ordered_;
};

}  // namespace elbow

#endif  // ROUTER_SPACING_CHANNEL_H_
