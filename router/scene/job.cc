#include "router/scene/job.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "router/store/heap_bytes.h"

namespace elbow {
namespace {

// Holds every valid shape. Far beyond it, a double cannot tell a route's points apart.
constexpr Box kCanvas = {{Interval{-4e9, 4e9}, Interval{-4e9, 4e9}}};

Directions DirectionsOf(const std::vector<Heading>& headings) {
  Directions set = 0;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    if (std::ranges::count(headings, HeadingOf(direction)) > 0) set |= 1 << direction;
  }
  return set;
}

// The directions that lead out of the figure soonest, or away from it where the pin is outside.
Directions NearestSides(const Figure& figure, Point pin) {
  std::array<double, kDirections> depths;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    const Axis axis = AxisOf(direction);
    const double across = At(pin, Other(axis));
    Interval span = figure.Span(axis, Interval{across, across}.Grown(kClearance));
    if (span.empty() || !figure.Holds(pin, -kClearance)) span = figure.box()[axis];
    depths[direction] = SignOf(direction) * (span.end(Rising(direction)) - At(pin, axis));
  }
  const double least = *std::ranges::min_element(depths);
  Directions nearest = 0;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    if (depths[direction] < least + kInLine) nearest |= 1 << direction;
  }
  return nearest;
}

Directions Reversed(Directions set) { return ((set & 0b0101) << 1) | ((set & 0b1010) >> 1); }

End Locate(const Endpoint& endpoint, const Body* body) {
  if (endpoint.point) return {.pin = endpoint.point};
  if (endpoint.anchor) return {.body = body, .pin = body->figure.Place(*endpoint.anchor)};
  return {.body = body, .gap = endpoint.gap, .bundle = endpoint.bundle};
}

// Shapes of nearly one size may each contain the other. The larger is then the parent.
bool IsParent(const End& end, const End& other) {
  if (end.body == nullptr || !Contains(*end.body, other)) return false;
  if (other.body == nullptr || !Contains(*other.body, end) || other.pin) return true;
  return end.body->figure.box().area() > other.body->figure.box().area();
}

void Aim(End& end, const End& other, const Endpoint& endpoint) {
  if (const Directions given = DirectionsOf(endpoint.headings); given != 0) {
    end.allowed = end.preferred = given;
    return;
  }
  end.inward = IsParent(end, other);
  if (end.body == nullptr || !end.pin) return;
  const Figure& figure = end.body->figure;
  if (!end.inward) {
    end.preferred = NearestSides(figure, *end.pin);
  } else if (!figure.Holds(*end.pin, kClearance)) {
    end.preferred = Reversed(NearestSides(figure, *end.pin));
  }
}

std::string ProblemOf(const Connector& connector, const std::array<const Body*, 2>& bodies,
                      Style style) {
  for (const int side : {0, 1}) {
    const Endpoint& endpoint = side == 0 ? connector.source : connector.target;
    const char* name = side == 0 ? "source" : "target";
    if (endpoint.point || bodies[side] != nullptr) continue;
    if (endpoint.shape.empty()) return absl::StrCat(name, " has neither a shape nor a point");
    return absl::StrCat(name, " shape \"", endpoint.shape, "\" is not in the scene");
  }
  const bool has_segments = style == Style::kOrthogonal || style == Style::kOctilinear;
  for (size_t i = 0; i < connector.vias.size(); ++i) {
    const Via& via = connector.vias[i];
    if (!via.x && !via.y) return absl::StrCat("via ", i, " has neither x nor y");
    if (!(via.x && via.y) && !has_segments) {
      return absl::StrCat("via ", i, " pins a segment, which needs the orthogonal or the ",
                          "octilinear style");
    }
  }
  return "";
}

}  // namespace

Body::Body(Shape shape_in, const Options& options)
    : figure(shape_in),
      margin(std::max(shape_in.margin.value_or(options.margin), 1.0)),
      solid(!shape_in.passable && shape_in.width != 0 && shape_in.height != 0),
      shape(std::move(shape_in)) {}

size_t Body::HeapBytes() const { return HeapBytesOf(shape.id); }

Box End::bounds() const {
  const Box box = body != nullptr ? body->figure.box() : Box{};
  return pin ? box.Hull(Box::Around(*pin)) : box;
}

bool Contains(const Body& body, const End& end) {
  const auto in_box = [&](Point p) { return body.figure.box().Holds(Box::Around(p)); };
  if (&body == end.body) return false;
  if (end.pin && in_box(*end.pin) && body.figure.Holds(*end.pin, kInLine)) return true;
  if (end.body == nullptr || !in_box(end.body->figure.centre())) return false;
  const Figure& inner = end.body->figure;
  // Rotated bounds are not exact, so for them a dead heat is not enough.
  const Box bounds =
      body.figure.box().Grown(std::fmod(body.shape.rotation, 90) == 0 ? 0 : -kInLine);
  return bounds.Common(inner.box()).area() >= 0.75 * inner.box().area() &&
         body.figure.Holds(inner.centre(), kInLine);
}

Interval PortRange(const Figure& figure, Axis axis) {
  const Interval side = figure.box()[Other(axis)];
  const double inset =
      figure.upright() ? std::min(kShortestSegment, side.length() / 4) : side.length() * 0.15;
  return side.Grown(-inset);
}

double TipOf(const End& end, Direction direction, double across) {
  const Figure& figure = end.body->figure;
  const Axis axis = AxisOf(direction);
  const Interval chord = figure.Span(axis, {across, across});
  return (chord.empty() ? figure.box()[axis] : chord).end(Rising(direction) != end.inward);
}

Job::Job(Connector connector_in, const std::array<const Body*, 2>& bodies, const Options& options)
    : style(connector_in.style.value_or(options.style)), connector(std::move(connector_in)) {
  for (const Label& label : connector.labels) {
    label_reach = std::max({label_reach, std::abs(label.width) / 2, std::abs(label.height) / 2});
  }
  if (fixed()) {
    ends = {End{.body = bodies[0], .pin = connector.fixed_route.front()},
            End{.body = bodies[1], .pin = connector.fixed_route.back()}};
    for (const Point& p : connector.fixed_route) bounds = bounds.Hull(Box::Around(p));
  } else {
    problem = ProblemOf(connector, bodies, style);
    if (!valid()) return;
    ends = {Locate(connector.source, bodies[0]), Locate(connector.target, bodies[1])};
    if (!kCanvas.Holds(ends[0].bounds().Hull(ends[1].bounds()))) {
      problem = "an anchor lies beyond the edge of the canvas";
      return;
    }
    Aim(ends[0], ends[1], connector.source);
    Aim(ends[1], ends[0], connector.target);
    const Point source = ends[0].centre();
    for (const Via& via : connector.vias) {
      bounds = bounds.Hull(Box::Around({via.x.value_or(source.x), via.y.value_or(source.y)}));
    }
  }
  bounds = bounds.Hull(ends[0].bounds()).Hull(ends[1].bounds());
  const Point between = ends[1].centre() - ends[0].centre();
  // Whole units, so that rounding does not reorder equals as a selection moves.
  rank = std::floor(std::abs(between.x) + std::abs(between.y) + 0.437);
}

size_t Job::HeapBytes() const {
  size_t bytes =
      HeapBytesOf(problem, connector.id, connector.vias, connector.labels, connector.fixed_route);
  for (const Endpoint* end : {&connector.source, &connector.target}) {
    bytes += HeapBytesOf(end->shape, end->headings, end->bundle);
  }
  return bytes;
}

}  // namespace elbow
