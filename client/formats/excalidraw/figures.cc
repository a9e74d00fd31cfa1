#include "client/formats/excalidraw/figures.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "client/formats/excalidraw/arrows.h"
#include "client/formats/lines.h"
#include "client/formats/text.h"

namespace elbow::formats::excalidraw {
namespace {

// A line that ends this near its start is a shape drawn by hand.
constexpr double kClosed = 8;
// The editor writes a frame's name above its left corner.
constexpr double kFrameNameEm = 15;
constexpr double kFrameNameHeight = 20;

bool IsStroke(const Element& element) { return !element.points.empty() && !IsArrow(element); }

bool IsClosed(const Element& element) {
  const Polyline& points = element.points;
  return element.type == "line" && points.size() > 3 &&
         Length(points.front() - points.back()) <= kClosed;
}

struct Group {
  Bounds bounds;
  bool has_stroke = false;
  bool has_connector = false;
  bool has_shape = false;
  bool has_text = false;
  bool added = false;

  bool IsPictogram() const {
    return has_shape && !has_text && std::max(bounds.size().x, bounds.size().y) <= kMaxIconSize;
  }

  bool IsIcon() const {
    const Vec size = bounds.size();
    return has_stroke && !has_connector && std::max(size.x, size.y) <= kMaxIconSize &&
           std::min(size.x, size.y) > kClosed;
  }
};

std::map<std::string, Group> FindGroups(const std::vector<Element>& elements) {
  std::map<std::string, Group> groups;
  for (const Element& element : elements) {
    if (element.type == "text") {
      for (const std::string& id : element.groups) groups[id].has_text = true;
      continue;
    }
    const Bounds bounds =
        element.points.empty() ? BoundsOf(element.shape) : BoundsOf(element.points);
    for (const std::string& id : element.groups) {
      Group& group = groups[id];
      group.bounds.Add(bounds.min);
      group.bounds.Add(bounds.max);
      group.has_shape |= element.points.empty();
      group.has_text |= element.label.has_value();
      group.has_stroke |= IsStroke(element);
      group.has_connector |= element.ends[0].element || element.ends[1].element;
    }
  }
  return groups;
}

Figure Boxed(Figure::Kind kind, const std::string& id, const Bounds& box) {
  Figure figure = {.kind = kind};
  figure.shape.set_id(id);
  SetBox(Round(box.min, kCoordinatePlaces), Round(box.size(), kCoordinatePlaces), &figure.shape);
  return figure;
}

Figure ClosedLine(const Element& element) {
  constexpr size_t kMaxCorners = 256;
  Figure figure = Boxed(Figure::kShape, element.id, BoundsOf(element.points));
  Polyline corners;
  for (const Vec point : element.points) corners.push_back(Round(AnchorAt(figure.shape, point), 3));
  if (!std::ranges::all_of(corners, [](Vec v) { return Length(v) < 2; })) return figure;
  corners = HullOf(std::move(corners));
  if (corners.size() < 3 || corners.size() > kMaxCorners) return figure;
  figure.shape.set_outline(v1::OUTLINE_POLYGON);
  for (const Vec corner : corners) SetPoint(corner, figure.shape.add_polygon());
  return figure;
}

void AddShape(const std::vector<Element>& elements, const Element& element, Sketch& sketch) {
  const std::string& text = element.label ? elements[*element.label].text : element.text;
  sketch.figures.push_back({.shape = element.shape, .text = text, .crossable = element.unseen});
  if (!element.type.ends_with("frame") || text.empty()) return;
  const Bounds frame = BoundsOf(element.shape);
  const double width = std::min(frame.size().x, TextWidth(text) * kFrameNameEm);
  Figure name = Boxed(Figure::kTitle, element.id + "/label",
                      {frame.min - Vec{0, kFrameNameHeight}, frame.min + Vec{width, 0}});
  name.text = text;
  sketch.figures.push_back(std::move(name));
}

}  // namespace

Ids ArrowsOfPictograms(const std::vector<Element>& elements) {
  std::map<std::string, Group> groups = FindGroups(elements);
  Ids ids;
  for (const Element& element : elements) {
    if (IsArrow(element) && !element.label &&
        std::ranges::any_of(element.groups,
                            [&](const std::string& id) { return groups[id].IsPictogram(); })) {
      ids.insert(element.id);
    }
  }
  return ids;
}

void AddFigures(const std::vector<Element>& elements, Sketch& sketch) {
  std::vector<bool> bound(elements.size());
  UniqueIds ids;
  for (const Element& element : elements) {
    ids.Claim(element.id);
    for (const End& end : element.ends) {
      if (end.element) bound[*end.element] = true;
    }
  }
  std::map<std::string, Group> groups = FindGroups(elements);
  for (size_t i = 0; i < elements.size(); ++i) {
    const Element& element = elements[i];
    if (element.deleted || IsArrow(element) || element.type == "selection") continue;
    const auto icon = std::find_if(element.groups.rbegin(), element.groups.rend(),
                                   [&](const std::string& id) { return groups[id].IsIcon(); });
    const bool in_icon = icon != element.groups.rend();
    if (in_icon && !std::exchange(groups[*icon].added, true)) {
      sketch.figures.push_back(Boxed(Figure::kShape, ids.Claim(*icon), groups[*icon].bounds));
    }

    if (element.container) {
      const Element& owner = elements[*element.container];
      if (IsArrow(owner)) continue;
      sketch.figures.push_back({Figure::kTitle, element.shape, element.text, owner.id});
    } else if (element.type == "text" && !bound[i]) {
      // Text in an icon's group names the icon.
      sketch.figures.push_back(
          {in_icon ? Figure::kTitle : Figure::kText, element.shape, element.text});
    } else if (element.points.empty()) {
      AddShape(elements, element, sketch);
      if (element.unseen && !bound[i]) sketch.figures.back().shape.set_passable(true);
    } else if (IsClosed(element)) {
      sketch.figures.push_back(ClosedLine(element));
    } else if (!in_icon) {
      sketch.strokes.push_back({element.id, element.points});
    }
  }
}

}  // namespace elbow::formats::excalidraw
