#include "router/finish/outcome.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"
#include "absl/strings/str_cat.h"
#include "router/geometry/pieces.h"

namespace elbow {
namespace {

// A route enters a shape when it is deeper than this: less is hidden by the outline's stroke.
constexpr double kEntryDepth = 0.5;
// A route with shapes this close on both sides, for more than kSeamLength, is in their seam.
constexpr double kSeamReach = 0.25;
constexpr double kSeamLength = 2;
// A title bar or a row is as wide as its shape, to within this.
constexpr double kRowInset = 2;

bool IsSeam(Point a, Point b, const ResolvedShape& left, const ResolvedShape& right) {
  const Point aside = RightOf(Unit(b - a)) * kSeamReach;
  const Interval on_left = left.figure.Clip(a - aside, b - aside, 0);
  const Interval on_both = on_left.Common(right.figure.Clip(a + aside, b + aside, 0));
  if (on_both.empty() || on_both.length() * Distance(a, b) <= kSeamLength) return false;
  return &left != &right || (on_left.lo > 0 && on_left.hi < 1);
}

bool InsideMargin(Point a, Point b, const ResolvedShape& shape, double margin) {
  if (margin <= 0 || !shape.figure.box().Grown(margin).Meets(Box::Between(a, b))) return false;
  return !shape.figure.Clip(a, b, 0).empty() || shape.figure.DistanceTo(a, b) < margin;
}

// Whether a box reaches into a shape's box by more than an end on its side does.
bool Penetrates(const Box& box, const ResolvedShape& shape) {
  return shape.figure.box().Grown(-kInLine).Meets(box);
}

// Whether `part` lies in `whole` and runs from one side of it to the other.
bool IsRowOf(const ResolvedShape& part, const ResolvedShape* whole) {
  // Any other outline leaves room in its box for shapes that are no part of it.
  if (whole == nullptr || !whole->solid || !whole->figure.upright()) return false;
  const Box& inner = part.figure.box();
  const Box& outer = whole->figure.box();
  const Box reach = inner.Grown(kRowInset);
  return outer.Grown(kEntryDepth).Holds(inner) &&
         (reach[0].Holds(outer[0]) || reach[1].Holds(outer[1]));
}

class Inspection {
 public:
  Inspection(const ResolvedConnector& connector, const Path& path, Surroundings& surroundings)
      : connector_(connector), path_(path), surroundings_(surroundings) {
    for (const Role role : kRoles) {
      const ResolvedShape* shape = connector.ends[role].shape;
      int& lead = leads_[role];
      while (shape != nullptr && lead < SegmentCount(path) &&
             shape->figure.Holds(FromEnd(path, role, lead), kEntryDepth)) {
        ++lead;
      }
    }
  }

  // Calls visit(segment, obstacles) until it returns false. A long segment may come more than once.
  template <typename Visitor>
  void ForEachSegment(Visitor visit) const {
    thread_local std::vector<Obstacle> obstacles;
    ForEachPiece(path_, [&](const Box& box, int first, int last) {
      surroundings_.FindObstacles(box, obstacles);
      std::erase_if(obstacles, [](const Obstacle& obstacle) { return obstacle.container(); });
      for (int i = first; i < last; ++i) {
        if (!visit(i, obstacles)) return false;
      }
      return true;
    });
  }

  // The part of a segment that is in a shape.
  Interval Inside(int i, const ResolvedShape& shape) const {
    if (!Penetrates(SegmentBox(path_, i), shape)) return {};
    return shape.figure.Clip(path_[i], path_[i + 1], kEntryDepth);
  }

  // Whether a segment belongs to the stretch by which an end leads out of its own shape.
  bool LeadsOut(int i, const ResolvedShape& shape) const {
    return (connector_.ends[kSource].shape == &shape && i < leads_[kSource]) ||
           (connector_.ends[kTarget].shape == &shape && i >= SegmentCount(path_) - leads_[kTarget]);
  }

