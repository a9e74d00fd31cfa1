// Figure against outlines that are traced point by point, with the C library's sines.

#include "router/geometry/figure.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include "gtest/gtest.h"
#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

// The most that lies between two points of a trace.
constexpr double kStep = 0.5;
// How far the chords that stand for an ellipse, here and in Figure, may lie inside it.
constexpr double kSag = 0.05;

struct Kind {
  std::string name;
  Outline outline;
  // As anchors: the outline, and its convex hull if that differs.
  Polyline corners;
  Polyline hull;
};

std::vector<Kind> Kinds() {
  Polyline circle;
  for (int i = 0; i < 180; ++i) {
    const std::complex<double> p = std::polar(0.5, i * std::numbers::pi / 90);
    circle.push_back({0.5 + p.real(), 0.5 + p.imag()});
  }
  return {{"Rectangle", Outline::kRectangle, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}},
          {"Diamond", Outline::kDiamond, {{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}}},
          {"Ellipse", Outline::kEllipse, circle},
          {"AnticlockwiseTriangle", Outline::kPolygon, {{0, 0}, {0.2, 1}, {1, 0.1}}},
          {"Chevron",
           Outline::kPolygon,
           {{0, 0}, {0.7, 0}, {1, 0.5}, {0.7, 1}, {0, 1}, {0.3, 0.5}},
           {{0, 0}, {0.7, 0}, {1, 0.5}, {0.7, 1}, {0, 1}}}};
}

// The closed line through some anchors of a shape.
Polyline Ring(const Shape& shape, const Polyline& anchors) {
  Polyline ring;
  for (const Point anchor : anchors) {
    const std::complex<double> p =
        std::complex((anchor.x - 0.5) * shape.width, (anchor.y - 0.5) * shape.height) *
        std::polar(1.0, shape.rotation * std::numbers::pi / 180);
    ring.push_back({shape.x + shape.width / 2 + p.real(), shape.y + shape.height / 2 + p.imag()});
  }
  ring.push_back(ring.front());
  return ring;
}

Polyline Sampled(const Polyline& line) {
  Polyline points;
  for (size_t i = 1; i < line.size(); ++i) {
    const int count = 1 + static_cast<int>(Apart(line[i - 1], line[i]) / kStep);
    for (int j = 0; j < count; ++j)
      points.push_back(line[i - 1] + (line[i] - line[i - 1]) * (1.0 * j / count));
  }
  return points;
}

// How far a point lies inside a ring. Negative outside it.
double Depth(const Polyline& ring, Point p) {
  const bool inside = CrossingsOf(ring, {p, p + Point{1009, 997}}).size() % 2 == 1;
  return inside ? DistanceTo(ring, p) : -DistanceTo(ring, p);
}

Interval ReachOf(const Polyline& points, Axis axis, Interval band) {
  Interval reach;
  for (const Point p : points) {
    if (band.Holds(At(p, Other(axis)))) reach = reach.Hull({At(p, axis), At(p, axis)});
  }
  return reach;
}

// It must hold the points in the band, and reach no further than those that are a step from it.
void ExpectReach(Interval found, const Polyline& points, Axis axis, Interval band) {
  const Interval least = ReachOf(points, axis, band.Grown(-1e-9));
  const Interval most = ReachOf(points, axis, band.Grown(kStep)).Grown(kStep);
  EXPECT_TRUE(least.empty() || found.Grown(1e-6).Holds(least)) << found.lo << " to " << found.hi;
  EXPECT_TRUE(found.empty() || most.Holds(found)) << found.lo << " to " << found.hi;
}

