#include "router/finish/labels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>

#include "router/geometry/crossing.h"

namespace elbow {
namespace {

// How many places are tried on either side of a label's position.
constexpr int kPlacesEachWay = 128;
// The space that a label likes round it. One that only abuts something is still clear of it.
constexpr double kBreathingRoom = 2;
constexpr double kHair = 1e-6;

Box BoxOf(const Label& label, Point centre) {
  const Point half = {label.width / 2, label.height / 2};
  return Box::Between(centre - half, centre + half);
}

// Finds points by their distance along a route.
class Ruler {
 public:
  explicit Ruler(const Path& path) : path_(path), marks_({0}) {
    for (int i = 0; i < SegmentCount(path); ++i) {
      marks_.push_back(marks_.back() + Distance(path[i], path[i + 1]));
    }
  }

  double length() const { return marks_.back(); }

  Point At(double distance) const {
    const size_t next = std::upper_bound(marks_.begin(), marks_.end(), distance) - marks_.begin();
    if (next == marks_.size()) return path_.back();
    const double share = (distance - marks_[next - 1]) / (marks_[next] - marks_[next - 1]);
    return path_[next - 1] + (path_[next] - path_[next - 1]) * share;
  }

  Box BoundsOf(Interval part) const {
    Box box = Box::Between(At(part.lo), At(part.hi));
    for (size_t i = 0; i < marks_.size(); ++i) {
      if (part.Holds(marks_[i])) box = box.Hull(Box::Around(path_[i]));
    }
    return box;
  }

 private:
  const Path& path_;
  absl::InlinedVector<double, 6> marks_;
};

// What is wrong with a place, worst first.
struct Clutter {
  // In thirds of the label, rounded up.
  int on_shapes = 0;
  int on_labels = 0;
  bool on_route = false;
  // The wall of a container of its own ends, which it hides nothing of.
  bool on_wall = false;
  // In sixteenths, so that a label that must overlap does so as little as it can.
  int covered = 0;
  // It is clear of something by less than kBreathingRoom.
  bool cramped = false;

  auto operator<=>(const Clutter&) const = default;
};

// What lies in one region.
class Neighbourhood {
 public:
  void Look(const Box& region, Surroundings& surroundings) {
    surroundings.FindObstacles(region, obstacles_);
    surroundings.FindRivals(region, rivals_);
    labels_.clear();
    segments_.clear();
    for (const Rival& rival : rivals_) {
      const Path& path = *rival.path;
      for (int i = 0; i < SegmentCount(path); ++i) {
        if (SegmentMeets(path[i], path[i + 1], region)) segments_.push_back({path[i], path[i + 1]});
      }
      if (rival.labels != nullptr) AddLabels(*rival.connector, *rival.labels);
    }
  }

  void AddLabels(const ResolvedConnector& connector, const std::vector<Point>& centres) {
    for (size_t i = 0; i < centres.size(); ++i) {
      labels_.push_back(BoxOf(connector.given.labels[i], centres[i]));
    }
  }

  size_t size() const { return obstacles_.size() + labels_.size() + segments_.size(); }

  Clutter ClutterAt(const Box& label) const {
    const Clutter roomy = Overlaps(label.Grown(kBreathingRoom));
    if (roomy == Clutter{}) return roomy;
    Clutter clutter =
        Overlaps(label.Grown(std::min(label[0].length(), label[1].length()) > 1 ? -kHair : kHair));
    clutter.cramped = clutter == Clutter{};
    return clutter;
  }

 private:
  Clutter Overlaps(const Box& box) const {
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
    clutter.on_route = std::ranges::any_of(
        segments_, [&box](const auto& ends) { return SegmentMeets(ends[0], ends[1], box); });
    return clutter;
  }

  static bool Encloses(const Figure& figure, const Box& box) {
    for (const double x : {box[0].lo, box[0].hi}) {
      if (!figure.Holds({x, box[1].lo}, 0) || !figure.Holds({x, box[1].hi}, 0)) return false;
    }
    return true;
  }

  std::vector<Obstacle> obstacles_;
  std::vector<Rival> rivals_;
  std::vector<Box> labels_;
  std::vector<std::array<Point, 2>> segments_;
};

Point Place(const ResolvedConnector& connector, const Ruler& ruler,
            const std::vector<Point>& placed, Surroundings& surroundings) {
  thread_local Neighbourhood near;
  const Label& label = connector.given.labels[placed.size()];
  const auto look_along = [&](Interval part) {
    const Box along = ruler.BoundsOf(part);
    const Box region =
        BoxOf(label, {along[0].lo, along[1].lo}).Hull(BoxOf(label, {along[0].hi, along[1].hi}));
    near.Look(region.Grown(kBreathingRoom), surroundings);
    near.AddLabels(connector, placed);
  };
  const double wanted = label.position * ruler.length();
  look_along({wanted, wanted});
  Point best = ruler.At(wanted);
  Clutter least = near.ClutterAt(BoxOf(label, best));
  if (least == Clutter{}) return best;

  // Fine steps near the position, and longer ones towards the far end of the route.
  const double farthest = std::max(wanted, ruler.length() - wanted);
  const double growth =
      std::max(farthest - kPlacesEachWay, 0.0) / (kPlacesEachWay * kPlacesEachWay);
  look_along({0, ruler.length()});
  for (int i = 1; i <= kPlacesEachWay && least != Clutter{}; ++i) {
    const double offset = i + growth * i * i;
    if (offset > farthest || !surroundings.Spend(1 + static_cast<int64_t>(near.size() / 64))) break;
    for (const double distance : {wanted - offset, wanted + offset}) {
      if (distance < 0 || distance > ruler.length()) continue;
      const Point centre = ruler.At(distance);
      const Clutter clutter = near.ClutterAt(BoxOf(label, centre));
      if (clutter >= least) continue;
      least = clutter;
      best = centre;
    }
  }
  return best;
}

}  // namespace

std::vector<Point> PlaceLabels(const ResolvedConnector& connector, const Path& path,
                               Surroundings& surroundings) {
  const Ruler ruler(path);
  std::vector<Point> centres;
  while (centres.size() < connector.given.labels.size()) {
    centres.push_back(Place(connector, ruler, centres, surroundings));
  }
  return centres;
}

}  // namespace elbow
