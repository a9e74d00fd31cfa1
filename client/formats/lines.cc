#include "client/formats/lines.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace elbow::formats {
namespace {

// Editors round, and hands shake, by about this much.
constexpr double kUnseen = 0.75;

// Whether the ends of one segment lie well to either side of another's line.
bool Straddles(Vec from, Vec to, Vec a, Vec b) {
  const Vec direction = Unit(b - a);
  const auto [low, high] = std::minmax({Cross(direction, from - a), Cross(direction, to - a)});
  return low < -kUnseen && high > kUnseen;
}

}  // namespace

Vec Unit(Vec v) {
  const double length = Length(v);
  return length > 0 ? Vec{v.x / length, v.y / length} : Vec();
}

v1::Heading NearestHeading(Vec direction) {
  if (std::abs(direction.x) > std::abs(direction.y)) {
    return direction.x > 0 ? v1::HEADING_RIGHT : v1::HEADING_LEFT;
  }
  return direction.y > 0 ? v1::HEADING_DOWN : v1::HEADING_UP;
}

Vec StepOf(v1::Heading heading) {
  const auto is = [&](v1::Heading other) { return heading == other ? 1.0 : 0.0; };
  return {is(v1::HEADING_RIGHT) - is(v1::HEADING_LEFT), is(v1::HEADING_DOWN) - is(v1::HEADING_UP)};
}

double Distance(const Bounds& box, Vec point) {
  const Vec overlap = Overlap(box, {point, point});
  return Length(Vec{std::min(overlap.x, 0.0), std::min(overlap.y, 0.0)});
}

Vec Overlap(const Bounds& a, const Bounds& b) {
  return {std::min(a.max.x, b.max.x) - std::max(a.min.x, b.min.x),
          std::min(a.max.y, b.max.y) - std::max(a.min.y, b.min.y)};
}

Vec Lead(const Polyline& line, int end) {
  for (size_t i = 1; i < line.size(); ++i) {
    const Vec run = line[end == 0 ? i : line.size() - 1 - i] - EndOf(line, end);
    if (Length(run) > kUnseen) return Unit(run);
  }
  return {};
}

Spot SpotAt(const Polyline& line, double along) {
  Spot spot = {.point = line.front()};
  for (size_t i = 1; i < line.size() && along >= 0; ++i) {
    const double length = Length(line[i] - line[i - 1]);
    if (length == 0) continue;
    spot.direction = Unit(line[i] - line[i - 1]);
    spot.point = along < length ? line[i - 1] + spot.direction * along : line[i];
    along -= length;
  }
  return spot;
}

LinePlace Locate(const Polyline& line, const Bounds& box) {
  LinePlace best;
  double start = 0;
  for (size_t i = 1; i < line.size(); ++i) {
    const Vec direction = Unit(line[i] - line[i - 1]);
    const double length = Length(line[i] - line[i - 1]);
    for (const Vec p :
         {box.centre(), box.min, box.max, {box.min.x, box.max.y}, {box.max.x, box.min.y}}) {
      const double along = std::clamp(Dot(p - line[i - 1], direction), 0.0, length);
      const double distance = Distance(box, line[i - 1] + direction * along);
      if (distance < best.distance - 1e-6) best = {i - 1, start + along, distance};
    }
    start += length;
  }
  return best;
}

Polyline Simplified(const Polyline& line) {
  constexpr double kSame = 0.01;
  Polyline kept;
  for (const Vec point : line) {
    if (!kept.empty() && Length(point - kept.back()) < kSame) continue;
    if (kept.size() >= 2) {
      const Vec from = kept[kept.size() - 2];
      const bool onward = Dot(kept.back() - from, point - kept.back()) > 0;
      if (onward && std::abs(Cross(Unit(point - from), kept.back() - from)) < kSame)
        kept.pop_back();
    }
    kept.push_back(point);
  }
  return kept;
}

bool IsOrthogonal(const Polyline& line) {
  return std::ranges::adjacent_find(line, [](Vec a, Vec b) {
           return std::min(std::abs(a.x - b.x), std::abs(a.y - b.y)) > 2 * kUnseen;
         }) == line.end();
}

