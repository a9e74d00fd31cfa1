// Where a draw.io edge meets its shapes. An end is 0 for the source and 1 for the target.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_ENDS_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_ENDS_H_

#include "client/formats/drawio/cells.h"

namespace elbow::formats::drawio {

// For an end that is attached to a vertex.
v1::Endpoint ReadEnd(const Cell& edge, int end);

// Holds that end at `point` by entries in `style`, unless the author has pinned it.
void WriteEnd(const Cell& edge, int end, Vec point, CellStyle& style);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_ENDS_H_
