// Shapes and connectors resolved into geometry: what the stages work from.

#ifndef ROUTER_SCENE_RESOLVED_H_
#define ROUTER_SCENE_RESOLVED_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "elbow/scene.h"
#include "router/geometry/figure.h"
#include "router/geometry/plane.h"
#include "router/scene/advice.h"

namespace elbow {

// A shape with its outline.
struct ResolvedShape {
  ResolvedShape(Shape given, const Options& options);

  // The box with the margin round it.
  Box padded() const { return figure.box().Grown(margin); }
  size_t HeapBytes() const;

  Figure figure;
  // At least one unit, which keeps a route visibly off the outline.
  double margin;
  // False where routes may cross it: it is passable or has no area.
  bool solid;
  Shape given;
};

// A set of directions, one bit each.
using Directions = uint8_t;
inline constexpr Directions kAnyDirection = 0b1111;
constexpr bool Has(Directions set, Direction direction) { return ((set >> direction) & 1) != 0; }
Directions DirectionsOf(const std::vector<Heading>& headings);

// The directions that lead out of the figure soonest, or away from it where the pin is outside.
Directions NearestSides(const Figure& figure, Point pin);

// The arrowhead that labels keep off, at a target with no head_size.
inline constexpr double kUsualHeadLength = 10;

struct End {
  // Where the end is, before the router places it.
  Point centre() const { return pin ? *pin : shape->figure.centre(); }
  Box bounds() const;
  // Whether it must keep to a port that it shares.
  bool on_trunk() const { return !bundle.empty() || (trunk && advice.fan_side >= 0); }
  // The straight run wanted here, beyond the gap.
  double Stub(const Options& options) const { return std::max(options.stub, head_size); }

  // Null for a free end. Within one drawing, a shape has one address.
  const ResolvedShape* shape = nullptr;
  // Set for free and anchored ends.
  std::optional<Point> pin;
  // The directions in which the route may lead away.
  Directions allowed = kAnyDirection;
  // Those of them that it takes if it can: a pin's nearest side, or the side of a bundle.
  Directions preferred = kAnyDirection;
  // Those that face the other end's shape across a gap too short for a label on the route.
  Directions hides_label = 0;
  // The shape holds the other end, so the route runs inside it, from the wall.
  bool inward = false;
  // It lies on another connector. Until its place there is chosen, `pin` is only a stand-in.
  bool hosted = false;
  // Zero for pinned ends.
  double gap = 0;
  // The length and width of its arrowhead, or zero.
  double head_size = 0;
  // Empty unless the router places the end. Points into the connector as it was given.
  std::string_view bundle;
  // Which of its ports the pin is.
  std::optional<uint32_t> port;
  // From its shape's family.
  Advice advice;
  // Whether the connector parts from its siblings near this end, rather than near the other.
  bool forks = false;
  // With Options.share_trunks, its role if it shares a trunk with the siblings on its side.
  std::optional<uint8_t> trunk;
};

// Whether `shape` is a container of the end, by the contract.
bool Contains(const ResolvedShape& shape, const End& end);

// The places across an axis at which the router may put an end that leads away along it.
Interval PortRange(const Figure& figure, Axis axis);

// Where the route meets the outline, for an end that the router places.
double TipOf(const End& end, Direction direction, double across);

// Whether two ends have one pin or one bundle.
inline bool ShareGivenTrunk(const End& a, const End& b) {
  if (a.pin && b.pin) return std::abs(a.pin->x - b.pin->x) + std::abs(a.pin->y - b.pin->y) < 1;
  return !a.bundle.empty() && a.shape == b.shape && a.bundle == b.bundle;
}

// Whether routes from these two ends may run together, if they leave by one side.
inline bool ShareTrunk(const End& a, const End& b) {
  if (!a.trunk) return ShareGivenTrunk(a, b);
  return a.trunk == b.trunk && a.shape == b.shape && a.gap == b.gap && a.head_size == b.head_size;
}

inline const Endpoint& EndpointOf(const Connector& connector, Role role) {
  return role == kSource ? connector.source : connector.target;
}

// Whether an end lies on another connector, its host.
inline bool HasHost(const Connector& connector, Role role) {
  const Endpoint& endpoint = EndpointOf(connector, role);
  return !endpoint.point && !endpoint.connector.empty() && connector.fixed_route.empty();
}

// The longest chain of connectors that end on connectors.
inline constexpr int kDeepest = 8;

// What an end names in the scene.
struct Target {
  // Null unless it names a shape of the scene.
  const ResolvedShape* shape = nullptr;
  // Whether it names a connector of the scene, and that one's depth if it is valid.
  bool host_exists = false;
  std::optional<int> host_depth;
};

// Settles what ports, hosts and a current route leave open, in terms that the stages know.
struct Choice {
  struct ForEnd {
    std::optional<Point> pin;
    // In place of the end's headings, unless empty.
    Directions headings = 0;
    std::optional<uint32_t> port;

