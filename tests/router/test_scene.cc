#include "tests/router/test_scene.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>
#include <sstream>
#include <stdexcept>

#include "elbow/router.h"

namespace elbow {

void PrintTo(const Point& p, std::ostream* out) { *out << "(" << p.x << ", " << p.y << ")"; }

namespace test {
namespace {

using Complex = std::complex<double>;

Complex Of(Point p) { return {p.x, p.y}; }
Point Mix(Point a, Point b, double t) { return {a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t}; }

}  // namespace

Shape& TestScene::Add(const std::string& id, double x, double y, double width, double height,
                      Outline outline) {
  return shapes.emplace_back(Shape{id, x, y, width, height, outline});
}

Connector& TestScene::Join(Endpoint source, Endpoint target) {
  const std::string id = "c" + std::to_string(1000 + connectors.size());
  return connectors.emplace_back(Connector{id, std::move(source), std::move(target)});
}

Connector& TestScene::Join(const std::string& source, const std::string& target) {
  return Join(Endpoint{.shape = source}, Endpoint{.shape = target});
}

std::vector<Route> TestScene::Routes() const {
  const auto update = Drawing().Apply({.put_shapes = {shapes.begin(), shapes.end()},
                                       .put_connectors = {connectors.begin(), connectors.end()},
                                       .options = options});
  if (!update.ok()) throw std::runtime_error(update.status().ToString());
  std::vector<Route> routes;
  for (const Route* route : update->drawing.routes()) routes.push_back(*route);
  std::ranges::sort(routes, {}, &Route::connector);
  return routes;
}

TestScene Scatter(Style style, unsigned seed, int side, int connectors) {
  std::mt19937 random(seed);
  const auto pick = [&random](int count) { return static_cast<int>(random() % count); };
  TestScene scene(style);
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      const int width = 50 + pick(70);
      const int height = 30 + pick(50);
      const int x = 220 * column + pick(180 - width);
      scene.Add(std::to_string(row * side + column), x, 180 * row + pick(140 - height), width,
                height);
    }
  }
  while (std::ssize(scene.connectors) < connectors) {
    const int from = pick(side * side);
    const int to = pick(side * side);
    const int reach =
        std::max(std::abs(from % side - to % side), std::abs(from / side - to / side));
    if (reach == 1 || reach == 2) scene.Join(std::to_string(from), std::to_string(to));
  }
  return scene;
}

Endpoint Free(double x, double y, std::vector<Heading> headings) {
  return {.point = Point{x, y}, .headings = std::move(headings)};
}

Endpoint Side(const std::string& shape, Heading heading) {
  return {.shape = shape, .headings = {heading}};
}

double Apart(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

double LengthOf(const Polyline& line) {
  double length = 0;
  for (size_t i = 1; i < line.size(); ++i) length += Apart(line[i - 1], line[i]);
  return length;
}

double SlantedLength(const Polyline& line) {
  double length = 0;
  for (size_t i = 1; i < line.size(); ++i) {
    const Complex run = Of(line[i]) - Of(line[i - 1]);
    if (std::abs(run.real()) > 0.01 && std::abs(run.imag()) > 0.01) length += std::abs(run);
  }
  return length;
}

std::vector<double> TurnsOf(const Polyline& line) {
  std::vector<double> turns;
  for (size_t i = 2; i < line.size(); ++i) {
    const Complex turn = (Of(line[i]) - Of(line[i - 1])) / (Of(line[i - 1]) - Of(line[i - 2]));
    turns.push_back(std::arg(turn) * 180 / std::numbers::pi);
  }
  return turns;
}

double DistanceTo(const Polyline& line, Point p) {
  double least = Apart(line[0], p);
  for (size_t i = 1; i < line.size(); ++i) {
    const Point a = line[i - 1];
    const Point run = {line[i].x - a.x, line[i].y - a.y};
    if (run == Point{}) continue;
    const double t = ((p.x - a.x) * run.x + (p.y - a.y) * run.y) / (run.x * run.x + run.y * run.y);
    least = std::min(least, Apart(Mix(a, line[i], std::clamp(t, 0.0, 1.0)), p));
  }
  return least;
}

double DistanceBetween(const Polyline& a, const Polyline& b) {
  double least = INFINITY;
  for (const Point p : a) least = std::min(least, DistanceTo(b, p));
  for (const Point p : b) least = std::min(least, DistanceTo(a, p));
  return least;
}

std::vector<Point> CrossingsOf(const Polyline& a, const Polyline& b) {
  const auto cross = [](Point from, Point to, Point p) {
    return (to.x - from.x) * (p.y - from.y) - (to.y - from.y) * (p.x - from.x);
  };
  std::vector<Point> crossings;
  for (size_t i = 1; i < a.size(); ++i) {
    for (size_t j = 1; j < b.size(); ++j) {
      const double before = cross(b[j - 1], b[j], a[i - 1]);
      const double after = cross(b[j - 1], b[j], a[i]);
      if (before * after < 0 && cross(a[i - 1], a[i], b[j - 1]) * cross(a[i - 1], a[i], b[j]) < 0) {
        crossings.push_back(Mix(a[i - 1], a[i], before / (before - after)));
      }
    }
  }
  return crossings;
}

double Clearance(const Polyline& line, const Shape& shape) {
  const Point far = {shape.x + shape.width, shape.y + shape.height};
  const Polyline outline = {
      {shape.x, shape.y}, {far.x, shape.y}, far, {shape.x, far.y}, {shape.x, shape.y}};
  const bool starts_inside =
      line[0].x > shape.x && line[0].x < far.x && line[0].y > shape.y && line[0].y < far.y;
  return starts_inside || !CrossingsOf(line, outline).empty() ? 0 : DistanceBetween(line, outline);
}

std::vector<Piece> ParsePath(const std::string& data) {
  std::istringstream in(data);
  const auto read = [&in] {
    Point p;
    if (!(in >> p.x >> p.y)) throw std::runtime_error("path data lacks a point");
    return p;
  };
  std::vector<Piece> pieces;
  Point at;
  for (char command = 0; in >> command;) {
    const Point p = read();
    if (command == 'L') {
      pieces.push_back({at, Mix(at, p, 1.0 / 3), Mix(at, p, 2.0 / 3), p});
    } else if (command == 'C') {
      pieces.push_back({at, p, read(), read()});
    } else if (command != 'M' || !pieces.empty()) {
      throw std::runtime_error("unexpected command in " + data);
    }
    at = pieces.empty() ? p : pieces.back()[3];
  }
  return pieces;
}

Polyline Trace(const std::vector<Piece>& pieces) {
  Polyline line = {pieces.at(0)[0]};
  for (const auto& [a, b, c, d] : pieces) {
    for (int i = 1; i <= 64; ++i) {
      const double t = i / 64.0;
      const Point middle = Mix(b, c, t);
      line.push_back(Mix(Mix(Mix(a, b, t), middle, t), Mix(middle, Mix(c, d, t), t), t));
    }
  }
  return line;
}

}  // namespace test
}  // namespace elbow
