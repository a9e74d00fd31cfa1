// Polygons given by their corners in order, either way round.

#ifndef ROUTER_GEOMETRY_POLYGON_H_
#define ROUTER_GEOMETRY_POLYGON_H_

#include <span>
#include <vector>

#include "router/geometry/plane.h"

namespace elbow {

// Without the corners that repeat the one before, as a last one that closes the outline does.
std::vector<Point> DistinctCorners(std::span<const Point> corners);

// Whether it has an area, and its edges meet only where one follows another. The corners must be
// distinct.
bool IsSimple(std::span<const Point> corners);

// Clockwise on screen, with no corner in the middle of an edge. Andrew's monotone chain.
std::vector<Point> ConvexHull(std::vector<Point> points);

// By the even-odd rule.
bool Encloses(std::span<const Point> corners, Point p);

}  // namespace elbow

#endif  // ROUTER_GEOMETRY_POLYGON_H_
