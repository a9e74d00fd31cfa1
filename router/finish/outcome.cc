#include "router/finish/outcome.h"

#include <algorithm>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/strings/str_cat.h"

namespace elbow {
namespace {

// A route enters a shape when it is deeper than this: less is hidden by the outline's stroke.
constexpr double kEntryDepth = 0.5;
// A route with shapes this close on both sides, for more than kSeamLength, is in their seam.
constexpr double kSeamReach = 0.25;
constexpr double kSeamLength = 2;
// Segments are looked up together until their box has this area.
constexpr double kLargestLookUp = 400 * 400;

// Whether segment i belongs to the stretch by which an end leads out of its own shape.
bool LeadsOut(const ResolvedConnector& connector, const Path& path, int i,
              const ResolvedShape& shape) {
  const auto inside = [&](Point p) { return shape.figure.Holds(p, kEntryDepth); };
  return (connector.ends[0].shape == &shape &&
          std::all_of(path.begin(), path.begin() + i + 1, inside)) ||
         (connector.ends[1].shape == &shape &&
          std::all_of(path.begin() + i + 1, path.end(), inside));
}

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

void CheckSegment(const ResolvedConnector& connector, const Path& path, int i,
                  const std::vector<Obstacle>& obstacles, const Options& options, Route& route) {
  const Point a = path[i];
  const Point b = path[i + 1];
  const Box box = Box::Between(a, b);
  // A flattened curve strays from the true one.
  const double slack = connector.style == Style::kCurved ? 0.25 : 2 * kInLine;
  absl::InlinedVector<const ResolvedShape*, 4> touched;
  bool penetrates = false;
  for (const Obstacle& obstacle : obstacles) {
    const ResolvedShape& shape = *obstacle.shape;
    if (obstacle.container() || !shape.padded().Meets(box)) continue;
    if (shape.figure.box().Grown(kSeamReach).Meets(box)) {
      if (Penetrates(box, shape) && !shape.figure.Clip(a, b, kEntryDepth).empty()) {
        if (LeadsOut(connector, path, i, shape)) continue;
        route.outcome = Outcome::kBlocked;
        route.problem = absl::StrCat("the route crosses shape \"", shape.given.id, "\"");
        return;
      }
      touched.push_back(&shape);
      penetrates = penetrates || Penetrates(box, shape);
    }
    if (!obstacle.own && route.outcome == Outcome::kClear &&
        InsideMargin(a, b, shape, shape.given.margin.value_or(options.margin) - slack)) {
      route.outcome = Outcome::kTight;
    }
  }
  if (touched.size() < 2 && !penetrates) return;
  touched.resize(std::min<size_t>(touched.size(), 64));
  for (const ResolvedShape* left : touched) {
    for (const ResolvedShape* right : touched) {
      if (!IsSeam(a, b, *left, *right)) continue;
      route.outcome = Outcome::kBlocked;
      route.problem = left == right
                          ? absl::StrCat("the route crosses shape \"", left->given.id, "\"")
                          : absl::StrCat("the route runs between shapes \"", left->given.id,
                                         "\" and \"", right->given.id, "\", which touch");
      return;
    }
  }
}

}  // namespace

void SetOutcome(const ResolvedConnector& connector, const Path& path, Surroundings& surroundings,
                Route& route) {
  thread_local std::vector<Obstacle> obstacles;
  route.outcome = Outcome::kClear;
  for (int first = 0, last = 0; first < SegmentCount(path); first = last) {
    Box box = SegmentBox(path, last++);
    for (; last < SegmentCount(path); ++last) {
      const Box larger = box.Hull(SegmentBox(path, last));
      if (larger.area() > kLargestLookUp) break;
      box = larger;
    }
    surroundings.FindObstacles(box, obstacles);
    for (int i = first; i < last; ++i) {
      CheckSegment(connector, path, i, obstacles, surroundings.options(), route);
      if (route.outcome == Outcome::kBlocked) return;
    }
  }
}

}  // namespace elbow
