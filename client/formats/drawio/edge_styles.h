// The bends that draw.io gives an edge. A file stores at most hints for them, and the editor works
// them out from the edge's style. tests/formats/check compares these with mxGraph's.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_EDGE_STYLES_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_EDGE_STYLES_H_

#include <array>
#include <optional>
#include <vector>

#include "client/formats/geometry.h"

namespace elbow::formats::drawio {

// One end of an edge, as the edge styles see it.
struct Terminal {
  // Of its vertex, before rotation. That of a loose end is its point.
  Bounds box;
  double rotation = 0;
  bool attached = false;
  // A connection point, or a loose end.
  std::optional<Vec> fixed;
  // Empty allows all.
  std::vector<v1::Heading> sides;
  // The least straight run.
  double jetty = 0;
};
using Terminals = std::array<Terminal, 2>;

// Each hint gives the next segment its place, across and down in turn.
Polyline SegmentBends(Terminals ends, Polyline hints);

// A Z that leaves and arrives along `axis`.
Polyline ElbowBends(const Terminals& ends, std::optional<Vec> hint, int axis);
int ElbowAxis(const Terminals& ends, std::optional<Vec> hint, int preferred);

// Out of the left or right of each end, for the length of `run`.
Polyline EntityRelationBends(const Terminals& ends, double run);

// A loop is on the right, unless a hint puts it elsewhere.
Polyline LoopBends(const Terminals& ends, std::optional<Vec> hint, double size);

// The editor's own router, which sees nothing but the two ends.
Polyline OrthogonalBends(Terminals ends);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_EDGE_STYLES_H_
