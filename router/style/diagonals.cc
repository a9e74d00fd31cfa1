#include "router/style/diagonals.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "router/style/siblings.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

using std::numbers::sqrt2;

// One diagonal stands for at most this many corners.
constexpr int kMostCornersCut = 5;
// A smaller cut reads as a flaw.
constexpr double kSmallestCut = 4;

// A segment of the skeleton. The diagonal before it may eat into it as far as `hold_from`, and the
// one after it back to `hold_to`, so that each can be chosen by itself.
struct Rail {
  Point way;
  Point hold_from;
  Point hold_to;
  bool pinned;
};

// From one rail's hold, by a diagonal, to a later one's.
struct Cut {
  std::array<Point, 4> points;
  double cost = kInfinity;
};

// The diagonals between two rails. Each is named by how far past the first hold it starts.
struct Choices {
  Point from;
  Point to;
  Point way;
  Point next_way;
  Interval starts;
  double best_start = 0;
  // The sideways move of a step.
  Point aside;
  // How far the corner is, where the rails are at right angles.
  double corner = 0;

  bool step() const { return way == next_way; }

  std::array<Point, 4> At(double start) const {
    const Point a = from + way * start;
    Point b = step() ? a + aside + way * Norm(aside) : a + (way + next_way) * (corner - start);
    const Axis across = next_way.x == 0 ? 0 : 1;
    elbow::At(b, across) = elbow::At(to, across);
    return {from, a, b, to};
  }
};

class Cutter {
 public:
  Cutter(const Leg& leg, std::array<double, 2> kept, Pricer& pricer)
      : leg_(leg), pricer_(pricer), options_(pricer.options()) {
    const Path& path = leg.skeleton;
    const int last = SegmentCount(path) - 1;
    for (int i = 0; i <= last; ++i) {
      const Point way = StepOf(NearestDirection(path[i + 1] - path[i]));
      const double length = Distance(path[i], path[i + 1]);
      const bool pinned = IsPinned(pricer.connector(), path, i);
      const double third = std::clamp(length / 3, kShortestSegment, 40.0);
      double held = i == 0 ? kept[0] : i == last ? kept[1] : third;
      held = std::min(pinned ? std::max(held, third) : held, length);
      const double before = i == 0 ? 0 : i == last ? length - held : (length - held) / 2;
      rails_.push_back({way, path[i] + way * before, path[i] + way * (before + held), pinned});
    }
  }

  Path Run() {
    const int count = static_cast<int>(rails_.size());
    // The cheapest way to each rail, and the rail that it comes from.
    struct Arrival {
      Cut cut;
      int before = 0;
    };
    absl::InlinedVector<Arrival, 6> arrivals(count);
    arrivals[0].cut.cost = 0;
    for (int to = 1; to < count; ++to) {
      for (int from = to - 1; from >= std::max(to - kMostCornersCut, 0); --from) {
        const double base = arrivals[from].cut.cost + HeldCost(from);
        Cut cut = Cheapest(from, to, arrivals[to].cut.cost - base + 2 * kInLine);
        cut.cost += base;
        // Of equals, the one with fewer bends.
        if (from == to - 1 || cut.cost < kInfinity) arrivals[to] = {cut, from};
        if (rails_[from].pinned) break;
      }
    }
    Path path = {leg_.skeleton.back()};
    for (int rail = count - 1; rail > 0; rail = arrivals[rail].before) {
      path.push_back(arrivals[rail].cut.points[2]);
      path.push_back(arrivals[rail].cut.points[1]);
    }
    path.push_back(leg_.skeleton.front());
    std::ranges::reverse(path);
    Simplify(path);
    return path;
  }

 private:
  double HeldCost(int rail) {
    if (rail == 0) return 0;
    const std::array<Point, 2> held = {rails_[rail].hold_from, rails_[rail].hold_to};
    return Distance(held[0], held[1]) + pricer_.Toll({.points = held, .smooth = true});
  }

