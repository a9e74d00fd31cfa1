// A segment of a route as something that spacing can move sideways.

#ifndef ROUTER_SPACING_SLIDE_H_
#define ROUTER_SPACING_SLIDE_H_

#include <cstdint>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

struct Slide {
  // In the order in which they take their places.
  enum class Kind : uint8_t {
    kAnchored,
    // The whole route, from port to port.
    kStraight,
    kPort,
    // Moving it would change the cost: the bottom of a U, for one.
    kHeld,
    // The middle of a Z, which could lie anywhere in its gap.
    kStep,
  };

  // Where it may come to lie, and, lengthwise, how near another may end without seeming to join it.
  Box Zone(Axis axis, double spacing) const {
    return Box::On(axis, hard.Grown(spacing / 2),
                   extent.Grown(std::max(spacing / 4 - kInLine, 0.75)));
  }
  bool operator==(const Slide&) const = default;

  int segment;
  Kind kind;
  bool snaps_to_grid = false;
  // Along the segment.
  Interval extent;
  // The rest are across it: where the search put it, and where it would like to be.
  double at;
  double wish;
  // Where it may be at all, and where it keeps its margins, and its stubs. The last two lie within
  // the first and have a point in common.
  Interval hard;
  Interval margins;
  Interval stubs;
  // Where it is at a comfortable distance from shapes and corners. Meets both of those.
  Interval roomy;
  // How far from it a neighbour should keep, to clear its arrowhead and to clear its label.
  float head_room = 0;
  float label_room = 0;
};

using Slides = absl::InlinedVector<Slide, 2>;

// The segments of a path that can move along `axis`, being at right angles to it.
Slides MeasureSlides(const ResolvedConnector& connector, const Path& path, Axis axis,
                     Surroundings& surroundings, std::vector<Obstacle>& scratch);

// Moves a segment along `axis`. An end on a slanted outline follows the outline.
void MoveSegment(const ResolvedConnector& connector, int segment, Axis axis, double to, Path& path);

}  // namespace elbow

#endif  // ROUTER_SPACING_SLIDE_H_
