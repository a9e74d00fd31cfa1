// Which draw.io cells are in the way of routes.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_SHAPES_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_SHAPES_H_

#include <vector>

#include "client/formats/drawio/cells.h"
#include "client/formats/page_builder.h"

namespace elbow::formats::drawio {

void AddShapes(const std::vector<Cell>& cells, PageBuilder& page);

// A vertex's id, box, outline and rotation.
v1::Shape ShapeOf(const Cell& vertex);

// The name of the outline on which the editor puts the ends of edges: "ellipsePerimeter".
std::string_view PerimeterOf(const Cell& vertex);

// Whether it is a row of a class, a list or a table, which edges meet at its left or right.
bool IsRow(const Cell& vertex);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_SHAPES_H_
