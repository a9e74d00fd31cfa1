// draw.io edges and their labels, as connectors and back.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_EDGES_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_EDGES_H_

#include <vector>

#include "client/formats/drawio/cells.h"
#include "client/formats/page_builder.h"

namespace elbow::formats::drawio {

// Adds a connector, or the reason why the edge is left alone.
void AddEdge(const Cell& edge, PageBuilder& page);

// Writes the route into the XML of the edge and its labels. Returns the nodes that this changed.
std::vector<pugi::xml_node> WriteEdge(const Cell& edge, const v1::Route& route);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_EDGES_H_