bool SameLine(const Polyline& a, const Polyline& b) {
  return std::ranges::equal(Simplified(a), Simplified(b),
                            [](Vec p, Vec q) { return Length(p - q) <= kUnseen; });
}

int Crossings(const Polyline& a, const Polyline& b) {
  int count = 0;
  for (size_t i = 1; i < a.size(); ++i) {
    for (size_t j = 1; j < b.size(); ++j) {
      if (Straddles(a[i - 1], a[i], b[j - 1], b[j]) && Straddles(b[j - 1], b[j], a[i - 1], a[i])) {
        ++count;
      }
    }
  }
  return count;
}

double LengthApart(const Polyline& line, const Polyline& other, double reach) {
  constexpr int kSamples = 200;
  const double step = Length(line) / kSamples;
  double apart = 0;
  for (int i = 0; i < kSamples; ++i) {
    if (Locate(other, SpotAt(line, (i + 0.5) * step).point).distance > reach) apart += step;
  }
  return apart;
}

// Andrew's monotone chain.
Polyline HullOf(Polyline points) {
  std::ranges::sort(points, {}, [](Vec p) { return std::pair(p.x, p.y); });
  if (points.size() < 3) return points;
  Polyline hull;
  for (int half = 0; half < 2; ++half) {
    const size_t least = hull.size() + 2;
    for (const Vec p : points) {
      while (hull.size() >= least &&
             Cross(hull.back() - hull[hull.size() - 2], p - hull.back()) <= 0) {
        hull.pop_back();
      }
      hull.push_back(p);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

Polyline HullOf(const Bounds& box) {
  return HullOf(Polyline{box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}});
}

Polyline OutlineOf(const v1::Shape& shape) {
  constexpr int kEllipseCorners = 48;
  Polyline outline;
  if (shape.outline() == v1::OUTLINE_ELLIPSE) {
    for (int i = 0; i < kEllipseCorners; ++i) {
      outline.push_back(Vec{0.5, 0.5} + Rotate({0.5, 0}, i * 360.0 / kEllipseCorners));
    }
  } else if (shape.outline() == v1::OUTLINE_DIAMOND) {
    outline = {{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}};
  } else if (shape.outline() == v1::OUTLINE_POLYGON) {
    for (const v1::Point& corner : shape.polygon()) outline.push_back(ToVec(corner));
  } else {
    outline = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  }
  for (Vec& corner : outline) corner = PointAt(shape, corner);
  return outline;
}

double Depth(const Polyline& hull, Vec point) {
  bool inside = hull.size() >= 3;
  double distance = Bounds::kFar;
  for (size_t i = 0; i < hull.size(); ++i) {
    const Vec side = hull[(i + 1) % hull.size()] - hull[i];
    const Vec offset = point - hull[i];
    const Vec direction = Unit(side);
    inside &= Cross(side, offset) >= 0;
    const double along = std::clamp(Dot(offset, direction), 0.0, Length(side));
    distance = std::min(distance, Length(offset - direction * along));
  }
  return inside ? distance : -distance;
}

// Cyrus and Beck's clipping, against each side moved inwards.
double LengthInside(const Polyline& hull, const Polyline& line, double depth) {
  double length = 0;
  for (size_t s = 1; s < line.size() && hull.size() >= 3; ++s) {
    double enters = 0;
    double leaves = 1;
    for (size_t i = 0; i < hull.size() && enters < leaves; ++i) {
      const Vec side = Unit(hull[(i + 1) % hull.size()] - hull[i]);
      const double from = Cross(side, line[s - 1] - hull[i]) - depth;
      const double to = Cross(side, line[s] - hull[i]) - depth;
      if (from <= 0 && to <= 0) {
        leaves = 0;
      } else if (from < 0) {
        enters = std::max(enters, from / (from - to));
      } else if (to < 0) {
        leaves = std::min(leaves, from / (from - to));
      }
    }
    length += std::max(0.0, leaves - enters) * Length(line[s] - line[s - 1]);
  }
  return length;
}

}  // namespace elbow::formats