class Outlines : public testing::TestWithParam<Kind> {
 protected:
  double Between(double low, double high) {
    return low + (high - low) * static_cast<double>(random_() % 100'003) / 100'003;
  }
  Point AnyPoint() { return {Between(-90, 90), Between(-90, 90)}; }

  // Calls check(figure, outline, hull) for shapes about the origin, a third at quarter turns.
  template <typename Check>
  void ForShapes(Check check) {
    const Kind& kind = GetParam();
    for (int i = 0; i < 24; ++i) {
      Shape shape = {"s", Between(-70, -30), Between(-70, -30), Between(20, 140), Between(20, 140)};
      shape.outline = kind.outline;
      shape.rotation = i % 3 == 0 ? 90 * (i % 4) : Between(-180, 180);
      if (kind.outline == Outline::kPolygon) shape.polygon = kind.corners;
      SCOPED_TRACE("shape " + std::to_string(i));
      check(Figure(shape), Ring(shape, kind.corners),
            Ring(shape, kind.hull.empty() ? kind.corners : kind.hull));
    }
  }

  std::mt19937 random_{1};
};

TEST_P(Outlines, TheBoxIsTheirBounds) {
  ForShapes([](const Figure& figure, const Polyline& outline, const Polyline&) {
    for (const Axis axis : {0, 1}) {
      const Interval reach = ReachOf(outline, axis, Interval::All());
      EXPECT_NEAR(figure.box()[axis].lo, reach.lo, kSag);
      EXPECT_NEAR(figure.box()[axis].hi, reach.hi, kSag);
    }
  });
}

TEST_P(Outlines, ASpanIsTheReachOfTheHullInABand) {
  ForShapes([&](const Figure& figure, const Polyline&, const Polyline& hull) {
    const Polyline points = Sampled(hull);
    for (int i = 0; i < 10; ++i) {
      const Point edges = AnyPoint();
      const Interval band = Interval::Between(edges.x, edges.y);
      ExpectReach(figure.Span(i % 2, band), points, i % 2, band);
    }
  });
}

TEST_P(Outlines, ChordsAndExitsEndOnTheTrueOutline) {
  ForShapes([&](const Figure& figure, const Polyline& outline, const Polyline&) {
    for (int i = 0; i < 10; ++i) {
      const Axis axis = i % 2;
      const double across = figure.box()[Other(axis)].Grown(-1).Clamp(Between(-60, 60));
      const Interval chord = figure.Chord(axis, across);
      const Point origin = PointOn(axis, chord.lo + 0.01, across);
      const Point way = Unit(AnyPoint());
      for (const auto& [tip, outwards] :
           {std::pair(PointOn(axis, chord.lo, across), PointOn(axis, -1, 0)),
            std::pair(PointOn(axis, chord.hi, across), PointOn(axis, 1, 0)),
            std::pair(ExitPoint(figure, origin, way), way)}) {
        EXPECT_LT(DistanceTo(outline, tip), kSag);
        EXPECT_TRUE(CrossingsOf(outline, {tip + outwards * 0.01, tip + outwards * 500}).empty());
      }
    }
  });
}

TEST_P(Outlines, AClipIsThePartOfASegmentThatIsDeepInsideTheHull) {
  int inside = 0;
  ForShapes([&](const Figure& figure, const Polyline&, const Polyline& hull) {
    for (const double depth : {0.0, 0.0, 2.0, 6.0}) {
      const Point a = AnyPoint();
      const Point b = AnyPoint();
      const Interval part = figure.Clip(a, b, depth);
      for (int i = 0; i <= 16; ++i) {
        const double t = i / 16.0;
        const Point p = a + (b - a) * t;
        const double found = Depth(hull, p);
        // An ellipse is shrunk by its radii, which leaves a little too much at its sharp ends.
        if (found > depth - kSag - (figure.round() ? depth : 0) && found < depth + kSag) continue;
        EXPECT_EQ(part.Holds(t), found > depth) << found << " deep, against " << depth;
        EXPECT_EQ(figure.Holds(p, depth), found > depth) << found << " deep, against " << depth;
        inside += found > depth ? 1 : 0;
      }
    }
  });
  EXPECT_GT(inside, 50);
}

TEST_P(Outlines, SegmentsKeepTheirDistanceFromTheHullAndPointsFromTheOutline) {
  int clear = 0;
  ForShapes([&](const Figure& figure, const Polyline& outline, const Polyline& hull) {
    for (int i = 0; i < 20; ++i) {
      const Polyline segment = {AnyPoint(), AnyPoint()};
      EXPECT_NEAR(figure.DistanceFrom(segment[0]), std::max(-Depth(outline, segment[0]), 0.0),
                  kSag);
      if (!CrossingsOf(hull, segment).empty()) continue;
      EXPECT_NEAR(figure.DistanceTo(segment[0], segment[1]), DistanceBetween(hull, segment), kSag);
      ++clear;
    }
  });
  EXPECT_GT(clear, 50);
}

INSTANTIATE_TEST_SUITE_P(Kinds, Outlines, testing::ValuesIn(Kinds()),
                         [](const auto& test) { return test.param.name; });

TEST(Figure, ABoxAtAQuarterTurnIsExactlyUpright) {
  const Figure figure({.x = 0, .y = 0, .width = 100, .height = 40, .rotation = -90});
  EXPECT_TRUE(figure.upright());
  EXPECT_TRUE(figure.box() == Box::Between({30, -30}, {70, 70}));
  EXPECT_EQ(figure.Place({1, 0.5}), (Point{50, -30}));
}

TEST(Figure, WholeTurnsChangeNoRoute) {
  const auto routes_at = [](int turns) {
    TestScene scene = Scatter(Style::kOrthogonal, 1, 3, 10);
    int index = 0;
    for (Shape& shape : scene.shapes) {
      shape.outline = static_cast<Outline>(1 + index % 3);
      shape.rotation = 22.5 * (2 * index++ + 1) + 360.0 * turns;
    }
    return scene.Routes();
  };
  for (const int turns : {-1000, -2, -1, 1, 2, 1000})
    EXPECT_TRUE(routes_at(turns) == routes_at(0)) << turns << " turns";
}

}  // namespace
}  // namespace elbow::test
