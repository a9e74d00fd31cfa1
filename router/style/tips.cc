#include "router/style/tips.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace elbow {
namespace {

Axis AxisAtEnd(const Path& path, Role role) {
  return AxisOf(NearestDirection(FromEnd(path, role, 1) - FromEnd(path, role, 0)));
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

void SnapToPins(const ResolvedConnector& connector, Path& path) {
  const auto& [source, target] = connector.ends;
  if (path.size() == 2 && source.pin && target.pin) {
    JoinPins(*source.pin, *target.pin, path);
    return;
  }
  for (const Role role : kRoles) {
    const std::optional<Point>& pin = connector.ends[role].pin;
    if (!pin || *pin == FromEnd(path, role, 0)) continue;
    const Axis across = Other(AxisAtEnd(path, role));
    At(FromEnd(path, role, 1), across) = At(*pin, across);
    FromEnd(path, role, 0) = *pin;
  }
}

std::array<double, 2> GapLengths(const ResolvedConnector& connector, const Path& path) {
  std::array<double, 2> lengths = {};
  for (const Role role : kRoles) {
    const double gap = connector.ends[role].gap;
    if (gap == 0) continue;
    const double length = Distance(FromEnd(path, role, 0), FromEnd(path, role, 1));
    const double room = length - std::min(length / 2, kShortestSegment);
    const double wanted = path.size() == 2 ? connector.ends[0].gap + connector.ends[1].gap : gap;
    lengths[role] = gap * std::min(room / wanted, 1.0);
  }
  return lengths;
}

void TrimGaps(const ResolvedConnector& connector, Path& path) {
  const std::array<double, 2> lengths = GapLengths(connector, path);
  for (const Role role : kRoles) {
    if (lengths[role] == 0) continue;
    Point& tip = FromEnd(path, role, 0);
    tip = tip + Unit(FromEnd(path, role, 1) - tip) * lengths[role];
  }
}

}  // namespace elbow
