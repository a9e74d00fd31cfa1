// Where a draw.io edge meets its shapes. An end is 0 for the source and 1 for the target.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_ENDS_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_ENDS_H_

#include <optional>
#include <string_view>
#include <vector>

#include "client/formats/drawio/cells.h"
#include "client/formats/sketch.h"

namespace elbow::formats::drawio {

ArrowEnd ReadEnd(const Cell& edge, int end);

// The rest are for an end that is attached to a vertex.

// Where a connection point holds it, whoever chose that. Nothing if it floats.
std::optional<Vec> FixedPoint(const Cell& edge, int end);

// How far the edge's style keeps a floating end from the perimeter.
double SpacingAt(const Cell& edge, int end);

// The sides that its port constraint names, or else `fallback` does.
std::vector<v1::Heading> AllowedSides(const Cell& edge, int end, std::string_view fallback);

// Holds it at `point` by entries in `style`, unless the author has pinned it there.
void WriteEnd(const Cell& edge, int end, Vec point, CellStyle& style);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_ENDS_H_
