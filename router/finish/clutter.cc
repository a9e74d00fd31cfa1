#include "router/finish/clutter.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "router/geometry/crossing.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

// The space that a label likes round it. One that only abuts something is still clear of it.
constexpr double kBreathingRoom = 2;
constexpr double kHair = 1e-6;
constexpr double kNarrowestLabelGap = 1;
// Of the head at a target that has no head_size.
constexpr double kUsualHeadWidth = 6;
// A gentler turn, of under 20 degrees, hardly shows as a bend.
constexpr double kStraightCosine = 0.94;

bool Encloses(const Figure& figure, const Box& box) {
  for (const double x : {box[0].lo, box[0].hi}) {
    if (!figure.Holds({x, box[1].lo}, 0) || !figure.Holds({x, box[1].hi}, 0)) return false;
  }
  return true;
}

// The distance from a box to the nearest of the segments, or `most` if that is less.
double Gap(const Box& box, std::span<const std::array<Point, 2>> runs, double most) {
  const Box reach = box.Grown(most);
  for (const auto& [a, b] : runs) {
    if (!SegmentMeets(a, b, reach)) continue;
    if (SegmentMeets(a, b, box)) return 0;
    for (const Point p : {a, b}) {
      most = std::min(most, Distance(p, {box[0].Clamp(p.x), box[1].Clamp(p.y)}));
    }
    for (const double x : {box[0].lo, box[0].hi}) {
      most = std::min(
          {most, DistanceToSegment({x, box[1].lo}, a, b), DistanceToSegment({x, box[1].hi}, a, b)});
    }
  }
  return most;
}

void AddRuns(const Path& path, const Box& region, std::vector<std::array<Point, 2>>& runs) {
  for (int i = 0; i < SegmentCount(path); ++i) {
    if (SegmentMeets(path[i], path[i + 1], region)) runs.push_back({path[i], path[i + 1]});
  }
}

}  // namespace

// Two rectangles meet unless a side of one of them parts them.
bool Neighbourhood::Head::Meets(const Box& box) const {
  const Point apart = box.centre() - centre;
  return std::ranges::all_of(std::array{Point{1, 0}, Point{0, 1}, way, RightOf(way)}, [&](Point v) {
    const double own = half_length * std::abs(Dot(way, v)) + half_width * std::abs(Cross(way, v));
    const double other = (box[0].length() * std::abs(v.x) + box[1].length() * std::abs(v.y)) / 2;
    return std::abs(Dot(apart, v)) < own + other;
  });
}

void Neighbourhood::AddHeads(const ResolvedConnector& connector, const Path& path,
                             const Box& region) {
  for (const Role role : kRoles) {
    const double size = connector.ends[role].head_size;
    if ((size == 0 && role == kSource) || path.size() < 2) continue;
    const Point run = Neck(path, role) - Tip(path, role);
    if (run == Point{}) continue;
    const double length = std::min(size > 0 ? size : kUsualHeadLength, Norm(run));
    const Head head = {Tip(path, role) + Unit(run) * (length / 2), Unit(run), length / 2,
                       (size > 0 ? size : kUsualHeadWidth) / 2};
    if (head.Meets(region)) heads_.push_back(head);
  }
}

void Neighbourhood::AddLabels(const ResolvedConnector& connector, const std::vector<Point>& centres,
                              const Box& region) {
  for (size_t i = 0; i < centres.size(); ++i) {
    const Box box = BoxOf(connector.given.labels[i], centres[i]);
    if (box.Meets(region)) labels_.push_back(box);
  }
}

void Neighbourhood::Look(const Box& region, const ResolvedConnector& connector, const Path& path,
                         const std::vector<Point>& placed, Surroundings& surroundings) {
  const Box around = region.Grown(kWidestLabelGap + kBreathingRoom);
  surroundings.FindObstacles(region.Grown(kBreathingRoom), obstacles_);
  surroundings.FindRivals(around, rivals_);
  labels_.clear();
  heads_.clear();
  others_.clear();
  own_.clear();
  bends_.clear();
  // Of a rival's labels and heads, only those that the look-up is sure to have found.
  const Box sure = region.Grown(kBreathingRoom);
  for (const Rival& rival : rivals_) {
    AddRuns(*rival.path, around, others_);
    AddHeads(*rival.connector, *rival.path, sure);
    if (rival.labels != nullptr) AddLabels(*rival.connector, *rival.labels, sure);
  }
  AddRuns(path, around, own_);
  AddHeads(connector, path, sure);
  AddLabels(connector, placed, sure);
  if (connector.style == Style::kCurved && !connector.fixed()) return;
  for (int i = 1; i < SegmentCount(path); ++i) {
    if (sure.Holds(Box::Around(path[i])) &&
        Dot(Unit(path[i] - path[i - 1]), Unit(path[i + 1] - path[i])) < kStraightCosine) {
      bends_.push_back(path[i]);
    }
  }
}

Clutter Neighbourhood::Overlaps(const Box& box) const {
  Clutter clutter;
  const auto cover = [&](const Box& common, int& thirds) {
    if (common.empty()) return;
    const double share = common.area() / box.area();
    thirds += 1 + static_cast<int>(3 * share);
    clutter.covered += static_cast<int>(16 * share);
  };
  for (const Obstacle& obstacle : obstacles_) {
    const Figure& figure = obstacle.shape->figure;
    if (!figure.box().Meets(box)) continue;
    const Box common = Box{{figure.Span(0, box[1]), figure.Span(1, box[0])}}.Common(box);
    if (!obstacle.container()) {
      cover(common, clutter.on_shapes);
    } else if (!common.empty() && !Encloses(figure, box)) {
      clutter.on_wall = true;
    }
  }
  for (const Box& other : labels_) cover(other.Common(box), clutter.on_labels);
  clutter.on_head = std::ranges::any_of(heads_, [&](const Head& head) { return head.Meets(box); });
  clutter.on_route = std::ranges::any_of(
      others_, [&](const Run& run) { return SegmentMeets(run[0], run[1], box); });
  clutter.on_bend = std::ranges::any_of(bends_, [&](Point p) { return box.Holds(Box::Around(p)); });
  return clutter;
}

Clutter Neighbourhood::ClutterAt(const Box& label, bool beside) const {
  const bool has_area = std::min(label[0].length(), label[1].length()) > 1;
  Clutter clutter = Overlaps(label.Grown(has_area ? -kHair : kHair));
  if (beside) {
    const double gap = Gap(label, own_, kWidestLabelGap);
    clutter.astray = gap < kNarrowestLabelGap || gap == kWidestLabelGap;
    clutter.ambiguous = Gap(label, others_, gap + kBreathingRoom) < gap + kBreathingRoom;
  }
  if (clutter == Clutter{}) {
    clutter.cramped = Overlaps(label.Grown(kBreathingRoom)) != Clutter{};
  }
  return clutter;
}

}  // namespace elbow
