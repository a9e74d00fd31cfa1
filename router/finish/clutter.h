// What a label would cover at one place.

#ifndef ROUTER_FINISH_CLUTTER_H_
#define ROUTER_FINISH_CLUTTER_H_

#include <array>
#include <compare>
#include <cstddef>
#include <vector>

#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// A label beside its route is no further from it than this.
inline constexpr double kWidestLabelGap = 7.5;

inline Box BoxOf(const Label& label, Point centre) {
  const Point half = {label.width / 2, label.height / 2};
  return Box::Between(centre - half, centre + half);
}

// What is wrong with a place, worst first.
struct Clutter {
  // Whether something cannot be seen for the label, or the label is not where its side says.
  bool hides() const { return astray || on_shapes > 0 || on_labels > 0 || on_head || on_route; }

  // It should be beside its route, but touches it or is too far from it.
  bool astray = false;
  // In thirds of the label, rounded up.
  int on_shapes = 0;
  int on_labels = 0;
  bool on_head = false;
  bool on_route = false;
  // In sixteenths, so that a label that must overlap does so as little as it can.
  int covered = 0;
  // The wall of a container of its own ends, which it hides nothing of.
  bool on_wall = false;
  // Another route is about as near as its own, as beside a trunk or a fork.
  bool ambiguous = false;
  bool on_bend = false;
  // It is clear of something, but only just.
  bool cramped = false;

  auto operator<=>(const Clutter&) const = default;
};

// What lies in one region by a route.
class Neighbourhood {
 public:
  // `placed` holds the centres of the connector's own labels so far.
  void Look(const Box& region, const ResolvedConnector& connector, const Path& path,
            const std::vector<Point>& placed, Surroundings& surroundings);

  size_t size() const { return obstacles_.size() + labels_.size() + others_.size() + own_.size(); }

  // The label must lie within the region.
  Clutter ClutterAt(const Box& label, bool beside) const;

 private:
  using Run = std::array<Point, 2>;

  // An arrowhead, as a rectangle along the end of its route.
  struct Head {
    bool Meets(const Box& box) const;

    Point centre;
    Point way;
    double half_length;
    double half_width;
  };

  void AddHeads(const ResolvedConnector& connector, const Path& path, const Box& region);
  void AddLabels(const ResolvedConnector& connector, const std::vector<Point>& centres,
                 const Box& region);
  Clutter Overlaps(const Box& box) const;

  std::vector<Obstacle> obstacles_;
  std::vector<Rival> rivals_;
  std::vector<Box> labels_;
  std::vector<Head> heads_;
  // The segments of other routes and of its own, and the bends of its own.
  std::vector<Run> others_;
  std::vector<Run> own_;
  std::vector<Point> bends_;
};

}  // namespace elbow

#endif  // ROUTER_FINISH_CLUTTER_H_
