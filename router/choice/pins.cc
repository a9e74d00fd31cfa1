#include "router/choice/pins.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

namespace elbow {
namespace {

// This many pairs are tried, the most promising first. More are only while none has a clear route.
constexpr int kPairsTried = 16;

struct Pair {
  // No route between them costs less.
  double bound;
  std::array<size_t, 2> indices;

  auto operator<=>(const Pair&) const = default;
};

// From the nearest point of one box to that of another.
Point Between(const Box& from, const Box& to) {
  Point run;
  for (const Axis axis : {0, 1}) {
    At(run, axis) =
        std::max(to[axis].lo - from[axis].hi, 0.0) - std::max(from[axis].lo - to[axis].hi, 0.0);
  }
  return run;
}

bool AllLeadAway(Directions ways, Point run) {
  for (Direction direction = 0; direction < kDirections; ++direction) {
    if (Has(ways, direction) && Dot(run, StepOf(direction)) >= 0) return false;
  }
  return true;
}

double Bound(const ResolvedConnector& open, const std::array<const Place*, 2>& places,
             const Costs& costs) {
  std::array<Box, 2> boxes;
  for (const Role role : kRoles) {
    const std::optional<Point>& pin =
        places[role]->choice.pin ? places[role]->choice.pin : open.ends[role].pin;
    boxes[role] = pin ? Box::Around(*pin) : open.ends[role].bounds();
  }
  const auto length = [&](Point run) {
    return open.searched() ? std::abs(run.x) + std::abs(run.y) : Norm(run);
  };
  const double prices = places[0]->price + places[1]->price;
  if (!open.given.vias.empty()) {
    const auto box_of = [](const Via& via) {
      const auto span = [](std::optional<double> at) {
        return at ? Interval{*at, *at} : Interval::All();
      };
      return Box{{span(via.x), span(via.y)}};
    };
    return prices + length(Between(boxes[0], box_of(open.given.vias.front()))) +
           length(Between(boxes[1], box_of(open.given.vias.back())));
  }
  const Point run = Between(boxes[0], boxes[1]);
  if (!open.searched()) return prices + length(run);
  int bends = InLine(run.x, 0) || InLine(run.y, 0) ? 0 : 1;
  if (AllLeadAway(places[0]->ways, run) || AllLeadAway(places[1]->ways, run * -1)) bends = 2;
  return prices + length(run) + bends * costs.bend;
}

// A heap, with the lowest bound on top.
std::vector<Pair> PairsOf(const ResolvedConnector& open, const Places& places, const Costs& costs) {
  std::vector<Pair> pairs;
  for (size_t i = 0; i < places[0].size(); ++i) {
    for (size_t j = 0; j < places[1].size(); ++j) {
      pairs.push_back({Bound(open, {&places[0][i], &places[1][j]}, costs), {i, j}});
    }
  }
  std::ranges::make_heap(pairs, std::greater());
  return pairs;
}

// Finds the places from which no route is clear, so that one of them is not tried with every place
// at the other end.
class DeadEnds {
 public:
  DeadEnds(const ResolvedConnector& open, const Places& places, Setting& setting)
      : open_(open), places_(places), setting_(setting) {
    for (const Role role : kRoles) states_[role].resize(places[role].size(), State::kUnknown);
  }

  bool Includes(const Pair& pair) const {
    return states_[0][pair.indices[0]] == State::kDead ||
           states_[1][pair.indices[1]] == State::kDead;
  }

  // Tries each place of a blocked pair with the other end left to the router.
  void Examine(const Pair& pair) {
    for (const Role role : kRoles) {
      State& state = states_[role][pair.indices[role]];
      // A hosted end has no shape to be left on.
      if (state != State::kUnknown || open_.ends[Opposite(role)].hosted) continue;
      Choice choice;
      choice.ends[role] = places_[role][pair.indices[role]].choice;
      state = Try(open_, std::move(choice), setting_).blocked() ? State::kDead : State::kOpen;
    }
  }

 private:
  enum class State : uint8_t { kUnknown, kOpen, kDead };

  const ResolvedConnector& open_;
  const Places& places_;
  Setting& setting_;
  std::array<std::vector<State>, 2> states_;
};

}  // namespace

Trial BestPair(const ResolvedConnector& open, const Places& places, Setting& setting) {
  const Costs& costs = setting.SeenBy(open).options().costs;
  std::vector<Pair> pairs = PairsOf(open, places, costs);
  setting.SeenBy(open).Spend(std::ssize(pairs));
  const bool must_be_clear = open.searched() && !costs.shape;
  DeadEnds dead_ends(open, places, setting);
  std::optional<Trial> best;
  double least = kInfinity;
  for (int tried = 0; !pairs.empty();) {
    std::ranges::pop_heap(pairs, std::greater());
    const Pair pair = pairs.back();
    pairs.pop_back();
    if (best) {
      const bool stuck = must_be_clear && best->blocked();
      if (!stuck && (pair.bound >= least || tried >= kPairsTried)) break;
      if (!setting.SeenBy(open).Spend(1)) break;
      if (tried >= kPairsTried && dead_ends.Includes(pair)) continue;
    }
    ++tried;
    const Place& source = places[0][pair.indices[0]];
    const Place& target = places[1][pair.indices[1]];
    Trial trial = Try(open, {.ends = {source.choice, target.choice}}, setting);
    if (must_be_clear && trial.blocked() && tried >= kPairsTried) dead_ends.Examine(pair);
    const double cost = trial.cost + source.price + target.price;
    const bool clearer = best && must_be_clear && trial.blocked() != best->blocked();
    if (best && (cost == kInfinity || (clearer ? trial.blocked() : cost > least - kInLine)))
      continue;
    least = cost;
    best = std::move(trial);
  }
  return *std::move(best);
}

}  // namespace elbow
