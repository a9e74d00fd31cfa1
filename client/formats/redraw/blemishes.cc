#include "client/formats/redraw/blemishes.h"

#include <algorithm>
#include <cmath>

#include "client/formats/lines.h"

namespace elbow::formats {
namespace {

// In shares of a head's size: the straight run that it needs, and its distance from another end.
constexpr double kRunForHead = 0.9;
constexpr double kRoomForHead = 0.6;
// Ends this near were meant to meet.
constexpr double kOnePort = 2;

bool IsOctilinear(const Polyline& line) {
  return std::ranges::adjacent_find(line, [](Vec a, Vec b) {
           const Vec step = {std::abs(b.x - a.x), std::abs(b.y - a.y)};
           return std::min({step.x, step.y, std::abs(step.x - step.y)}) > 1;
         }) == line.end();
}

}  // namespace

int Bends(const Course& course) { return static_cast<int>(Simplified(course.points).size()) - 2; }

bool HasStyle(const StudiedArrow& arrow, v1::Style style) {
  if (style == v1::STYLE_ORTHOGONAL) {
    return IsOrthogonal(arrow.smoothed ? arrow.course.points : arrow.course.line);
  }
  if (style == v1::STYLE_OCTILINEAR) return IsOctilinear(arrow.course.line);
  // A straight route bends at its vias.
  const bool bent =
      style == v1::STYLE_STRAIGHT && Bends(arrow.course) <= std::ssize(arrow.companions);
  return Bends(arrow.course) == 0 || style == arrow.kind ||
         (bent && arrow.kind != v1::STYLE_CURVED);
}

double LengthOnWalls(const Study& study, const Polyline& line) {
  constexpr double kWall = 2;
  double length = 0;
  for (const size_t i : study.index.Near(BoundsOf(line).Grown(kWall))) {
    const Obstacle& shape = study.obstacles[i];
    if (shape.hull.size() < 3 || shape.crossable || (!shape.backdrop && shape.solid())) continue;
    const double on =
        LengthInside(shape.hull, line, -kWall) - LengthInside(shape.hull, line, kWall);
    // Less is a crossing or two.
    if (on > kTouch) length += on;
  }
  return length;
}

bool CrampsAHead(const StudiedArrow& arrow, const Course& course) {
  const auto run = [](const Course& of, int e) {
    const Polyline corners = Simplified(of.points);
    return corners.size() < 2
               ? 0
               : Length(EndOf(corners, e) - corners[e == 0 ? 1 : corners.size() - 2]);
  };
  const auto cramped = [&](int e) {
    return run(course, e) <
           kRunForHead * std::min(arrow.ends[e].place.head_size(), run(arrow.course, e));
  };
  return cramped(0) || cramped(1);
}

bool CrowdsAHead(const Study& study, const Lines& lines, size_t arrow, const Course& course) {
  const StudiedArrow& own = study.arrows[arrow];
  for (int e = 0; e < 2; ++e) {
    const Vec tip = EndOf(course.line, e);
    for (const size_t i : lines.Near(Bounds{tip, tip}.Grown(2 * kTouch))) {
      const StudiedArrow& other = study.arrows[i];
      for (int f = 0; f < 2 && i != arrow && other.known(); ++f) {
        const double head =
            std::max(own.ends[e].place.head_size(), other.ends[f].place.head_size());
        const double had = Length(EndOf(own.course.line, e) - EndOf(other.course.line, f));
        if (had > kOnePort &&
            Length(tip - EndOf(lines[i].line, f)) < kRoomForHead * std::min(head, had))
          return true;
      }
    }
  }
  return false;
}

Bounds HeadBox(const Polyline& line, int end, double size) {
  return BoxAround(EndOf(line, end) + Lead(line, end) * (size / 2), {size, size});
}

int HeadsStruck(const Study& study, const Lines& lines, size_t arrow, const Polyline& line) {
  int count = 0;
  for (const size_t i : lines.Near(BoundsOf(line).Grown(kTouch))) {
    for (int e = 0; e < 2 && i != arrow && !lines[i].line.empty(); ++e) {
      const double size = study.arrows[i].ends[e].place.head_size();
      if (size > 0 && LengthInside(HullOf(HeadBox(lines[i].line, e, size)), line, 0) > 0) ++count;
    }
  }
  return count;
}

bool StealsACaption(const Study& study, const Lines& lines, size_t arrow, const Polyline& line) {
  constexpr double kAround = 100;
  constexpr double kAsNear = 3;
  const StudiedArrow& own = study.arrows[arrow];
  for (const size_t i : lines.Near(BoundsOf(line).Grown(kAround))) {
    const StudiedArrow& other = study.arrows[i];
    for (const Companion& caption : other.companions) {
      const auto nearer = [&](const Polyline& a, const Polyline& b) {
        return Locate(a, caption.bounds).distance < Locate(b, caption.bounds).distance + kAsNear;
      };
      if (i != arrow && caption.bounds.size().x > 0 && nearer(line, lines[i].line) &&
          !nearer(own.course.line, other.course.line)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace elbow::formats
