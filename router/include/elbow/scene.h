// The router's input and output as plain values. They mirror elbow/v1/router.proto, which says what
// each field means, with its defaults filled in. Enumerators have the proto's numbers.

#ifndef ELBOW_SCENE_H_
#define ELBOW_SCENE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace elbow {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

enum class Outline : uint8_t { kRectangle = 1, kEllipse, kDiamond, kPolygon };
enum class Heading : uint8_t { kUnspecified, kUp, kRight, kDown, kLeft };
enum class Style : uint8_t { kOrthogonal = 1, kOctilinear, kPolyline, kCurved, kStraight };
enum class LabelSide : uint8_t { kOn, kLeft, kRight, kEither, kAny };
enum class Outcome : uint8_t { kClear = 1, kTight, kBlocked, kInvalid };

struct Shape {
  std::string id;
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
  Outline outline = Outline::kRectangle;
  double rotation = 0;
  std::optional<double> margin;
  bool passable = false;
  std::vector<Point> polygon;

  bool operator==(const Shape&) const = default;
};

struct Port {
  Point anchor;
  // A set, as an Endpoint's.
  std::vector<Heading> headings;

  bool operator==(const Port&) const = default;
};

// A free end if `point` is set, else an end on `connector` if that is, else an end on `shape`.
struct Endpoint {
  std::string shape;
  std::optional<Point> point;
  std::optional<Point> anchor;
  // A set: order and repeats mean nothing, and kUnspecified counts as absent.
  std::vector<Heading> headings;
  std::string bundle;
  double gap = 0;
  std::string connector;
  std::vector<Port> ports;
  std::optional<double> position;
  double head_size = 0;

  bool operator==(const Endpoint&) const = default;
};

struct Via {
  std::optional<double> x;
  std::optional<double> y;

  bool operator==(const Via&) const = default;
};

struct Label {
  double width = 0;
  double height = 0;
  double position = 0.5;
  LabelSide side = LabelSide::kOn;

  bool operator==(const Label&) const = default;
};

struct Connector {
  std::string id;
  Endpoint source;
  Endpoint target;
  std::optional<Style> style;
  std::vector<Via> vias;
  std::vector<Label> labels;
  std::vector<Point> fixed_route;
  std::vector<Point> current_route;

  bool operator==(const Connector&) const = default;
};

struct Costs {
  double bend = 40;
  double crossing = 120;
  double overlap = 2;
  std::optional<double> shape;
  double proximity = 0;
  double proximity_range = 40;
  double diagonal = 1;
  double tight = 3;

  bool operator==(const Costs&) const = default;
};

struct Options {
  Style style = Style::kOrthogonal;
  double margin = 12;
  double spacing = 8;
  double stub = 16;
  double grid = 0;
  double corner_radius = 0;
  double smoothness = 0.6;
  Costs costs;
  bool independent = false;
  bool line_jumps = false;
  bool share_trunks = false;

  bool operator==(const Options&) const = default;
};

// A change to a scene: removals apply first, then puts, which add or replace by id. A whole scene
// is an edit of the empty one.
struct Edit {
  std::vector<Shape> put_shapes;
  std::vector<Connector> put_connectors;
  std::vector<std::string> remove_shapes;
  std::vector<std::string> remove_connectors;
  std::optional<Options> options;
};

struct Route {
  std::string connector;
  std::vector<Point> points;
  Heading source_heading = Heading::kUnspecified;
  Heading target_heading = Heading::kUnspecified;
  std::string path;
  std::vector<Point> labels;
  Outcome outcome = Outcome::kInvalid;
  std::string problem;
  std::vector<Point> jumps;
  std::optional<uint32_t> source_port;
  std::optional<uint32_t> target_port;
  bool kept = false;

  bool operator==(const Route&) const = default;
};

}  // namespace elbow

#endif  // ELBOW_SCENE_H_
