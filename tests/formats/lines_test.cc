#include "client/formats/lines.h"

#include <random>

#include "client/formats/curves.h"
#include "tests/formats/support.h"

namespace elbow::formats {
namespace {

Polyline RandomPoints(std::mt19937& random, int count) {
  Polyline points(count);
  for (Vec& point : points) point = {random() % 200 * 1.0, random() % 200 * 1.0};
  return points;
}

TEST(Lines, LengthInsideAgreesWithSampling) {
  constexpr int kSamples = 2000;
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Polyline corners = RandomPoints(random, 6);
    const Polyline hull = HullOf(corners);
    for (const Vec corner : corners) EXPECT_GT(Depth(hull, corner), -1e-9);
    const Polyline line = RandomPoints(random, 3);
    const double step = Length(line) / kSamples;
    double inside = 0;
    for (int i = 0; i < kSamples; ++i) {
      if (Depth(hull, SpotAt(line, (i + 0.5) * step).point) > 3) inside += step;
    }
    EXPECT_NEAR(LengthInside(hull, line, 3), inside, 3 * step);
  }
}

TEST(Lines, OnlyLinesThatPassThroughEachOtherCross) {
  const Polyline line = {{0, 0}, {100, 0}};
  EXPECT_EQ(Crossings(line, {{20, -10}, {20, 10}, {40, 10}, {40, -10}}), 2);
  EXPECT_EQ(Crossings(line, {{20, -10}, {20, 0}, {60, 0}}), 0);
}

TEST(Curves, AFewPointsGiveNearlyTheCurve) {
  const Polyline curve = Smoothed(Spline::kQuadratic, {{0, 0}, {0, 100}, {300, 100}, {300, 250}});
  for (const Spline spline : {Spline::kCatmullRom, Spline::kQuadratic}) {
    const Polyline points = FitPoints(spline, curve);
    EXPECT_LE(points.size(), 12);
    EXPECT_EQ(LengthApart(Smoothed(spline, points), curve, 5), 0);
    EXPECT_EQ(FitPoints(spline, {{0, 0}, {90, 40}}).size(), 2);
  }
}

}  // namespace
}  // namespace elbow::formats
