#include "router/search/search.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <limits>
#include <optional>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "router/search/direct.h"
#include "router/search/friction.h"

namespace elbow {
namespace {

constexpr int64_t kNoLimit = std::numeric_limits<int64_t>::max();
// Among more routes than this, a connector keeps the one that it has.
constexpr size_t kMostRivals = 400;
// The steps that one negotiation may take grow with what it stands to gain.
constexpr double kLeastSteps = 1200;
constexpr double kStepsPerFriction = 6;
constexpr double kMostSteps = 30'000;
// Up to this many shapes and routes, negotiation is not greedy.
constexpr double kQuietClutter = 24;
constexpr double kClutterPerWeight = 250;
constexpr double kMostExtraWeight = 1.5;
// A route changes only for this much gain, so that it does not flicker between equals.
constexpr double kLeastGain = 1;
// Less new friction than this is not worth a search, and one among many shapes must promise more.
constexpr double kWorthSearching = 8;
constexpr double kStakePerObstacle = 12;
constexpr int kFewObstacles = 12;

// The shapes that a route with no clear way may pass through, until it turns out to need more.
constexpr size_t kFirstPierced = 8;
// Among more shapes than this, a plan first tries half of the grid.
constexpr size_t kVastWindow = 1000;

// How far from its present course a route looks for a better one.
double LongestDetour(const Costs& costs) { return std::max(50.0, 0.4 * costs.crossing); }

size_t FreeToPierce(const Costs& costs) { return costs.shape ? 256 : 0; }

// Finds the obstacles that bear on a route within a window. That leaves out containers with no wall
// near and, unless it may pass through shapes, those that lie well inside another. Returns the
// count with them.
size_t FindObstacles(const ResolvedConnector& connector, const Box& window, size_t pierce,
                     Surroundings& surroundings, std::vector<Obstacle>& found) {
  surroundings.FindObstacles(window.Grown(Influence(surroundings.options().costs)), found);
  const auto pinned_on = [&](const ResolvedShape* shape) {
    return std::ranges::any_of(connector.ends,
                               [&](const End& end) { return end.pin && end.shape == shape; });
  };
  // They come from left to right, so a cover comes before what it hides.
  constexpr size_t kMostCovers = 16;
  absl::InlinedVector<Box, kMostCovers> covers;
  const auto matters = [&](const Obstacle& obstacle) {
    const ResolvedShape& shape = *obstacle.shape;
    const Box& box = shape.figure.box();
    if (obstacle.container()) {
      return obstacle.own || !shape.figure.upright() || !box.Grown(-shape.margin - 1).Holds(window);
    }
    if (pierce > 0) return true;
    covers.erase(std::remove_if(covers.begin(), covers.end(),
                                [&](const Box& cover) { return cover[0].hi < box[0].lo; }),
                 covers.end());
    const auto hides = [&](const Box& cover) { return cover.Holds(shape.padded()); };
    if (!obstacle.own && std::ranges::any_of(covers, hides)) return false;
    if (shape.figure.upright() && !pinned_on(&shape) && covers.size() < kMostCovers)
      covers.push_back(box);
    return true;
  };
  size_t kept = 0;
  for (const Obstacle& obstacle : found) {
    if (matters(obstacle)) found[kept++] = obstacle;
  }
  const size_t all = found.size();
  found.resize(kept);
  return all;
}

}  // namespace

// Searches as if the only shapes were those in a window. No route can cost less among all the
// shapes, so one that stays within the window is the best. Otherwise the window grows to hold it.
DraftRoute PlanAlone(const ResolvedConnector& connector, Surroundings& surroundings,
                     SearchScratch& scratch) {
  const Point start = connector.ends[0].centre();
  if (connector.one_point()) return {{start, start}};
  const Options& options = surroundings.options();
  Problem problem = {
      .connector = connector, .options = options, .pierce = FreeToPierce(options.costs)};
  Box window =
      connector.bounds.Grown(std::max({problem.Stub(0), problem.Stub(1), options.margin}) + 1);
  std::optional<DraftRoute> draft;
  const auto look = [&] {
    const size_t all =
        FindObstacles(connector, window, problem.pierce, surroundings, scratch.obstacles);
    problem.obstacles = scratch.obstacles;
    return all + scratch.obstacles.size();
  };
  const auto search = [&](bool sparse) {
    problem.sparse = sparse;
    draft = scratch.a_star.Search(problem, kInfinity, kNoLimit, surroundings);
  };
  // Neither of the counts falls as the window grows, so their sum tells whether there is news.
  size_t known = 0;
  for (int round = 0;; ++round) {
    const size_t knew = std::exchange(known, look());
    if (draft && known == knew) return *std::move(draft);
    draft = round == 0 ? DirectRoute(problem) : std::nullopt;
    if (!draft && problem.obstacles.size() > kVastWindow) search(/*sparse=*/true);
    if (!draft) search(/*sparse=*/false);
    while (!draft && problem.pierce <= problem.obstacles.size() && surroundings.Spend(1)) {
      problem.pierce = std::max(4 * problem.pierce, kFirstPierced);
      known = look();
      search(/*sparse=*/false);
    }
    if (!draft) {
      surroundings.GiveUp();
      return {{start, start}};
    }
    const Box bounds = BoundsOf(draft->path);
    if (window.Holds(bounds)) return *std::move(draft);
    // Along a wall of many shapes, each round finds one more, unless the window leaps.
    const double size = std::max(window[0].length(), window[1].length());
    window = window.Hull(bounds.Grown(round < 2 ? 1 : size / 4));
  }
}

DraftRoute Negotiate(const ResolvedConnector& connector, const DraftRoute& current,
                     Surroundings& surroundings, SearchScratch& scratch) {
  const Options& options = surroundings.options();
  if (current.path.front() == current.path.back() && current.path.size() == 2) return current;
  if (current.pierces && !options.costs.shape) return current;
  const Box course = BoundsOf(current.path).Hull(connector.bounds);
  surroundings.FindRivals(course.Grown(1), scratch.rivals);
  if (scratch.rivals.size() > kMostRivals) return current;
  const Friction friction = FrictionOf(connector, current, scratch.rivals, options);
  const double accepted = std::max(friction.mild, current.friction);
  if (friction.total - accepted < kWorthSearching) return current;

  const double elbow_room = std::max(options.stub, options.margin) + 1;
  const Box window =
      course.Grown(elbow_room + std::min(friction.total / 2, LongestDetour(options.costs)));
  const Box inner = window.Grown(-kInLine);
  // A rival that runs right through the window, between the two ends, has to be crossed somewhere.
  const auto crossed_anyway = [&](const Rival& rival) {
    return !inner.Meets(Box::Around(rival.path->front())) &&
           !inner.Meets(Box::Around(rival.path->back())) &&
           FrictionWith(connector, current, rival, options.costs) == options.costs.crossing;
  };
  const double unavoidable =
      options.costs.crossing * std::ranges::count_if(scratch.rivals, crossed_anyway);
  const double avoidable = friction.total - unavoidable;
  FindObstacles(connector, window, FreeToPierce(options.costs), surroundings, scratch.obstacles);
  const double worth = kStakePerObstacle * (std::ssize(scratch.obstacles) - kFewObstacles);
  if (avoidable - accepted < std::max(worth, kWorthSearching)) return current;
  surroundings.FindRivals(window, scratch.rivals);
  if (scratch.rivals.size() > kMostRivals) return current;
  scratch.avoidable.clear();
  std::ranges::remove_copy_if(scratch.rivals, std::back_inserter(scratch.avoidable),
                              crossed_anyway);

  // Crossings are not in the estimate, so an exact search floods its window. In a busy one, expect
  // what lies ahead to cost as much in crossings as the present route does.
  const double clutter = scratch.obstacles.size() + scratch.rivals.size();
  const double most_extra_weight =
      clutter <= kQuietClutter ? 0 : std::min(clutter / kClutterPerWeight, kMostExtraWeight);
  const Problem problem = {
      .connector = connector,
      .options = options,
      .obstacles = scratch.obstacles,
      .rivals = scratch.avoidable,
      .limits = window,
      .pierce = FreeToPierce(options.costs),
      .estimate_weight = 1 + std::min(avoidable / current.cost, most_extra_weight),
      .sparse = true};
  const double bound = current.cost + avoidable - kLeastGain;
  const double effort =
      std::min(kLeastSteps + kStepsPerFriction * (avoidable - current.friction), kMostSteps);
  std::optional<DraftRoute> better =
      scratch.a_star.Search(problem, bound, static_cast<int64_t>(effort), surroundings);
  if (better) {
    // The search counts crossings roughly among many rivals.
    better->friction = FrictionOf(connector, *better, scratch.rivals, options).total - unavoidable;
    if (better->cost + better->friction < bound) return *std::move(better);
  }
  return {current.path, current.cost, current.pierces, avoidable, current.pinches};
}

}  // namespace elbow