  bool TooNear(int i, const Obstacle& obstacle) const {
    const ResolvedShape& shape = *obstacle.shape;
    // A flattened curve strays from the true one.
    const double slack = connector_.style == Style::kCurved ? 0.25 : 2 * kInLine;
    const double margin = shape.given.margin.value_or(surroundings_.options().margin) - slack;
    const auto is_own_row = [&](Role role) {
      const ResolvedShape* own = connector_.ends[role].shape;
      return IsRowOf(shape, own) && !Contains(*own, connector_.ends[Opposite(role)]);
    };
    return !obstacle.own && InsideMargin(path_[i], path_[i + 1], shape, margin) &&
           !std::ranges::any_of(kRoles, is_own_row);
  }

  void Check(int i, const std::vector<Obstacle>& obstacles, Route& route) const {
    const Box box = SegmentBox(path_, i);
    Shapes touched;
    bool penetrates = false;
    for (const Obstacle& obstacle : obstacles) {
      const ResolvedShape& shape = *obstacle.shape;
      if (!shape.padded().Meets(box)) continue;
      if (shape.figure.box().Grown(kSeamReach).Meets(box)) {
        if (!Inside(i, shape).empty()) {
          if (LeadsOut(i, shape)) continue;
          return Block(shape, shape, route);
        }
        touched.push_back(&shape);
        penetrates = penetrates || Penetrates(box, shape);
      }
      if (route.outcome == Outcome::kClear && TooNear(i, obstacle)) route.outcome = Outcome::kTight;
    }
    if (touched.size() >= 2 || penetrates) CheckSeams(i, touched, route);
  }

 private:
  using Shapes = absl::InlinedVector<const ResolvedShape*, 4>;

  static void Block(const ResolvedShape& left, const ResolvedShape& right, Route& route) {
    route.outcome = Outcome::kBlocked;
    route.problem = &left == &right
                        ? absl::StrCat("the route crosses shape \"", left.given.id, "\"")
                        : absl::StrCat("the route runs between shapes \"", left.given.id,
                                       "\" and \"", right.given.id, "\", which touch");
  }

  void CheckSeams(int i, const Shapes& touched, Route& route) const {
    for (const ResolvedShape* left : touched) {
      if (!surroundings_.Spend(std::ssize(touched))) return;
      for (const ResolvedShape* right : touched) {
        if (IsSeam(path_[i], path_[i + 1], *left, *right)) return Block(*left, *right, route);
      }
    }
  }

  const ResolvedConnector& connector_;
  const Path& path_;
  Surroundings& surroundings_;
  // How many segments at each end start inside that end's shape.
  std::array<int, 2> leads_{};
};

}  // namespace

void SetOutcome(const ResolvedConnector& connector, const Path& path, Surroundings& surroundings,
                Route& route) {
  route.outcome = Outcome::kClear;
  const Inspection inspection(connector, path, surroundings);
  inspection.ForEachSegment([&](int i, const std::vector<Obstacle>& obstacles) {
    inspection.Check(i, obstacles, route);
    return route.outcome != Outcome::kBlocked;
  });
}

std::vector<Trespass> TrespassesOf(const ResolvedConnector& connector, const Path& path,
                                   Surroundings& surroundings) {
  std::vector<Trespass> trespasses;
  absl::flat_hash_set<std::pair<int, const ResolvedShape*>> listed;
  const Inspection inspection(connector, path, surroundings);
  inspection.ForEachSegment([&](int i, const std::vector<Obstacle>& obstacles) {
    for (const Obstacle& obstacle : obstacles) {
      const Interval inside = inspection.Inside(i, *obstacle.shape);
      if (inside.empty() || inspection.LeadsOut(i, *obstacle.shape)) continue;
      if (!listed.emplace(i, obstacle.shape).second) continue;
      trespasses.push_back({i, obstacle.shape, inside.length() * Distance(path[i], path[i + 1])});
    }
    return surroundings.Spend(std::ssize(obstacles));
  });
  return trespasses;
}

}  // namespace elbow
