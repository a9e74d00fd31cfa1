// Measures lines and outlines as an editor draws them.

#ifndef ELBOW_CLIENT_FORMATS_LINES_H_
#define ELBOW_CLIENT_FORMATS_LINES_H_

#include "client/formats/geometry.h"

namespace elbow::formats {

inline double Dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y; }
inline double Cross(Vec a, Vec b) { return a.x * b.y - a.y * b.x; }
// Zero for zero.
Vec Unit(Vec v);
// The left hand of someone who travels in this direction.
inline Vec LeftOf(Vec direction) { return {direction.y, -direction.x}; }

v1::Heading NearestHeading(Vec direction);
Vec StepOf(v1::Heading heading);

inline Bounds BoxAround(Vec centre, Vec size) { return {centre - size * 0.5, centre + size * 0.5}; }
double Distance(const Bounds& box, Vec point);
// The size of what two boxes have in common. Negative on an axis where they are apart.
Vec Overlap(const Bounds& a, const Bounds& b);

// An end is 0 for the start of a line and 1 for its finish.
inline Vec EndOf(const Polyline& line, int end) { return end == 0 ? line.front() : line.back(); }
// The unit direction in which the line leads away from an end.
Vec Lead(const Polyline& line, int end);

// The place so far along a line, and the direction there. A bend goes with what follows it.
struct Spot {
  Vec point;
  Vec direction;
};
Spot SpotAt(const Polyline& line, double along);

// The place on a line that is nearest to a box; of several, the one level with its middle.
LinePlace Locate(const Polyline& line, const Bounds& box);

// With no repeated point, and none in the middle of a straight run.
Polyline Simplified(const Polyline& line);
// Whether each segment is horizontal or vertical, to the eye.
bool IsOrthogonal(const Polyline& line);
// Whether they have the same ends and bends, to the eye.
bool SameLine(const Polyline& a, const Polyline& b);
// Lines that only touch, or run together, do not cross.
int Crossings(const Polyline& a, const Polyline& b);
// About how much of `line` is more than `reach` from `other`.
double LengthApart(const Polyline& line, const Polyline& other, double reach);

// A hull is a convex polygon, clockwise on the canvas. One with no area has under three corners.
Polyline HullOf(Polyline points);
Polyline HullOf(const Bounds& box);
Polyline OutlineOf(const v1::Shape& shape);
// How far inside its hull a point is. Outside, its distance as a negative number.
double Depth(const Polyline& hull, Vec point);
// How much of a line is deeper in a hull than `depth`.
double LengthInside(const Polyline& hull, const Polyline& line, double depth);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_LINES_H_
