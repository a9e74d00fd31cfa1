// The little geometry that reading and drawing files needs.

#ifndef ELBOW_CLIENT_FORMATS_GEOMETRY_H_
#define ELBOW_CLIENT_FORMATS_GEOMETRY_H_

#include <cstddef>
#include <limits>
#include <vector>

#include "elbow/v1/router.pb.h"

namespace elbow::formats {

struct Vec {
  double x = 0;
  double y = 0;

  bool operator==(const Vec&) const = default;
  Vec operator+(Vec other) const { return {x + other.x, y + other.y}; }
  Vec operator-(Vec other) const { return {x - other.x, y - other.y}; }
  Vec operator*(double factor) const { return {x * factor, y * factor}; }
  // By axis: 0 for x and 1 for y.
  double& operator[](int axis) { return axis == 0 ? x : y; }
  double operator[](int axis) const { return axis == 0 ? x : y; }
};

using Polyline = std::vector<Vec>;

// An upright box, empty until a point is added.
struct Bounds {
  static constexpr double kFar = std::numeric_limits<double>::infinity();
  Vec min = {kFar, kFar};
  Vec max = {-kFar, -kFar};

  void Add(Vec point);
  bool empty() const { return min.x > max.x; }
  Vec size() const { return max - min; }
  Vec centre() const { return (min + max) * 0.5; }
  bool Holds(Vec p) const { return min.x <= p.x && p.x <= max.x && min.y <= p.y && p.y <= max.y; }
  Bounds Grown(double by) const { return {min - Vec{by, by}, max + Vec{by, by}}; }
};

inline Vec ToVec(const v1::Point& point) { return {point.x(), point.y()}; }
void SetPoint(Vec from, v1::Point* point);
Polyline PointsOf(const v1::Route& route);

double Length(Vec v);
double Length(const Polyline& line);
// Clockwise, about the origin.
Vec Rotate(Vec v, double degrees);
// To so many decimal places, and never -0.
double Round(double number, int places);
Vec Round(Vec v, int places);

Bounds BoundsOf(const Polyline& line);
Bounds BoundsOf(const v1::Shape& shape);
Vec SizeOf(const v1::Shape& shape);
Vec CentreOf(const v1::Shape& shape);
void SetBox(Vec corner, Vec size, v1::Shape* shape);

// Between the canvas and the anchors of a shape, as in Endpoint.anchor.
Vec PointAt(const v1::Shape& shape, Vec anchor);
Vec AnchorAt(const v1::Shape& shape, Vec point);

// The place on a line that is nearest to a point.
struct LinePlace {
  // It lies between this point of the line and the next.
  size_t segment = 0;
  // Its distance from the start, along the line.
  double along = 0;
  // Its distance from the point.
  double distance = Bounds::kFar;
};
LinePlace Locate(const Polyline& line, Vec point);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_GEOMETRY_H_
