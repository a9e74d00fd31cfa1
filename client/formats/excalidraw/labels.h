// Excalidraw has no setting for where a label goes: it is on its arrow's middle point or segment.

#ifndef ELBOW_CLIENT_FORMATS_EXCALIDRAW_LABELS_H_
#define ELBOW_CLIENT_FORMATS_EXCALIDRAW_LABELS_H_

#include <cstddef>
#include <map>
#include <vector>

#include "client/formats/excalidraw/elements.h"

namespace elbow::formats::excalidraw {

Vec LabelCentre(const Polyline& line);

// The points for each routed arrow, by its index. They are its route's, unless its label would
// then cover a shape or another label. In that case there are more along the same line, so that
// the middle one is where the router put the label.
std::map<size_t, Polyline> ArrowPoints(const std::vector<Element>& elements,
                                       const v1::RouteResponse& response);

}  // namespace elbow::formats::excalidraw

#endif  // ELBOW_CLIENT_FORMATS_EXCALIDRAW_LABELS_H_