    bool operator==(const ForEnd&) const = default;
  };

  bool operator==(const Choice&) const = default;

  std::array<ForEnd, 2> ends;
  // In place of the connector's vias, unless empty.
  std::vector<Via> vias;
  // The current route is sound, and stands as a fixed one.
  bool kept = false;
};

// A connector with its ends. Immutable once in a drawing.
struct ResolvedConnector {
  ResolvedConnector(Connector given, const std::array<Target, 2>& targets, const Options& options);
  // An open connector once a choice is made. `open` must outlive it.
  ResolvedConnector(const ResolvedConnector& open, const Choice& choice);
  ResolvedConnector(const ResolvedConnector&) = delete;
  ResolvedConnector& operator=(const ResolvedConnector&) = delete;

  bool valid() const { return problem.empty(); }
  // Whether it needs a Choice. No stage sees such a connector.
  bool open() const {
    return valid() && !fixed() &&
           (!given.current_route.empty() || !given.source.ports.empty() ||
            !given.target.ports.empty() || HasHost(given, kSource) || HasHost(given, kTarget));
  }
  bool fixed() const { return !given.fixed_route.empty(); }
  // Whether the search and the spacing decide its way. Fixed and straight routes have their own.
  bool searched() const { return valid() && !fixed() && style != Style::kStraight; }
  bool self_loop() const { return ends[0].shape != nullptr && ends[0].shape == ends[1].shape; }
  // Whether both ends are pinned to one point, with nowhere to go between.
  bool one_point() const {
    return ends[0].pin && ends[1].pin && Coincide(*ends[0].pin, *ends[1].pin) && given.vias.empty();
  }
  size_t HeapBytes() const;

  // Source and target. Meaningless unless valid. A fixed route's are pinned at its tips.
  std::array<End, 2> ends;
  // Holds both ends, their shapes, the waypoints and any fixed route.
  Box bounds;
  // Short connectors go first.
  double rank = 0;
  // How far a label may reach from the route.
  double label_reach = 0;
  // Zero, or one more than that of its deepest host. A route does not yield to deeper ones.
  int depth = 0;
  Style style;
  // Its fixed route is the current route that it was given.
  bool kept = false;
  // Why the connector is INVALID.
  std::string problem;
  Connector given;

 private:
  void PinToFixedRoute();
  void Measure();
  void MarkSidesThatHideLabels();
};

// The order in which connectors make their decisions.
inline bool Precedes(const ResolvedConnector& a, const ResolvedConnector& b) {
  if (a.depth != b.depth) return a.depth < b.depth;
  return a.rank != b.rank ? a.rank < b.rank : a.given.id < b.given.id;
}

// Whether spacing cannot move a segment: it lies on a pin, a via or a fixed route.
bool Anchored(const ResolvedConnector& connector, const Path& path, int segment);

// Whether two connectors are pinned to the same two points, either way round.
inline bool JoinSamePins(const ResolvedConnector& a, const ResolvedConnector& b) {
  const auto same = [&](Role own, Role other) {
    return a.ends[own].pin && b.ends[other].pin && ShareTrunk(a.ends[own], b.ends[other]);
  };
  return (same(kSource, kSource) && same(kTarget, kTarget)) ||
         (same(kSource, kTarget) && same(kTarget, kSource));
}

// Whether two connectors may run together from one of their ends.
bool ShareAnyTrunk(const ResolvedConnector& a, const ResolvedConnector& b);

}  // namespace elbow

#endif  // ROUTER_SCENE_RESOLVED_H_
