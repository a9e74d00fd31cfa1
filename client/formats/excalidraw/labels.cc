#include "client/formats/excalidraw/labels.h"

#include <algorithm>

#include "client/formats/page_builder.h"

namespace elbow::formats::excalidraw {
namespace {

// Points closer than this are one to the editor.
constexpr double kLeastStep = 2;

// A label's box at the two places that it may take.
struct LabelBoxes {
  size_t arrow;
  Bounds middle;
  Bounds routed;
};

Bounds BoxAround(Vec centre, Vec size) { return {centre - size * 0.5, centre + size * 0.5}; }

bool Overlap(const Bounds& a, const Bounds& b) {
  return a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y;
}

void HalveLongestSegment(Polyline& line) {
  size_t longest = 1;
  for (size_t i = 2; i < line.size(); ++i) {
    if (Length(line[i] - line[i - 1]) > Length(line[longest] - line[longest - 1])) longest = i;
  }
  line.insert(line.begin() + longest, (line[longest - 1] + line[longest]) * 0.5);
}

// The same line, with as many points before `at` as after it.
Polyline CentredOn(const Polyline& line, Vec at) {
  const auto next = line.begin() + Locate(line, at).segment + 1;
  Polyline before(line.begin(), next);
  Polyline after(next, line.end());
  if (Length(after.front() - at) < kLeastStep) {
    before.push_back(after.front());
  } else {
    if (Length(before.back() - at) >= kLeastStep) before.push_back(at);
    after.insert(after.begin(), before.back());
  }
  if (std::min(Length(before), Length(after)) < kLeastStep * line.size()) return line;
  while (before.size() != after.size()) {
    HalveLongestSegment(before.size() < after.size() ? before : after);
  }
  before.insert(before.end(), after.begin() + 1, after.end());
  return before;
}

}  // namespace

Vec LabelCentre(const Polyline& line) {
  return (line[(line.size() - 1) / 2] + line[line.size() / 2]) * 0.5;
}

std::map<size_t, Polyline> ArrowPoints(const std::vector<Element>& elements,
                                       const v1::RouteResponse& response) {
  const auto routes = DrawableRoutes(response);
  std::map<size_t, Polyline> lines;
  std::vector<LabelBoxes> labels;
  std::vector<Bounds> shapes;
  for (size_t i = 0; i < elements.size(); ++i) {
    const Element& element = elements[i];
    if (IsShape(element)) shapes.push_back(BoundsOf(element.shape));
    const auto found = routes.find(element.id);
    if (element.type != "arrow" || found == routes.end()) continue;
    const v1::Route& route = *found->second;
    lines[i] = PointsOf(route);
    if (!element.label || route.labels().empty()) continue;
    const Vec size = SizeOf(elements[*element.label].shape);
    labels.push_back(
        {i, BoxAround(LabelCentre(lines[i]), size), BoxAround(ToVec(route.labels(0)), size)});
  }

  for (const LabelBoxes& label : labels) {
    const Bounds& box = label.middle;
    const auto on_outline = [&](const Bounds& shape) {
      return Overlap(box, shape) && !(shape.Holds(box.min) && shape.Holds(box.max));
    };
    const auto on_label = [&](const LabelBoxes& other) {
      return &other != &label && (Overlap(box, other.middle) || Overlap(box, other.routed));
    };
    if (Length(box.centre() - label.routed.centre()) >= kLeastStep &&
        (std::ranges::any_of(shapes, on_outline) || std::ranges::any_of(labels, on_label))) {
      lines[label.arrow] = CentredOn(lines[label.arrow], label.routed.centre());
    }
  }
  return lines;
}

}  // namespace elbow::formats::excalidraw
