// The other routes near one connector, and what a line pays for crossing or crowding them.

#ifndef ROUTER_STYLE_RIVAL_PRICER_H_
#define ROUTER_STYLE_RIVAL_PRICER_H_

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "router/geometry/crossing.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// A part of a route that is being priced: two points or more.
struct Stretch {
  Box bounds() const {
    Box box;
    for (const Point& p : points) box = box.Hull(Box::Around(p));
    return box;
  }

  // False if it is one segment whose line misses the box.
  bool MayMeet(const Box& box) const {
    return points.size() > 2 || LineMeets(points[0], points[1], box);
  }

  std::span<const Point> points;
  // Whether it starts at the route's source, and whether it ends at its target.
  std::array<bool, 2> at_tip = {};
  // Its points are samples of a curve, not bends.
  bool smooth = false;
  // It stands for any line with its course, so it pays only for the routes that lie across that.
  bool sketch = false;
};

// What a stretch paid for.
struct Encounters {
  absl::InlinedVector<int, 8> hazards;
  absl::InlinedVector<int, 8> rival_paths;
};

class RivalPricer {
 public:
  struct RivalPath {
    Rival rival;
    // Outside this box it costs nothing.
    Box reach;
    // Its runs are runs_[first] to runs_[last - 1].
    size_t first;
    size_t last;
    // False while it is a skeleton that has yet to be drawn in its style. It can then still shrink
    // from a line that it crosses twice.
    bool settled;
    // The SharedEnd, which makes it a fellow. A fellow has no runs, but a course to keep off.
    std::optional<Role> fork;
    Path course;
    // What a sibling needs for its labels and heads, if that is more than the spacing. Else zero.
    double lane_gap = 0;
    // The most room that two heads need, where it has an end on the same shape.
    double head_gap = 0;
    // The last toll that took it in.
    int64_t toll = 0;
  };

  void Reset(const ResolvedConnector& connector, const Path& skeleton, const Box& window,
             const Options& options);
  // Returns its index among the rival paths. `obstacles` are some of the shapes near it.
  int Add(const Rival& rival, const std::vector<Obstacle>& obstacles);
  // Call it once the routes along the skeleton are in, and before any toll.
  void MeasureRoom();
  // A route further than this from a line costs it nothing.
  double reach() const { return reach_; }

  // What the stretch pays for the rival paths at `indices`, but for those that the toll with this
  // `number` has paid for already.
  double Toll(const Stretch& stretch, const Box& bounds, std::span<const int> indices,
              int64_t number, Encounters* met);

  // Whether another route ends too near a place for this end to lie there.
  bool PortIsTaken(const End& end, Point port) const;

  // How many unsettled routes the stretch crosses and crosses back.
  int CountDisplaced(const Stretch& stretch) const;

  const std::vector<RivalPath>& rival_paths() const { return rival_paths_; }

 private:
  struct Run {
    Point from;
    Point way;
    double length;
    Box reach;
  };

  struct Meeting {
    int crossings = 0;
    // In crossings: a bend or an end on another route misleads as much as one.
    double touches = 0;
    // In units of length shared.
    double crowding = 0;
  };

  void AddRun(Point a, Point b, RivalPath& rival_path);
  bool HeadsClash(const RivalPath& rival_path, const Stretch& stretch) const;
  double TollOf(const RivalPath& rival_path, const Stretch& stretch) const;
  Meeting Meet(const RivalPath& rival_path, const Stretch& stretch) const;

  const ResolvedConnector* connector_ = nullptr;
  const Path* skeleton_ = nullptr;
  const Options* options_ = nullptr;
  Box window_;
  Costs costs_;
  double spacing_ = 0;
  double reach_ = 0;
  // Routes closer than this crowd each other.
  double room_ = 0;
  // The share of its price that a crossing pays if the other route may yet undo it. All of it where
  // the skeleton is short of room, since its neighbours then have none to shrink into.
  double displacing_share_ = 0;
  std::vector<RivalPath> rival_paths_;
  std::vector<Run> runs_;
};

}  // namespace elbow

#endif  // ROUTER_STYLE_RIVAL_PRICER_H_
