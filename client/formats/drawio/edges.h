// draw.io edges and their labels, as arrows and back.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_EDGES_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_EDGES_H_

#include <vector>

#include "client/formats/drawio/cells.h"
#include "client/formats/sketch.h"

namespace elbow::formats::drawio {

Arrow ReadEdge(const Cell& edge);

// Writes the change into the XML of the edge and its labels. Returns the nodes that this changed.
std::vector<pugi::xml_node> WriteEdge(const Cell& edge, const Change& change);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_EDGES_H_
