// What makes one line for an arrow read worse than another, short of a fault.

#ifndef ELBOW_CLIENT_FORMATS_REDRAW_BLEMISHES_H_
#define ELBOW_CLIENT_FORMATS_REDRAW_BLEMISHES_H_

#include <cstddef>

#include "client/formats/redraw/study.h"

namespace elbow::formats {

int Bends(const Course& course);

// Whether its present line could have been drawn in that style.
bool HasStyle(const StudiedArrow& arrow, v1::Style style);

// How much of a line is lost in the outlines of containers and lanes.
double LengthOnWalls(const Study& study, const Polyline& line);

// Whether a new course leaves a head less of a straight run than it needs, and than it had.
bool CrampsAHead(const StudiedArrow& arrow, const Course& course);

// Whether a new course moves an end onto the head of another arrow, or a head onto its end.
bool CrowdsAHead(const Study& study, const Lines& lines, size_t arrow, const Course& course);

Bounds HeadBox(const Polyline& line, int end, double size);

// Those of other arrows.
int HeadsStruck(const Study& study, const Lines& lines, size_t arrow, const Polyline& line);

// Whether a new line comes as near to the caption of another arrow as that arrow is.
bool StealsACaption(const Study& study, const Lines& lines, size_t arrow, const Polyline& line);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_REDRAW_BLEMISHES_H_
