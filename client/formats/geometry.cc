#include "client/formats/geometry.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace elbow::formats {
namespace {

constexpr Vec kMiddle = {0.5, 0.5};

}  // namespace

void Bounds::Add(Vec point) {
  min = {std::min(min.x, point.x), std::min(min.y, point.y)};
  max = {std::max(max.x, point.x), std::max(max.y, point.y)};
}

void SetPoint(Vec from, v1::Point* point) {
  point->set_x(from.x);
  point->set_y(from.y);
}

Polyline PointsOf(const v1::Route& route) {
  Polyline line;
  for (const v1::Point& point : route.points()) line.push_back(ToVec(point));
  return line;
}

double Length(Vec v) { return std::hypot(v.x, v.y); }

double Length(const Polyline& line) {
  double length = 0;
  for (size_t i = 1; i < line.size(); ++i) length += Length(line[i] - line[i - 1]);
  return length;
}

Vec Rotate(Vec v, double degrees) {
  const double radians = degrees * std::numbers::pi / 180;
  const double cos = std::cos(radians);
  const double sin = std::sin(radians);
  return {v.x * cos - v.y * sin, v.x * sin + v.y * cos};
}

double Round(double number, int places) {
  const double scale = std::pow(10, places);
  return std::round(number * scale) / scale + 0.0;
}

Vec Round(Vec v, int places) { return {Round(v.x, places), Round(v.y, places)}; }

Bounds BoundsOf(const Polyline& line) {
  Bounds bounds;
  for (const Vec point : line) bounds.Add(point);
  return bounds;
}

Bounds BoundsOf(const v1::Shape& shape) {
  Bounds bounds;
  for (const Vec corner : {Vec{0, 0}, {1, 0}, {1, 1}, {0, 1}}) bounds.Add(PointAt(shape, corner));
  return bounds;
}

Vec SizeOf(const v1::Shape& shape) { return {std::abs(shape.width()), std::abs(shape.height())}; }

Vec CentreOf(const v1::Shape& shape) {
  return {shape.x() + shape.width() / 2, shape.y() + shape.height() / 2};
}

void SetBox(Vec corner, Vec size, v1::Shape* shape) {
  shape->set_x(corner.x);
  shape->set_y(corner.y);
  shape->set_width(size.x);
  shape->set_height(size.y);
}

Vec PointAt(const v1::Shape& shape, Vec anchor) {
  const Vec size = SizeOf(shape);
  const Vec offset = anchor - kMiddle;
  return CentreOf(shape) + Rotate({offset.x * size.x, offset.y * size.y}, shape.rotation());
}

Vec AnchorAt(const v1::Shape& shape, Vec point) {
  const Vec size = SizeOf(shape);
  const Vec offset = Rotate(point - CentreOf(shape), -shape.rotation());
  return kMiddle + Vec{size.x > 0 ? offset.x / size.x : 0, size.y > 0 ? offset.y / size.y : 0};
}

LinePlace Locate(const Polyline& line, Vec point) {
  LinePlace best;
  double start = 0;
  for (size_t i = 0; i + 1 < line.size(); ++i) {
    const Vec run = line[i + 1] - line[i];
    const double length = Length(run);
    if (length == 0) continue;
    const Vec offset = point - line[i];
    const double along = std::clamp((offset.x * run.x + offset.y * run.y) / length, 0.0, length);
    const double distance = Length(offset - run * (along / length));
    if (distance < best.distance) best = {i, start + along, distance};
    start += length;
  }
  return best;
}

}  // namespace elbow::formats
