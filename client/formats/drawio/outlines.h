// The outline that draw.io draws for a vertex, and the perimeter on which it ends edges.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_OUTLINES_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_OUTLINES_H_

#include <string_view>

#include "client/formats/drawio/cells.h"

namespace elbow::formats::drawio {

// A vertex's id, box and rotation.
v1::Shape BoxOf(const Cell& vertex);

// The same, with its outline. The box of a line is as thin as the line.
v1::Shape ShapeOf(const Cell& vertex);

// A direction in the vertex's own picture, after its "direction" and flips.
Vec Directed(const Cell& vertex, Vec way);

// Such as "ellipsePerimeter".
std::string_view PerimeterOf(const Cell& vertex);
bool IsKnownPerimeter(std::string_view perimeter);

// Where a line from `next` meets the perimeter, widened by `spacing`. It aims at the centre, unless
// it is `orthogonal` and can arrive squarely. An unknown perimeter is taken to be the box.
Vec PerimeterPoint(const Cell& vertex, Vec next, bool orthogonal, double spacing);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_OUTLINES_H_
