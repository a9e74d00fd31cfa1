#include "client/formats/excalidraw/arrows.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "client/formats/lines.h"

namespace elbow::formats::excalidraw {
namespace {

// Points closer than this are one to the editor.
constexpr double kLeastStep = 2;
// An end may be this much further out than its binding says, as hands and old editors leave it.
constexpr double kLeeway = 15;
// The editor's code for a curve through the points.
constexpr int kProportionalRadius = 2;

ArrowEnd ReadEnd(const std::vector<Element>& elements, const Element& arrow, int e) {
  const End& end = arrow.ends[e];
  const Vec point = EndOf(arrow.points, e);
  ArrowEnd read = {.bound = end.element.has_value()};
  if (end.headed) read.place.set_head_size(kHeadSize);
  if (!end.element) {
    SetPoint(point, read.place.mutable_point());
    return read;
  }
  const Element& shape = elements[*end.element];
  read.place.set_shape(shape.id);
  read.reach = std::max(kBindingGap, end.gap.value_or(0)) + kLeeway;
  // Older editors have no mode, and bind to any point of a picture.
  read.inside = end.inside || (shape.type == "image" && !end.pin &&
                               BoundsOf(shape.shape).Grown(-kLeeway).Holds(point));
  if (end.pin || read.inside) {
    SetPoint(end.pin.value_or(AnchorAt(shape.shape, point)), read.place.mutable_anchor());
  } else {
    read.place.set_gap(kBindingGap);
  }
  return read;
}

// The editor has no setting for where a label goes. So this adds points along the line until the
// middle one is at `along`.
Polyline CentredOn(const Course& course, double along) {
  const Polyline& line = course.line;
  if (std::abs(Locate(line, MiddleOf(course.points)).along - along) < kLeastStep)
    return course.points;
  // Each runs from an end to the label.
  std::vector<double> halves[2] = {{0}, {Length(line)}};
  const Polyline corners = Simplified(course.points);
  for (size_t i = 1; i + 1 < corners.size(); ++i) {
    const double stop = Locate(line, corners[i]).along;
    if (std::abs(stop - along) < kLeastStep) {
      along = stop;
    } else if (stop < along) {
      halves[0].push_back(stop);
    } else {
      halves[1].insert(halves[1].begin() + 1, stop);
    }
  }
  for (std::vector<double>& half : halves) half.push_back(along);
  while (halves[0].size() != halves[1].size()) {
    std::vector<double>& half = halves[halves[0].size() < halves[1].size() ? 0 : 1];
    size_t longest = 1;
    for (size_t i = 2; i < half.size(); ++i) {
      if (std::abs(half[i] - half[i - 1]) > std::abs(half[longest] - half[longest - 1]))
        longest = i;
    }
    half.insert(half.begin() + longest, (half[longest - 1] + half[longest]) / 2);
  }
  halves[0].insert(halves[0].end(), halves[1].rbegin() + 1, halves[1].rend());
  Polyline points;
  for (const double stop : halves[0]) points.push_back(SpotAt(line, stop).point);
  return points;
}

Json Pair(Vec v) { return Json::array({JsonNumber(v.x), JsonNumber(v.y)}); }

void SetCorner(Vec corner, Json& element) {
  element["x"] = JsonNumber(corner.x);
  element["y"] = JsonNumber(corner.y);
}

void SetPoints(const Polyline& line, bool elbowed, Json& arrow) {
  const Vec start = Round(line.front(), kCoordinatePlaces);
  Json points = Json::array();
  for (const Vec point : line) {
    points.push_back(Pair(Round(Round(point, kCoordinatePlaces) - start, kCoordinatePlaces)));
  }
  const Vec size = Round(BoundsOf(line).size(), kCoordinatePlaces);
  SetCorner(start, arrow);
  arrow["width"] = JsonNumber(size.x);
  arrow["height"] = JsonNumber(size.y);
  arrow["angle"] = 0;
  arrow["points"] = points;
  if (!elbowed && Member(arrow, "elbowed") != true) return;

  // Without these the editor would route an elbow arrow its own way at the first touch.
  Json fixed;
  for (size_t i = 2; elbowed && i + 1 < points.size(); ++i) {
    fixed.push_back({{"index", i}, {"start", points[i - 1]}, {"end", points[i]}});
  }
  arrow["elbowed"] = elbowed;
  arrow["fixedSegments"] = std::move(fixed);
  arrow["startIsSpecial"] = nullptr;
  arrow["endIsSpecial"] = nullptr;
}

// Older editors aim an end at a corner of its shape, shrunk about the centre by this factor. The
// sign tells on which side of the centre it passes.
double FocusOf(const v1::Shape& shape, Vec end, Vec lead) {
  // If the aim is exactly along a side of the shrunken shape, the editor takes the wrong corner.
  constexpr double kPastCorner = 1.001;
  const Vec left = LeftOf(lead);
  const Vec own = Rotate(left, -shape.rotation());
  const Vec reach = {std::abs(own.x) * SizeOf(shape).x / 2, std::abs(own.y) * SizeOf(shape).y / 2};
  const double corner =
      shape.outline() == v1::OUTLINE_DIAMOND ? std::max(reach.x, reach.y) : reach.x + reach.y;
  return corner > 0 ? Round(-kPastCorner * Dot(end - CentreOf(shape), left) / corner, kAnchorPlaces)
                    : 0;
}

// Older editors read focus and gap, and newer ones fixedPoint and mode.
void SetBinding(const v1::Shape& shape, const Polyline& points, int e, bool elbowed,
                Json& binding) {
  const Vec end = EndOf(points, e);
  const Json anchor = Pair(Round(AnchorAt(shape, end), kAnchorPlaces));
  binding["fixedPoint"] = anchor;
  binding[kRoutedPointKey] = anchor;
  binding["mode"] = "orbit";
  binding["focus"] = JsonNumber(elbowed ? 0 : FocusOf(shape, end, Lead(points, e)));
  binding["gap"] = JsonNumber(std::max(1.0, Round(-Depth(HullOf(OutlineOf(shape)), end), 1)));
}

// On the slope of a diamond, the editor takes an elbow arrow to leave the way that it sees fit.
bool EndsOnSlope(const std::vector<Element>& elements, const Element& arrow,
                 const Polyline& points) {
  const auto on_slope = [&](int e) {
    if (!arrow.ends[e].element) return false;
    const v1::Shape& shape = elements[*arrow.ends[e].element].shape;
    return shape.outline() == v1::OUTLINE_DIAMOND &&
           std::abs(Cross(EndOf(points, e) - CentreOf(shape), Lead(points, e))) > kLeastStep;
  };
  return on_slope(0) || on_slope(1);
}

void ListArrow(const Json& id, Json& shape) {
  Json& bound = shape["boundElements"];
  if (std::none_of(bound.begin(), bound.end(),
                   [&](const Json& entry) { return Member(entry, "id") == id; })) {
    bound.push_back({{"id", id}, {"type", "arrow"}});
  }
}

}  // namespace

bool IsArrow(const Element& element) {
  return element.type == "arrow" ||
         (!element.points.empty() && (element.ends[0].element || element.ends[1].element));
}

Arrow ReadArrow(const std::vector<Element>& elements, const Element& element) {
  Arrow arrow = {.id = element.id, .course = {element.points, element.points}};
  if (element.type != "arrow") arrow.left = Reason::kPlainLine;
  if (element.locked) arrow.left = Reason::kLocked;
  for (int e = 0; e < 2; ++e) arrow.ends[e] = ReadEnd(elements, element, e);
  if (element.rounded && !element.elbowed) {
    arrow.kind = v1::STYLE_CURVED;
    arrow.course.line = Smoothed(Spline::kCatmullRom, element.points);
  } else if (element.elbowed ||
             (IsOrthogonal(element.points) && Simplified(element.points).size() > 2)) {
    arrow.kind = v1::STYLE_ORTHOGONAL;
  }
  if (element.label) {
    const Element& text = elements[*element.label];
    arrow.labels.push_back({.id = text.id, .text = text.text, .size = SizeOf(text.shape)});
  }
  return arrow;
}

void WriteArrow(const std::vector<Element>& elements, size_t index, const Change& change,
                Json& list) {
  constexpr double kSame = 0.1;
  const Element& arrow = elements[index];
  const Course& course = change.course;
  const Polyline points = change.labels.empty()
                              ? course.points
                              : CentredOn(course, change.labels[0].place * Length(course.line));
  // At its next edit the editor drops the added points of an elbow arrow, and so moves its label
  // back. A sharp arrow keeps them, but has no pins.
  const bool pinned = arrow.elbowed && (arrow.ends[0].pin || arrow.ends[1].pin);
  const bool lasts =
      points.size() == Simplified(points).size() && !EndsOnSlope(elements, arrow, points);
  const bool elbowed =
      change.keeps_kind ? arrow.elbowed : change.style == v1::STYLE_ORTHOGONAL && (pinned || lasts);
  Json& json = list[index];
  SetPoints(points, elbowed, json);
  if (!change.keeps_kind) {
    const bool curved = change.style == v1::STYLE_CURVED;
    json["roundness"] = curved ? Json{{"type", kProportionalRadius}} : Json();
    if (json.contains("strokeSharpness")) json["strokeSharpness"] = curved ? "round" : "sharp";
  }
  for (int e = 0; e < 2; ++e) {
    const End& end = arrow.ends[e];
    if (!end.element) continue;
    const v1::Shape& shape = elements[*end.element].shape;
    const bool at_pin = end.pin && Length(PointAt(shape, *end.pin) - EndOf(points, e)) < kSame;
    const bool held = end.inside || (at_pin && elbowed) || change.style == v1::STYLE_UNSPECIFIED;
    if (!held) SetBinding(shape, points, e, elbowed, json[kBindingKeys[e]]);
    ListArrow(Member(json, "id"), list[*end.element]);
  }
  if (arrow.label) {
    const Polyline line =
        course.line == course.points ? points : Smoothed(Spline::kCatmullRom, points);
    const Vec centre = SpotAt(line, Locate(line, MiddleOf(points)).along).point;
    const Vec corner = centre - SizeOf(elements[*arrow.label].shape) * 0.5;
    SetCorner(Round(corner, kCoordinatePlaces), list[*arrow.label]);
  }
}

}  // namespace elbow::formats::excalidraw
