// Packing and Channel on their own.

#include <algorithm>
#include <cmath>
#include <deque>
#include <random>
#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "router/scene/comfort.h"
#include "router/spacing/channel.h"
#include "router/spacing/packing.h"
#include "tests/router/test_scene.h"

namespace elbow::test {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

constexpr double kNoise = 1e-5;

auto Are(const std::vector<double>& places) { return Pointwise(DoubleNear(kNoise), places); }

// A step that would like to stay where it is.
Slide Step(double at, Interval margins, Interval hard) {
  return {.segment = 1,
          .kind = Slide::Kind::kStep,
          .snaps_to_grid = true,
          .at = at,
          .wish = at,
          .hard = hard,
          .margins = margins,
          .stubs = hard,
          .roomy = margins};
}

Slide Step(double at, Interval room = {-1000, 1000}) { return Step(at, room, room); }

// Packs slides, each kept apart from the one before.
std::vector<double> PackRow(const std::vector<Slide>& slides, const Separation& separation,
                            double grid = 0) {
  Packing packing;
  for (const Slide& slide : slides) {
    if (const int block = packing.AddBlock(slide); block > 0)
      packing.KeepApart(block - 1, block, separation);
  }
  packing.Solve({.grid = grid});
  std::vector<double> places(slides.size());
  for (int i = 0; i < std::ssize(slides); ++i) places[i] = packing.place(i);
  return places;
}

constexpr Separation kUsual = {.wanted = 8, .comfortable = 20};

TEST(Packing, ACrowdSpreadsAboutItsWishAndLeavesOthersAlone) {
  EXPECT_THAT(PackRow({Step(0), Step(0), Step(0), Step(100)}, kUsual), Are({-20, 0, 20, 100}));
}

TEST(Packing, AStepMakesWayForAStraightLine) {
  Slide straight = Step(0);
  straight.kind = Slide::Kind::kStraight;
  EXPECT_THAT(PackRow({straight, Step(0)}, kUsual), Are({0, 20}));
}

TEST(Packing, ComfortGivesWayThenSpacingThenMargins) {
  const auto pair_within = [](double half) {
    const Slide slide = Step(0, {-half, half}, {-50, 50});
    return PackRow({slide, slide}, kUsual);
  };
  EXPECT_THAT(pair_within(10), Are({-10, 10}));
  EXPECT_THAT(pair_within(4), Are({-4, 4}));
  EXPECT_THAT(pair_within(3), Are({-3, 3}));
  const std::vector<double> places = pair_within(0);
  EXPECT_NEAR(places[1] - places[0], kUsual.wanted / 2, 0.1);
}

TEST(Packing, OnlyTheCrowdedBlocksGiveWay) {
  const Slide pinched = Step(0, {-3, 3});
  EXPECT_THAT(PackRow({pinched, pinched, Step(200), Step(200)}, kUsual), Are({-3, 3, 190, 210}));
}

TEST(Packing, LabelsGetTheirRoomWhereThereIsAny) {
  const Separation labelled = {.wanted = 8, .comfortable = 20, .for_labels = 60};
  EXPECT_THAT(PackRow({Step(0), Step(0)}, labelled), Are({-30, 30}));
  EXPECT_THAT(PackRow({Step(0, {-4, 4}), Step(0, {-4, 4})}, labelled), Are({-4, 4}));
}

TEST(Packing, TheGridHoldsWhereThereIsRoomAndGivesWayBeforeSpacing) {
  const std::vector<double> places = PackRow({Step(7), Step(7), Step(7)}, kUsual, 25);
  EXPECT_THAT(places, Are({-25, 0, 25}));
  EXPECT_THAT(PackRow({Step(7, {3, 11}), Step(7, {3, 11})}, kUsual, 25), Are({3, 11}));
}

TEST(Packing, ATrunkMovesAsOneWithinTheRoomOfEveryBranch) {
  Packing packing;
  Slide far = Step(10, {0, 300});
  far.wish = 150;
  Slide near = Step(10, {0, 100});
  near.wish = 50;
  const int trunk = packing.AddBlock(far);
  packing.Join(trunk, near);
  packing.Solve({});
  EXPECT_EQ(packing.place(trunk), 50);
}

// Each problem is made round a layout that fits. In the roomy ones that keeps spacing and margins.
TEST(Packing, RandomBlocksKeepTheirOrderLimitsAndSeparation) {
  Packing packing;
  for (unsigned seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    std::mt19937 random(seed);
    const auto up_to = [&](int most) { return static_cast<double>(random() % (most + 1)); };
    const bool roomy = seed % 2 == 0;
    struct Pair {
      int low;
      int high;
      double least;
    };
    std::vector<Slide> slides;
    std::vector<Pair> pairs;
    packing.Clear();
    double at = 0;
    for (int high = 0; high < 12; ++high) {
      at += (roomy ? kUsual.wanted : 0) + up_to(1) * up_to(20);
      const Interval hard = {at - up_to(40), at + up_to(40)};
      const double kept = roomy ? at : hard.Clamp(at - 20 + up_to(40));
      Slide slide = Step(at, hard.Common({kept - up_to(20), kept + up_to(20)}), hard);
      slide.kind = static_cast<Slide::Kind>(1 + random() % 4);
      slide.wish = slide.margins.Clamp(at - 20 + up_to(40));
      packing.AddBlock(slides.emplace_back(slide));
      for (int low = std::max(high - 3, 0); low < high; ++low) {
        if (random() % 3 == 0) continue;
        const double least = std::min(at - slides[low].at, 4 * up_to(1));
        packing.KeepApart(low, high, {least, kUsual.wanted, kUsual.comfortable});
        pairs.push_back({low, high, roomy ? kUsual.wanted : least});
      }
    }
    packing.Solve({.grid = seed % 3 == 0 ? 10.0 : 0});
    for (int i = 0; i < std::ssize(slides); ++i) {
      const Interval limits = roomy ? slides[i].margins : slides[i].hard;
      EXPECT_TRUE(limits.Grown(kNoise).Holds(packing.place(i))) << "block " << i;
    }
    for (const auto& [low, high, least] : pairs)
      EXPECT_GE(packing.place(high) - packing.place(low), least - kNoise) << low << ", " << high;
  }
}

// Routes of three segments between free ends, whose upright middle ones share a channel.
class Steps {
 public:
  void Add(double from_y, double x, double to_y, Interval room = {1, 999}) {
    const Connector given = {std::to_string(paths_.size()), Free(0, from_y), Free(1000, to_y)};
    connectors_.emplace_back(given, std::array<Target, 2>{}, options_);
    paths_.push_back({{0, from_y}, {x, from_y}, {x, to_y}, {1000, to_y}});
    slides_.emplace_back(Step(x, room)).extent = Interval::Between(from_y, to_y);
  }

