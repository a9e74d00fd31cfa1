// The points that draw.io draws an edge through.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_EDGE_POINTS_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_EDGE_POINTS_H_

#include <string_view>

#include "client/formats/drawio/cells.h"

namespace elbow::formats::drawio {

// Such as "orthogonalEdgeStyle". Empty if the edge goes straight from waypoint to waypoint.
std::string_view EdgeStyleOf(const Cell& edge);

// Its ends and bends. Empty if they depend on something that is not worked out here. Each end must
// be loose, or attached to a vertex.
Polyline EdgePoints(const Cell& edge);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_EDGE_POINTS_H_
