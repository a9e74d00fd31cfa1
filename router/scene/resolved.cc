#include "router/scene/resolved.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "router/store/heap_bytes.h"

namespace elbow {
namespace {

// Holds every valid shape. Far beyond it, a double cannot tell a route's points apart.
constexpr Box kCanvas = {{Interval{-4e9, 4e9}, Interval{-4e9, 4e9}}};
// A container's bounds cover this much of its child's.
constexpr double kContainedShare = 0.75;
// The share of a slanted outline, at either end, that is too steep to be met.
constexpr double kSlantedInset = 0.15;
// A label beside its route lies within this of it.
constexpr double kLabelGap = 8;
// Puts the step from one rank to the next at a distance that no grid gives.
constexpr double kRankOffset = 0.437;

Directions Reversed(Directions set) { return ((set & 0b0101) << 1) | ((set & 0b1010) >> 1); }

End Locate(const Connector& given, Role role, const ResolvedShape* shape) {
  const Endpoint& endpoint = EndpointOf(given, role);
  End end = {.shape = shape,
             .pin = endpoint.point,
             .hosted = HasHost(given, role),
             .head_size = endpoint.head_size};
  if (end.hosted) end.pin = Point{};
  if (!end.pin && endpoint.anchor) end.pin = shape->figure.Place(*endpoint.anchor);
  if (end.pin) return end;
  end.gap = endpoint.gap;
  if (endpoint.ports.empty()) end.bundle = endpoint.bundle;
  return end;
}

// Shapes of nearly one size may each contain the other. The larger is then the parent.
bool IsParent(const End& end, const End& other) {
  if (end.shape == nullptr || other.hosted || !Contains(*end.shape, other)) return false;
  if (other.shape == nullptr || !Contains(*other.shape, end) || other.pin) return true;
  return end.shape->figure.box().area() > other.shape->figure.box().area();
}

void Aim(End& end, const End& other, Directions headings) {
  if (headings != 0) {
    // A side that its bundle has taken stays the preferred one.
    end.allowed = headings;
    end.preferred = (end.preferred & headings) != 0 ? end.preferred & headings : headings;
    return;
  }
  end.inward = IsParent(end, other);
  if (end.shape == nullptr || !end.pin) return;
  const Figure& figure = end.shape->figure;
  if (!end.inward) {
    end.preferred = NearestSides(figure, *end.pin);
  } else if (!figure.Holds(*end.pin, kClearance)) {
    end.preferred = Reversed(NearestSides(figure, *end.pin));
  }
}

// What is wrong with an end, in words that follow its name.
std::string ProblemOf(const Connector& given, Role role, const Target& target) {
  const Endpoint& endpoint = EndpointOf(given, role);
  if (HasHost(given, role)) {
    const auto host = [&](const char* words) {
      return absl::StrCat("connector \"", endpoint.connector, "\" ", words);
    };
    if (!target.host_exists) return host("is not in the scene");
    if (!target.host_depth) return host("is invalid, or leads back to this one");
    if (*target.host_depth >= kDeepest) return host("ends a chain that is already 8 deep");
  } else if (!endpoint.point && target.shape == nullptr) {
    if (endpoint.shape.empty()) return "has neither a shape nor a point";
    return absl::StrCat("shape \"", endpoint.shape, "\" is not in the scene");
  }
  if (endpoint.ports.empty()) return "";
  if (target.shape == nullptr) return "has ports, which need a shape";
  if (endpoint.anchor || !endpoint.headings.empty())
    return "has ports, and an anchor or headings too";
  return "";
}

std::string ProblemOf(const Connector& given, const std::array<Target, 2>& targets, Style style) {
  for (const Role role : kRoles) {
    const std::string problem = ProblemOf(given, role, targets[role]);
    if (!problem.empty()) return absl::StrCat(role == kSource ? "source " : "target ", problem);
  }
  const bool has_segments = style == Style::kOrthogonal || style == Style::kOctilinear;
  for (size_t i = 0; i < given.vias.size(); ++i) {
    const Via& via = given.vias[i];
    if (!via.x && !via.y) return absl::StrCat("via ", i, " has neither x nor y");
    if (!(via.x && via.y) && !has_segments) {
      return absl::StrCat("via ", i, " pins a segment, which needs the orthogonal or the ",
                          "octilinear style");
    }
  }
  return "";
}

}  // namespace

Directions DirectionsOf(const std::vector<Heading>& headings) {
  Directions set = 0;
  for (Direction direction = 0; direction < kDirections; ++direction) {
    if (std::ranges::count(headings, HeadingOf(direction)) > 0) set |= 1 << direction;
  }
  return set;
}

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

ResolvedShape::ResolvedShape(Shape given_in, const Options& options)
    : figure(given_in),
      margin(std::max(given_in.margin.value_or(options.margin), 1.0)),
      solid(!given_in.passable && given_in.width != 0 && given_in.height != 0),
      given(std::move(given_in)) {}

size_t ResolvedShape::HeapBytes() const {
  return HeapBytesOf(given.id, given.polygon) + figure.HeapBytes();
}

Box End::bounds() const {
  const Box box = shape != nullptr ? shape->figure.box() : Box{};
  return pin ? box.Hull(Box::Around(*pin)) : box;
}

bool Contains(const ResolvedShape& shape, const End& end) {
  const auto in_box = [&](Point p) { return shape.figure.box().Holds(Box::Around(p)); };
  if (&shape == end.shape) return false;
  if (end.pin && in_box(*end.pin) && shape.figure.Holds(*end.pin, kInLine)) return true;
  if (end.shape == nullptr || !in_box(end.shape->figure.centre())) return false;
  const Figure& inner = end.shape->figure;
  // Rotated bounds are not exact, so for them a dead heat is not enough.
  const Box bounds =
      shape.figure.box().Grown(std::fmod(shape.given.rotation, 90) == 0 ? 0 : -kInLine);
  return bounds.Common(inner.box()).area() >= kContainedShare * inner.box().area() &&
         shape.figure.Holds(inner.centre(), kInLine);
}

Interval PortRange(const Figure& figure, Axis axis) {
  const Interval side = figure.box()[Other(axis)];
  const double inset = figure.upright() ? std::min(kShortestSegment, side.length() / 4)
                                        : side.length() * kSlantedInset;
  return side.Grown(-inset);
}

double TipOf(const End& end, Direction direction, double across) {
  const Figure& figure = end.shape->figure;
  const Axis axis = AxisOf(direction);
  const Interval chord = figure.Chord(axis, across);
  return (chord.empty() ? figure.box()[axis] : chord).end(Rising(direction) != end.inward);
}

ResolvedConnector::ResolvedConnector(Connector given_in, const std::array<Target, 2>& targets,
                                     const Options& options)
    : style(given_in.style.value_or(options.style)), given(std::move(given_in)) {
  for (const Label& label : given.labels) {
    const double size = std::max(label.width, label.height);
    label_reach = std::max(label_reach, label.side == LabelSide::kOn ? size / 2 : size + kLabelGap);
  }
  // Labels keep off the heads of other routes.
  label_reach = std::max({label_reach, given.source.head_size / 2, given.target.head_size / 2});
  if (fixed()) {
    for (const Role role : kRoles) ends[role].shape = targets[role].shape;
    PinToFixedRoute();
    Measure();
    return;
  }
  problem = ProblemOf(given, targets, style);
  if (!valid()) return;
  for (const Role role : kRoles) {
    ends[role] = Locate(given, role, targets[role].shape);
    if (ends[role].hosted) depth = std::max(depth, *targets[role].host_depth + 1);
  }
  for (const Role role : kRoles) {
    End& end = ends[role];
    if (end.hosted) end.pin = ends[Opposite(role)].centre();
    const auto off_canvas = [&end](const Port& port) {
      return !kCanvas.Holds(Box::Around(end.shape->figure.Place(port.anchor)));
    };
    if (!kCanvas.Holds(end.bounds()) ||
        std::ranges::any_of(EndpointOf(given, role).ports, off_canvas)) {
      problem = "an anchor lies beyond the edge of the canvas";
      return;
    }
  }
  for (const Role role : kRoles) {
    Aim(ends[role], ends[Opposite(role)], DirectionsOf(EndpointOf(given, role).headings));
  }
  Measure();
}

ResolvedConnector::ResolvedConnector(const ResolvedConnector& open, const Choice& choice)
    : ends(open.ends),
      label_reach(open.label_reach),
      depth(open.depth),
      style(open.style),
      kept(choice.kept),
      given{.id = open.given.id,
            .vias = choice.vias.empty() ? open.given.vias : choice.vias,
            .labels = open.given.labels} {
  for (const Role role : kRoles) {
    End& end = ends[role];
    if (const std::optional<Point>& pin = choice.ends[role].pin) {
      end = {.shape = end.shape, .pin = pin, .head_size = end.head_size, .advice = end.advice};
    }
    end.port = choice.ends[role].port;
  }
  if (kept) {
    given.fixed_route = open.given.current_route;
    PinToFixedRoute();
  } else {
    for (const Role role : kRoles) {
      const Directions chosen = choice.ends[role].headings;
      Aim(ends[role], ends[Opposite(role)],
          chosen != 0 ? chosen : DirectionsOf(EndpointOf(open.given, role).headings));
    }
  }
  Measure();
}

void ResolvedConnector::PinToFixedRoute() {
  for (const Role role : kRoles) {
    End& end = ends[role];
    end = {.shape = end.shape,
           .pin = role == kSource ? given.fixed_route.front() : given.fixed_route.back(),
           .head_size = std::max(end.head_size, EndpointOf(given, role).head_size),
           .port = end.port};
  }
}

void ResolvedConnector::Measure() {
  bounds = ends[0].bounds().Hull(ends[1].bounds());
  const Point source = ends[0].centre();
  for (const Point& p : given.fixed_route) bounds = bounds.Hull(Box::Around(p));
  if (!fixed()) {
    for (const Via& via : given.vias) {
      bounds = bounds.Hull(Box::Around({via.x.value_or(source.x), via.y.value_or(source.y)}));
    }
  }
  const Point between = ends[1].centre() - source;
  // Whole units, so that rounding does not reorder equals as a selection moves.
  rank = std::floor(std::abs(between.x) + std::abs(between.y) + kRankOffset);
  MarkSidesThatHideLabels();
}

void ResolvedConnector::MarkSidesThatHideLabels() {
  auto& [source, target] = ends;
  source.hides_label = target.hides_label = 0;
  if (!searched() || !given.vias.empty() || !source.shape || !target.shape) return;
  const Box& from = source.shape->figure.box();
  const Box& to = target.shape->figure.box();
  const Point gap = {std::max(to[0].lo - from[0].hi, from[0].lo - to[0].hi),
                     std::max(to[1].lo - from[1].hi, from[1].lo - to[1].hi)};
  const double ends_take = source.gap + source.head_size + target.gap +
                           (target.head_size > 0 ? target.head_size : kUsualHeadLength);
  for (const Label& label : given.labels) {
    if (label.side != LabelSide::kOn) continue;
    for (const Axis axis : {0, 1}) {
      // Shapes that do not face each other leave room round a corner.
      if (At(gap, axis) < 0 || At(gap, Other(axis)) > 0) continue;
      if (At(gap, axis) >= At(Point{label.width, label.height}, axis) + ends_take) continue;
      const Direction facing = Toward(axis, to[axis].middle() > from[axis].middle());
      source.hides_label |= 1 << facing;
      target.hides_label |= 1 << Reverse(facing);
    }
  }
}

size_t ResolvedConnector::HeapBytes() const {
  size_t bytes = HeapBytesOf(problem, given.id, given.vias, given.labels, given.fixed_route,
                             given.current_route);
  for (const Endpoint* end : {&given.source, &given.target}) {
    bytes += HeapBytesOf(end->shape, end->headings, end->bundle, end->connector, end->ports);
    for (const Port& port : end->ports) bytes += HeapBytesOf(port.headings);
  }
  return bytes;
}

bool Anchored(const ResolvedConnector& connector, const Path& path, int segment) {
  if (!connector.searched() || (IsEnd(path, segment, 0) && connector.ends[0].pin) ||
      (IsEnd(path, segment, 1) && connector.ends[1].pin)) {
    return true;
  }
  const Point a = path[segment];
  const Point b = path[segment + 1];
  return std::ranges::any_of(connector.given.vias, [&](const Via& via) {
    if (via.x && via.y) return DistanceToSegment({*via.x, *via.y}, a, b) < 2 * kInLine;
    return via.x ? a.x == b.x && InLine(a.x, *via.x) : a.y == b.y && InLine(a.y, *via.y);
  });
}

bool ShareAnyTrunk(const ResolvedConnector& a, const ResolvedConnector& b) {
  return std::ranges::any_of(a.ends, [&](const End& end) {
    return ShareTrunk(end, b.ends[0]) || ShareTrunk(end, b.ends[1]);
  });
}

}  // namespace elbow
