// Which draw.io cells are in the way of routes.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_SHAPES_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_SHAPES_H_

#include <vector>

#include "client/formats/drawio/cells.h"
#include "client/formats/sketch.h"

namespace elbow::formats::drawio {

std::vector<Figure> ReadFigures(const std::vector<Cell>& cells);

// Whether it is a row of a class, a list or a table, which edges meet at its left or right.
bool IsRow(const Cell& vertex);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_SHAPES_H_
