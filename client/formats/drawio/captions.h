// About where draw.io draws the text of a cell. The file gives neither its size nor its place.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_CAPTIONS_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_CAPTIONS_H_

#include "client/formats/drawio/cells.h"

namespace elbow::formats::drawio {

// Relative to the cell's corner, or to the point of an edge that it hangs from. Before rotation.
Bounds TextBox(const Cell& cell);

// The box of a vertex's text, on the canvas.
v1::Shape CaptionOf(const Cell& vertex);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_CAPTIONS_H_
