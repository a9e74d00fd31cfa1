// Chooses the diagonals that replace corners, steps and staircases of an orthogonal line.
//
// A corner loses its tip, a step becomes a slope, and a staircase becomes one of those two.
//
// What remains of the line stays where it was, so it keeps its ports, its spacing and its grid.

#ifndef ROUTER_STYLE_DIAGONALS_H_
#define ROUTER_STYLE_DIAGONALS_H_

#include <array>
#include <span>

#include "router/geometry/plane.h"
#include "router/style/attachments.h"
#include "router/style/pricer.h"

namespace elbow {

// The length, with diagonal segments weighted by `diagonal`.
double WeightedLength(std::span<const Point> points, double diagonal);

// Whether a via pins the line on which segment i lies.
bool IsPinned(const ResolvedConnector& connector, const Path& path, int i);

bool OnGrid(double coordinate, double grid);

// The cheapest way to cut the leg's skeleton. `kept` is how much must remain at each end.
Path CutCorners(const Leg& leg, std::array<double, 2> kept, Pricer& pricer);

}  // namespace elbow

#endif  // ROUTER_STYLE_DIAGONALS_H_
