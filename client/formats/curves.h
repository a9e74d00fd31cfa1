// The curves that editors draw from an arrow's points, and the points that give a wanted curve.

#ifndef ELBOW_CLIENT_FORMATS_CURVES_H_
#define ELBOW_CLIENT_FORMATS_CURVES_H_

#include "client/formats/geometry.h"

namespace elbow::formats {

enum class Spline {
  // Excalidraw's, through every point.
  kCatmullRom,
  // draw.io's, through the middle of every inner segment.
  kQuadratic,
};

// The curve, flattened.
Polyline Smoothed(Spline spline, const Polyline& points);

// A few points on `curve` from which the editor draws nearly that curve.
Polyline FitPoints(Spline spline, const Polyline& curve);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_CURVES_H_
