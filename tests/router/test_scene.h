// Builds small scenes, routes them, and measures the routes with plain geometry of its own.

#ifndef TESTS_ROUTER_TEST_SCENE_H_
#define TESTS_ROUTER_TEST_SCENE_H_

#include <array>
#include <deque>
#include <ostream>
#include <string>
#include <vector>

#include "elbow/scene.h"

namespace elbow {

void PrintTo(const Point& p, std::ostream* out);

namespace test {

using Polyline = std::vector<Point>;
// A cubic Bézier curve. A straight piece has its control points at its thirds.
using Piece = std::array<Point, 4>;

inline constexpr std::array kAvoidingStyles = {Style::kOrthogonal, Style::kOctilinear,
                                               Style::kPolyline, Style::kCurved};

struct TestScene {
  explicit TestScene(Style style = Style::kOrthogonal) { options.style = style; }

  Shape& Add(const std::string& id, double x, double y, double width = 80, double height = 40,
             Outline outline = Outline::kRectangle);
  Connector& Join(Endpoint source, Endpoint target);
  Connector& Join(const std::string& source, const std::string& target);

  // In the order of the connectors.
  std::vector<Route> Routes() const;
  Route First() const { return Routes().at(0); }

  std::deque<Shape> shapes;
  std::deque<Connector> connectors;
  Options options;
};

// Boxes on a jittered lattice, at least 40 apart, with random connectors between near ones.
TestScene Scatter(Style style, unsigned seed, int side, int connectors);

Endpoint Free(double x, double y, std::vector<Heading> headings = {});
Endpoint Side(const std::string& shape, Heading heading);

double Apart(Point a, Point b);
double LengthOf(const Polyline& line);
// The length of the segments that are neither horizontal nor vertical.
double SlantedLength(const Polyline& line);
// The angle at each bend, in degrees. Clockwise is positive.
std::vector<double> TurnsOf(const Polyline& line);
double DistanceTo(const Polyline& line, Point p);
// For lines that do not cross.
double DistanceBetween(const Polyline& a, const Polyline& b);
std::vector<Point> CrossingsOf(const Polyline& a, const Polyline& b);
// The least distance from a line to an unrotated shape's box: zero if it touches or enters it.
double Clearance(const Polyline& line, const Shape& shape);

// Reads path data of M, L and C commands.
std::vector<Piece> ParsePath(const std::string& data);
// Points along the true curve, 64 to a piece.
Polyline Trace(const std::vector<Piece>& pieces);

}  // namespace test
}  // namespace elbow

#endif  // TESTS_ROUTER_TEST_SCENE_H_
