#include "client/formats/curves.h"

#include <algorithm>
#include <vector>

#include "client/formats/lines.h"

namespace elbow::formats {
namespace {

constexpr int kStepsInSpan = 8;
// A third of the default margin.
constexpr double kFitTolerance = 4;
// More would be no use to someone who edits the arrow.
constexpr size_t kMaxFitPoints = 48;

// Adds a Bézier curve but for its start, by de Casteljau's steps.
void AddBezier(const Polyline& controls, Polyline& line) {
  for (int step = 1; step <= kStepsInSpan; ++step) {
    const double t = static_cast<double>(step) / kStepsInSpan;
    Polyline level = controls;
    for (; level.size() > 1; level.pop_back()) {
      for (size_t i = 1; i < level.size(); ++i)
        level[i - 1] = level[i - 1] * (1 - t) + level[i] * t;
    }
    line.push_back(level[0]);
  }
}

}  // namespace

Polyline Smoothed(Spline spline, const Polyline& points) {
  if (points.size() < 3) return points;
  const size_t last = points.size() - 1;
  Polyline line = {points[0]};
  for (size_t i = 1; i <= last; ++i) {
    if (spline == Spline::kCatmullRom) {
      const Vec leaving = (points[i] - points[i < 2 ? 0 : i - 2]) * (1.0 / 6);
      const Vec arriving = (points[std::min(i + 1, last)] - points[i - 1]) * (1.0 / 6);
      AddBezier({points[i - 1], points[i - 1] + leaving, points[i] - arriving, points[i]}, line);
    } else if (i < last) {
      const Vec to = i + 1 == last ? points[last] : (points[i] + points[i + 1]) * 0.5;
      AddBezier({line.back(), points[i], to}, line);
    }
  }
  return line;
}

// Halves the span that strays most, since even spans keep a spline from overshooting.
Polyline FitPoints(Spline spline, const Polyline& curve) {
  std::vector<double> stops = {0, Length(curve)};
  Polyline points = {curve.front(), curve.back()};
  while (points.size() < kMaxFitPoints) {
    const Polyline drawn = Smoothed(spline, points);
    size_t worst = 0;
    double most = kFitTolerance;
    for (size_t i = 1; i < stops.size(); ++i) {
      for (int step = 0; step < kStepsInSpan; ++step) {
        const double along = stops[i - 1] + (stops[i] - stops[i - 1]) * (step + 0.5) / kStepsInSpan;
        const double strays = Locate(drawn, SpotAt(curve, along).point).distance;
        if (strays > most) {
          most = strays;
          worst = i;
        }
      }
    }
    if (worst == 0) break;
    // A long neighbour pulls a short span out of line.
    const auto span = [&](size_t i) {
      return i > 0 && i < stops.size() ? stops[i] - stops[i - 1] : 0;
    };
    const size_t neighbour = span(worst - 1) > span(worst + 1) ? worst - 1 : worst + 1;
    if (span(neighbour) > 1.5 * span(worst)) worst = neighbour;
    const double middle = (stops[worst - 1] + stops[worst]) / 2;
    stops.insert(stops.begin() + worst, middle);
    points.insert(points.begin() + worst, SpotAt(curve, middle).point);
  }
  return points;
}

}  // namespace elbow::formats