  // Where each goes. `seed` settles the order in which the channel is given them.
  std::vector<double> Spread(unsigned seed = 0) const {
    std::vector<Member> members(paths_.size());
    for (size_t i = 0; i < members.size(); ++i)
      members[i] = {&connectors_[i], &paths_[i], &slides_[i], nullptr};
    std::ranges::shuffle(members, std::mt19937(seed));
    Channel channel;
    const std::span<const double> found = channel.Spread(members, 0, options_);
    std::vector<double> places(members.size());
    for (size_t i = 0; i < members.size(); ++i)
      places[std::stoi(members[i].connector->given.id)] = found[i];
    return places;
  }

  Polyline RouteAt(size_t index, double x) const {
    const Path& path = paths_[index];
    return {path[0], {x, path[1].y}, {x, path[2].y}, path[3]};
  }
  const Slide& slide(size_t index) const { return slides_[index]; }

 private:
  Options options_;
  std::deque<ResolvedConnector> connectors_;
  std::deque<Path> paths_;
  std::deque<Slide> slides_;
};

TEST(Channel, SegmentsThatDoNotMeetStayOnOneLine) {
  Steps steps;
  steps.Add(0, 500, 100);
  steps.Add(200, 500, 300);
  EXPECT_THAT(steps.Spread(), Are({500, 500}));
}

TEST(Channel, BranchesFromOnePinMoveAsOneTrunk) {
  Steps steps;
  steps.Add(0, 500, 100);
  steps.Add(0, 500, 200);
  steps.Add(50, 500, 300);
  const double half = ComfortableSpacing({}) / 2;
  EXPECT_THAT(steps.Spread(), Are({500 + half, 500 + half, 500 - half}));
}

// Routes whose ends are in one order at both sides need not cross.
TEST(Channel, RandomStepsOnOneLineAreOrderedSoAsNotToCross) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    std::mt19937 random(seed);
    Steps steps;
    constexpr size_t kCount = 8;
    // Even at one side and odd at the other, so that no route is level.
    double from = 2.0 * static_cast<double>(random() % 200);
    double to = 201;
    for (size_t i = 0; i < kCount; ++i) {
      from += 10 + 2.0 * static_cast<double>(random() % 40);
      to += 10 + 2.0 * static_cast<double>(random() % 40);
      steps.Add(from, 500, to);
    }
    const std::vector<double> places = steps.Spread();
    for (size_t i = 0; i < kCount; ++i) {
      for (size_t j = 0; j < i; ++j) {
        const Polyline a = steps.RouteAt(i, places[i]);
        const Polyline b = steps.RouteAt(j, places[j]);
        EXPECT_TRUE(CrossingsOf(a, b).empty() && DistanceBetween(a, b) > 0) << "seed " << seed;
      }
    }
  }
}

TEST(Channel, RandomStepsKeepTheirOrderLimitsAndSeparationInAnyOrderOfInput) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    std::mt19937 random(seed);
    const auto up_to = [&](int most) { return static_cast<double>(random() % (most + 1)); };
    const bool roomy = seed % 2 == 0;
    constexpr size_t kCount = 10;
    std::vector<double> levels(2 * kCount);
    for (size_t i = 0; i < levels.size(); ++i) levels[i] = 30.0 * static_cast<double>(i);
    std::ranges::shuffle(levels, random);
    Steps steps;
    for (size_t i = 0; i < kCount; ++i) {
      const double x = 480 + 10 * up_to(4);
      const double least = roomy ? 150 : 0;
      steps.Add(levels[2 * i], x, levels[2 * i + 1],
                {x - least - up_to(30), x + least + up_to(30)});
    }
    const std::vector<double> places = steps.Spread();
    EXPECT_EQ(steps.Spread(seed + 1), places);
    for (size_t i = 0; i < kCount; ++i) {
      EXPECT_TRUE(steps.slide(i).hard.Holds(places[i]));
      for (size_t j = 0; j < kCount; ++j) {
        if (i == j || !steps.slide(i).extent.Meets(steps.slide(j).extent)) continue;
        const double least = roomy ? ComfortableSpacing({}) : 0;
        const double apart = places[j] - places[i];
        const bool below = steps.slide(i).at < steps.slide(j).at;
        EXPECT_GE(below ? apart : std::abs(apart), least - kNoise) << i << ", " << j;
      }
    }
  }
}

}  // namespace
}  // namespace elbow::test
