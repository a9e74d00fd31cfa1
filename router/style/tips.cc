#include "router/style/tips.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace elbow {
namespace {

Axis AxisAtEnd(const Path& path, int side) {
  return AxisOf(NearestDirection(FromEnd(path, side, 1) - FromEnd(path, side, 0)));
}

// Pins that are out of line by more than rounding force a step, however small.
void JoinPins(Point source, Point target, Path& path) {
  const Axis axis = AxisAtEnd(path, 0);
  const Axis across = Other(axis);
  if (std::abs(At(source, across) - At(target, across)) < 1.5 * kInLine) {
    path = {source, target};
    return;
  }
  const double middle = (At(source, axis) + At(target, axis)) / 2;
  path = {source, PointOn(axis, middle, At(source, across)),
          PointOn(axis, middle, At(target, across)), target};
}

}  // namespace

Point ExitPoint(const Figure& figure, Point origin, Point way) {
  const Box& box = figure.box();
  const double reach = Distance(origin, figure.centre()) + box[0].length() + box[1].length();
  const Point behind = origin - way * reach;
  const Point ahead = origin + way * reach;
  const Interval inside = figure.Clip(behind, ahead, 0);
  if (inside.empty()) return origin;
  Point exit = origin + way * (reach * (2 * inside.hi - 1));
  if (figure.upright()) {
    // Rounding would leave it a hair off the side.
    for (const Axis axis : {0, 1}) {
      const double side = box[axis].end(At(way, axis) > 0);
      if (std::abs(At(exit, axis) - side) < 1e-6) At(exit, axis) = side;
    }
  }
  return exit;
}

void SnapToPins(const Job& job, Path& path) {
  const auto& [source, target] = job.ends;
  if (path.size() == 2 && source.pin && target.pin) {
    JoinPins(*source.pin, *target.pin, path);
    return;
  }
  for (const int side : {0, 1}) {
    const std::optional<Point>& pin = job.ends[side].pin;
    if (!pin || *pin == FromEnd(path, side, 0)) continue;
    const Axis across = Other(AxisAtEnd(path, side));
    At(FromEnd(path, side, 1), across) = At(*pin, across);
    FromEnd(path, side, 0) = *pin;
  }
}

std::array<double, 2> GapLengths(const Job& job, const Path& path) {
  std::array<double, 2> lengths = {};
  for (const int side : {0, 1}) {
    const double gap = job.ends[side].gap;
    if (gap == 0) continue;
    const double length = Distance(FromEnd(path, side, 0), FromEnd(path, side, 1));
    const double room = length - std::min(length / 2, kShortestSegment);
    const double wanted = path.size() == 2 ? job.ends[0].gap + job.ends[1].gap : gap;
    lengths[side] = gap * std::min(room / wanted, 1.0);
  }
  return lengths;
}

void TrimGaps(const Job& job, Path& path) {
  const std::array<double, 2> lengths = GapLengths(job, path);
  for (const int side : {0, 1}) {
    if (lengths[side] == 0) continue;
    Point& tip = FromEnd(path, side, 0);
    tip = tip + Unit(FromEnd(path, side, 1) - tip) * lengths[side];
  }
}

}  // namespace elbow