  // Sets the cut's cost, unless that is sure to reach `bound`.
  void Price(int from, int to, double bound, Cut& cut) {
    const bool first = from == 0;
    const bool last = to + 1 == static_cast<int>(rails_.size());
    // A cut corner is still one bend.
    const double bends = rails_[from].way == rails_[to].way ? 2 : 1;
    const double least =
        WeightedLength(cut.points, options_.costs.diagonal) + bends * options_.costs.bend;
    if (least >= bound) return;
    Path priced(cut.points.begin(), cut.points.end());
    if (first) priced.front() = leg_.skeleton.front();
    if (last) priced.back() = leg_.skeleton.back();
    // A rail is either eaten whole or left long enough to see.
    for (const Role role : kRoles) {
      const double left = Distance(FromEnd(priced, role, 0), FromEnd(priced, role, 1));
      const bool square = cut.points[1] == cut.points[2];
      if ((role == kSource ? first : last) && !square && left > 1e-6 && left < kShortestSegment)
        return;
    }
    Simplify(priced);
    const double cost =
        least + pricer_.Toll({priced, {first && leg_.at_tip[0], last && leg_.at_tip[1]}});
    if (cost < bound) cut.cost = cost;
  }

  Choices ChoicesBetween(int from, int to) const {
    Choices choices = {rails_[from].hold_to, rails_[to].hold_from, rails_[from].way,
                       rails_[to].way};
    const Point run = choices.to - choices.from;
    const double ahead = Dot(run, choices.way);
    if (choices.step()) {
      choices.aside = run - choices.way * ahead;
      const double rise = Norm(choices.aside);
      if (rise < kInLine) return choices;
      choices.starts = {0, ahead - rise};
      const Path& path = leg_.skeleton;
      const double middle = Dot((path[from + 1] + path[to]) * 0.5 - choices.from, choices.way);
      choices.best_start = StepMiddle(choices, middle) - rise / 2;
    } else if (Dot(choices.way, choices.next_way) == 0) {
      choices.corner = ahead;
      choices.starts = {std::max(ahead - Dot(run, choices.next_way), 0.0), ahead - kSmallestCut};
      choices.best_start = choices.starts.lo;
    }
    return choices;
  }

  // Where the middle of a step's diagonal belongs. Siblings that are one step from port to port are
  // offsets of one centred line, so that they are as far apart on the slope as on the level.
  double StepMiddle(const Choices& choices, double skeleton_middle) const {
    if (rails_.size() != 3 || !leg_.at_tip[0] || !leg_.at_tip[1]) return skeleton_middle;
    const Point own = (leg_.skeleton.front() + leg_.skeleton.back()) * 0.5;
    Point sum = own;
    int count = 1;
    for (const Rival& rival : pricer_.siblings()) {
      const Path& path = *rival.path;
      if (path.size() != 4) continue;
      if (std::abs(Cross(path[1] - path[0], choices.way)) > kInLine) continue;
      sum = sum + (path.front() + path.back()) * 0.5;
      ++count;
    }
    if (count == 1) return skeleton_middle;
    const double offset = Dot(own - sum * (1.0 / count), Unit(choices.aside));
    return Dot(own - choices.from, choices.way) - offset * (sqrt2 - 1);
  }

  // The nearest start that puts the bends on the grid, or `start` if there is none.
  double Snapped(const Choices& choices, double start) const {
    const double grid = options_.grid;
    if (grid == 0) return start;
    // Where only one rail is on the grid, only its bend can be.
    const bool second = OnGrid(At(choices.to, choices.next_way.x == 0 ? 0 : 1), grid);
    const auto along = [&](double s) {
      return Dot(choices.At(s)[second ? 2 : 1], second ? choices.next_way : choices.way);
    };
    const double miss = std::round(along(start) / grid) * grid - along(start);
    const double nearest = start + (along(start + 1) > along(start) ? miss : -miss);
    for (const double snapped : {nearest, nearest + grid, nearest - grid}) {
      if (choices.starts.Grown(1e-9).Holds(snapped)) return snapped;
    }
    // A corner can stay square, and on the grid.
    return choices.step() ? start : kInfinity;
  }

