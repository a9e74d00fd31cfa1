// Excalidraw's arrows and their labels, read and written.

#ifndef ELBOW_CLIENT_FORMATS_EXCALIDRAW_ARROWS_H_
#define ELBOW_CLIENT_FORMATS_EXCALIDRAW_ARROWS_H_

#include <cstddef>
#include <vector>

#include "client/formats/excalidraw/elements.h"
#include "client/formats/sketch.h"

namespace elbow::formats::excalidraw {

// The length of the editor's arrowhead.
inline constexpr double kHeadSize = 25;

// Also a line that is bound to something, which is reported and left.
bool IsArrow(const Element& element);

Arrow ReadArrow(const std::vector<Element>& elements, const Element& element);

// Changes an arrow, its label and its shapes' lists of arrows in `list`, the JSON of `elements`.
void WriteArrow(const std::vector<Element>& elements, size_t index, const Change& change,
                Json& list);

}  // namespace elbow::formats::excalidraw

#endif  // ELBOW_CLIENT_FORMATS_EXCALIDRAW_ARROWS_H_
