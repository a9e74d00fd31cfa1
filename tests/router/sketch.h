// Builds small scenes, routes them, and measures the routes with plain geometry of its own.

#ifndef TESTS_ROUTER_SKETCH_H_
#define TESTS_ROUTER_SKETCH_H_

#include <array>
#include <deque>
#include <ostream>
#include <string>
#include <vector>

#include "elbow/scene.h"

namespace elbow {

void PrintTo(const Point& p, std::ostream* out);

namespace sketch {

using Line = std::vector<Point>;
// A cubic Bézier curve. A straight piece has its control points at its thirds.
using Piece = std::array<Point, 4>;

inline constexpr std::array kAvoidingStyles = {Style::kOrthogonal, Style::kOctilinear,
                                               Style::kPolyline, Style::kCurved};

struct Sketch {
  explicit Sketch(Style style = Style::kOrthogonal) { options.style = style; }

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
Sketch Scatter(Style style, unsigned seed, int side, int connectors);

Endpoint Free(double x, double y, std::vector<Heading> headings = {});
Endpoint Side(const std::string& shape, Heading heading);

double Apart(Point a, Point b);
double LengthOf(const Line& line);
// The length of the segments that are neither horizontal nor vertical.
double SlantedLength(const Line& line);
// The angle at each bend, in degrees. Clockwise is positive.
std::vector<double> TurnsOf(const Line& line);
double DistanceTo(const Line& line, Point p);
// For lines that do not cross.
double DistanceBetween(const Line& a, const Line& b);
std::vector<Point> CrossingsOf(const Line& a, const Line& b);
// The least distance from a line to an unrotated shape's box: zero if it touches or enters it.
double Clearance(const Line& line, const Shape& shape);

// Reads path data of M, L and C commands.
std::vector<Piece> ParsePath(const std::string& data);
// Points along the true curve, 64 to a piece.
Line Trace(const std::vector<Piece>& pieces);

}  // namespace sketch
}  // namespace elbow

#endif  // TESTS_ROUTER_SKETCH_H_