  // Where routes from the same port leave the first rail by a diagonal.
  absl::InlinedVector<double, 4> FellowsStarts(const Choices& choices) const {
    absl::InlinedVector<double, 4> starts;
    for (const RivalPricer::RivalPath& rival_path : pricer_.rival_pricer().rival_paths()) {
      const Path& course = rival_path.course;
      for (int i = 0; i < SegmentCount(course); ++i) {
        const Point run = course[i + 1] - course[i];
        if (InLine(run.x, 0) || InLine(run.y, 0)) continue;
        // Where the diagonal's line meets the rail's.
        const double start = Cross(course[i] - choices.from, run) / Cross(choices.way, run);
        const auto same = [start](double other) { return InLine(start, other); };
        if (choices.starts.Grown(kInLine).Holds(start) && std::ranges::none_of(starts, same)) {
          starts.push_back(choices.starts.Clamp(start));
        }
      }
    }
    return starts;
  }

  void Try(const Choices& choices, int from, int to, double start, double bound, Cut& best) {
    if (!choices.starts.Holds(start)) return;
    start = Snapped(choices, start);
    if (start == kInfinity) return;
    Cut cut = {choices.At(start)};
    Price(from, to, std::min(best.cost - kInLine, bound), cut);
    if (cut.cost < kInfinity) best = cut;
  }

  // The cheapest cut between two rails, if it costs less than `bound`.
  Cut Cheapest(int from, int to, double bound) {
    Cut best;
    if (to == from + 1) {
      const Point corner = leg_.skeleton[to];
      best.points = {rails_[from].hold_to, corner, corner, rails_[to].hold_from};
      Price(from, to, kInfinity, best);
    }
    const Choices choices = ChoicesBetween(from, to);
    if (choices.starts.empty() || pricer_.exhausted()) return best;
    const double first = choices.starts.Clamp(choices.best_start);
    const double pitch = std::max(options_.spacing, 2.0) * sqrt2;
    const double stride = std::max(choices.starts.length() / 8, pitch);
    Cut cut;
    bound = std::min(bound, best.cost - kInLine);
    Try(choices, from, to, first, bound, cut);
    for (const double start : FellowsStarts(choices)) Try(choices, from, to, start, bound, cut);
    for (const double offset : {pitch * (1 - 1 / sqrt2), pitch, 2 * pitch, 3 * pitch}) {
      if (offset >= 2 * stride) break;
      for (const double sign : {1, -1}) Try(choices, from, to, first + sign * offset, bound, cut);
    }
    for (int i = 2; i <= 8; ++i) {
      for (const double sign : {1, -1})
        Try(choices, from, to, first + sign * i * stride, bound, cut);
    }
    if (cut.cost == kInfinity) return best;
    if (!choices.step()) LeaveRoom(choices, from, to, pitch, cut);
    return cut;
  }

  // Backs a cut off by a lane for each route that has yet to cut the same corner inside it.
  void LeaveRoom(const Choices& choices, int from, int to, double pitch, Cut& cut) {
    const int displaced = pricer_.rival_pricer().CountDisplaced({{&cut.points[1], 2}});
    if (displaced == 0) return;
    const double retreat = displaced * pitch;
    Cut smaller;
    Try(choices, from, to, Distance(cut.points[0], cut.points[1]) + retreat, cut.cost + retreat,
        smaller);
    if (smaller.cost < kInfinity) cut = smaller;
  }

  const Leg& leg_;
  Pricer& pricer_;
  const Options& options_;
  absl::InlinedVector<Rail, 6> rails_;
};

}  // namespace

double WeightedLength(std::span<const Point> points, double diagonal) {
  double length = 0;
  for (size_t i = 0; i + 1 < points.size(); ++i) {
    const Point run = points[i + 1] - points[i];
    length += Norm(run) * (InLine(run.x, 0) || InLine(run.y, 0) ? 1 : diagonal);
  }
  return length;
}

bool IsPinned(const ResolvedConnector& connector, const Path& path, int i) {
  return std::ranges::any_of(connector.given.vias, [&](const Via& via) {
    return !(via.x && via.y) && Visits(via, path[i], path[i + 1]);
  });
}

bool OnGrid(double coordinate, double grid) {
  return grid == 0 || std::abs(std::remainder(coordinate, grid)) < 1e-6;
}

Path CutCorners(const Leg& leg, std::array<double, 2> kept, Pricer& pricer) {
  if (leg.skeleton.size() == 2) return leg.skeleton;
  return Cutter(leg, kept, pricer).Run();
}

}  // namespace elbow
