#include "client/formats/redraw/faults.h"

#include <algorithm>
#include <cmath>

#include "client/formats/lines.h"

namespace elbow::formats {
namespace {

// A line no deeper than this in a shape or in text only grazes it.
constexpr double kGraze = 2;
// Lines this near are one to the eye.
constexpr double kLineWidth = 2;
// An arrow that shows for less than this is hidden.
constexpr double kLeastShown = 8;

std::string NameOf(const Obstacle& obstacle) {
  return obstacle.text.empty() ? obstacle.shape.id() : obstacle.text;
}

// The line from where it first leaves a hull that holds one of its ends.
Polyline OnceOutside(const Polyline& hull, Polyline line, int end) {
  if (end == 1) std::ranges::reverse(line);
  line.erase(line.begin(),
             std::ranges::find_if(line, [&](Vec p) { return Depth(hull, p) <= kGraze; }));
  if (end == 1) std::ranges::reverse(line);
  return line;
}

bool Crosses(const Study& study, const Arrow& arrow, Polyline line, const Obstacle& obstacle) {
  if (!obstacle.solid() || obstacle.crossable || obstacle.backdrop) return false;
  if (LengthInside(obstacle.hull, line, kGraze) == 0) return false;
  const Vec tips[] = {line.front(), line.back()};
  for (int e = 0; e < 2; ++e) {
    const v1::Endpoint& end = arrow.ends[e].place;
    const Obstacle* own = study.ShapeAt(end);
    const bool enclosed = study.Encloses(obstacle, end);
    // A row is met at the side of its table, so its arrows have no need to enter that.
    const bool row = enclosed && own != nullptr && Depth(obstacle.hull, tips[e]) <= kGraze &&
                     std::abs(own->bounds.size().x - obstacle.bounds.size().x) < 1;
    if (enclosed && !row) return false;
    if (own == &obstacle) line = OnceOutside(obstacle.hull, line, e);
    // An icon's name is right under it, where people let its arrows pass.
    if (end.has_shape() && obstacle.owner == end.shape() &&
        Depth(obstacle.hull, tips[e]) > -kTouch) {
      return false;
    }
  }
  return LengthInside(obstacle.hull, line, kGraze) > 0;
}

bool Covers(const Polyline& over, const Polyline& under) {
  for (const Vec point : {under.front(), under.back()}) {
    if (Locate(over, point).distance > 2 * kLineWidth) return false;
  }
  return LengthApart(under, over, kLineWidth) < std::min(kLeastShown, Length(under) / 4);
}

}  // namespace

Faults FaultsOf(const Study& study, const Lines& lines, size_t arrow, const Polyline& line) {
  const StudiedArrow& own = study.arrows[arrow];
  Faults faults;
  for (int e = 0; e < 2; ++e) {
    if (IsDetached(study, own.ends[e], EndOf(line, e))) {
      faults.push_back({Fault::kDetached, NameOf(*study.ShapeAt(own.ends[e].place))});
    }
  }
  const Bounds bounds = BoundsOf(line);
  for (const size_t i : study.index.Near(bounds)) {
    const Obstacle& obstacle = study.obstacles[i];
    if (!Crosses(study, own, line, obstacle)) continue;
    const bool shape = obstacle.kind == Figure::kShape;
    faults.push_back({shape ? Fault::kThroughShape : Fault::kThroughText, NameOf(obstacle)});
  }
  for (const size_t i : lines.Near(bounds.Grown(kLineWidth))) {
    if (i != arrow && study.arrows[i].left != Reason::kDecoration && Covers(lines[i].line, line)) {
      faults.push_back({Fault::kHidden, study.arrows[i].id});
      break;
    }
  }
  std::ranges::stable_sort(faults, {}, &Fault::kind);
  return faults;
}

int Weight(const Faults& faults) {
  constexpr int kWeights[] = {64, 8, 4, 2, 1};
  int weight = 0;
  for (const Fault& fault : faults) weight += kWeights[fault.kind];
  return weight;
}

bool IsDetached(const Study& study, const ArrowEnd& end, Vec point) {
  const Obstacle* shape = study.ShapeAt(end.place);
  if (shape == nullptr || end.reach == Bounds::kFar) return false;
  if (end.place.has_anchor() && Length(point - study.PositionOf(end.place)) <= kTouch) return false;
  const double depth = Depth(shape->hull, point);
  return depth < -end.reach || (depth > 2 * kTouch && !end.inside);
}

const Companion* Abandoned(const StudiedArrow& arrow, const Polyline& line) {
  for (const Companion& companion : arrow.companions) {
    if (Locate(line, companion.bounds).distance > companion.reach) return &companion;
  }
  return nullptr;
}

}  // namespace elbow::formats
