// Which Excalidraw elements are in the way of routes.

#ifndef ELBOW_CLIENT_FORMATS_EXCALIDRAW_FIGURES_H_
#define ELBOW_CLIENT_FORMATS_EXCALIDRAW_FIGURES_H_

#include <vector>

#include "client/formats/excalidraw/elements.h"
#include "client/formats/sketch.h"

namespace elbow::formats::excalidraw {

// Adds the shapes, text and icons, and the lines that are part of none.
void AddFigures(const std::vector<Element>& elements, Sketch& sketch);

// Those in a small group of shapes with no words, where they are strokes of a picture.
Ids ArrowsOfPictograms(const std::vector<Element>& elements);

}  // namespace elbow::formats::excalidraw

#endif  // ELBOW_CLIENT_FORMATS_EXCALIDRAW_FIGURES_H_
