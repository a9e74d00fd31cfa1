#include "router/style/visibility.h"

#include <algorithm>
#include <tuple>
#include <vector>

#include "router/style/pivots.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

constexpr size_t kMostNodes = 192;
// No bend is sharper than about 150 degrees.
constexpr double kSharpestCosine = -0.87;
// The price of each unit by which a first segment falls short of the stub.
constexpr double kShortStubPrice = 3;
// What a bend of the skeleton costs extra, since it need not wrap anything.
constexpr double kSlackBendCost = 20;
// Among more shapes than this, the search leans towards the target rather than try every way.
constexpr size_t kManyHazards = 16;
constexpr double kLeaning = 1.3;

constexpr double kOffGridCost = 60;

// The knots of a curve are no bends.
double GridOf(const Terrain& terrain) {
  return terrain.job().style == Style::kCurved ? 0 : terrain.options().grid;
}

double LengthOf(const Path& path) {
  double length = 0;
  for (int i = 0; i < SegmentCount(path); ++i) length += Distance(path[i], path[i + 1]);
  return length;
}

double StubCost(const Port& port, double length) {
  return kShortStubPrice * std::max(port.stub - length - kInLine, 0.0);
}

class Search {
 public:
  // The cheapest line that costs less than `bound`, or none.
  Path Run(const Leg& leg, const std::array<Ports, 2>& ports, double bound, Terrain& terrain) {
    leg_ = &leg;
    terrain_ = &terrain;
    bound_ = bound;
    longest_ = LengthOf(leg.skeleton) + 2 * (terrain.options().stub + terrain.options().spacing);
    Reset(ports);
    while (!queue_.empty() && !terrain.exhausted()) {
      std::ranges::pop_heap(queue_, Later);
      Step step = queue_.back();
      queue_.pop_back();
      if (nodes_[step.node].reached[step.hand]) continue;
      if (!step.priced && !Price(step)) continue;
      if (nodes_[step.node].port != nullptr) return Trace(step);
      Arrive(step);
    }
    return {};
  }

 private:
  struct Node {
    Pivot pivot;
    // Set on the target's ports.
    const Port* port = nullptr;
    double cost = 0;
    // No line from here to the target is shorter.
    double remaining = 0;
    // With what it wraps on the left, and on the right.
    std::array<bool, 2> reached = {};
  };

  // The cheapest line to a node, or a port of the source.
  struct Visit {
    Pivot pivot;
    const Port* port;
    Point way;
    double cost;
    double length;
    int before;
  };

  struct Step {
    double priority;
    double cost;
    int visit;
    int node;
    int hand;
    bool priced;
  };

  static bool Later(const Step& a, const Step& b) {
    return std::tie(a.priority, a.visit, a.node) > std::tie(b.priority, b.visit, b.node);
  }

  void Reset(const std::array<Ports, 2>& ports) {
    targets_ = &ports[1];
    nodes_.clear();
    visits_.clear();
    queue_.clear();
    hazard_open_.assign(terrain_->hazards().size(), false);
    track_open_.assign(terrain_->traffic().tracks().size(), false);
    leaning_ = terrain_->hazards().size() > kManyHazards ? kLeaning : 1;
    for (const Port& port : ports[0])
      visits_.push_back({{port.at, {}}, &port, {}, port.cost, 0, -1});
    for (const Port& port : ports[1])
      Add({.pivot = {port.at, {}}, .port = &port, .cost = port.cost});
    const Path& skeleton = leg_->skeleton;
    for (const int side : {0, 1}) {
      const Port& port = ports[side][0];
      if (port.normal == Point{} || !leg_->at_tip[side]) continue;
      const double run = std::max({port.stub, terrain_->options().margin, kShortestSegment});
      const Point stub_end =
          OutToGrid({port.at + port.normal * run, port.normal * -1}, GridOf(*terrain_));
      AddNode({port.at + port.normal * Dot(stub_end - port.at, port.normal), {}}, 1);
    }
    for (size_t i = 1; i + 1 < skeleton.size(); ++i) AddBend({skeleton[i], {}}, kSlackBendCost);
    for (size_t i = 0; i < terrain_->hazards().size(); ++i) {
      if (terrain_->hazards()[i].obstacle.own) OpenHazard(i);
    }
  }

  // A bend lies on the grid where there is room.
  void AddBend(const Pivot& pivot, double extra) {
    const double grid = GridOf(*terrain_);
    const Point snapped = OutToGrid(pivot, grid);
    AddNode({snapped, pivot.inward}, extra);
    if (snapped != pivot.at) AddNode(pivot, extra + kOffGridCost + 3 * grid);
  }

  void AddNode(const Pivot& pivot, double extra) {
    if (nodes_.size() >= kMostNodes || !terrain_->window().Holds(Box::Around(pivot.at))) return;
    Node node = {.pivot = pivot, .cost = terrain_->options().costs.bend + extra};
    node.remaining = kInfinity;
    for (const Port& port : *targets_) {
      node.remaining = std::min(node.remaining, Distance(pivot.at, port.at) + port.cost);
    }
    Add(node);
  }

  void Add(const Node& node) {
    nodes_.push_back(node);
    for (size_t visit = 0; visit < visits_.size(); ++visit) Offer(visit, nodes_.size() - 1);
  }

  void OpenHazard(size_t index) {
    if (hazard_open_[index] || nodes_.size() >= kMostNodes) return;
    hazard_open_[index] = true;
    const Body& body = *terrain_->hazards()[index].obstacle.body;
    for (const Pivot& pivot : PivotsRound(body, *terrain_)) AddBend(pivot, 0);
  }

  // The ways past a route are outside its bends and round the shapes at its ends.
  void OpenTrack(size_t index) {
    if (track_open_[index] || nodes_.size() >= kMostNodes) return;
    track_open_[index] = true;
    const Traffic::Track& track = terrain_->traffic().tracks()[index];
    if (track.settled) {
      const double spacing = std::max(terrain_->options().spacing, 2.0);
      for (const Pivot& pivot : PivotsRound(track.rival, spacing)) AddBend(pivot, 0);
    }
    if (leaning_ > 1) return;
    for (size_t i = 0; i < terrain_->hazards().size(); ++i) {
      const Body* body = terrain_->hazards()[i].obstacle.body;
      const auto& [source, target] = track.rival.job->ends;
      if (body == source.body || body == target.body) OpenHazard(i);
    }
  }

  static bool MayTurn(const Visit& visit, Point way) {
    if (visit.port != nullptr) return visit.port->Admits(way);
    if (Dot(visit.way, way) < kSharpestCosine) return false;
    const Point inward = visit.pivot.inward;
    const double hand = Cross(visit.way, inward);
    return inward == Point{} || (hand * Cross(visit.way, way) > 0 && hand * Cross(way, inward) > 0);
  }

  // Queues the segment from a visit to a node, at the least that it could cost.
  void Offer(size_t from, size_t to) {
    const Visit& visit = visits_[from];
    const Node& node = nodes_[to];
    const Point run = node.pivot.at - visit.pivot.at;
    const int hand = Cross(run, node.pivot.inward) > 0 ? 1 : 0;
    if (node.reached[hand]) return;
    const double length = Norm(run);
    double cost = visit.cost + length + node.cost;
    if (length < kShortestSegment || cost + node.remaining >= bound_) return;
    if (visit.length + length + node.remaining > longest_) return;
    const Point way = run * (1 / length);
    if (!MayTurn(visit, way) || Dot(way, node.pivot.inward) < -0.95) return;
    if (visit.port != nullptr) cost += StubCost(*visit.port, length);
    if (node.port != nullptr) {
      if (!node.port->Admits(way * -1)) return;
      cost += StubCost(*node.port, length);
    }
    Push({cost + leaning_ * node.remaining, cost, static_cast<int>(from), static_cast<int>(to),
          hand, false});
  }

  void Push(const Step& step) {
    queue_.push_back(step);
    std::ranges::push_heap(queue_, Later);
  }

  // Adds the step's toll. True if there is none, so that it is still the most promising.
  bool Price(Step step) {
    const Visit& visit = visits_[step.visit];
    const Node& node = nodes_[step.node];
    const std::array<Point, 2> points = {visit.pivot.at, node.pivot.at};
    Encounters met;
    const double toll = terrain_->Toll(
        {points,
         {visit.port != nullptr && leg_->at_tip[0], node.port != nullptr && leg_->at_tip[1]}},
        &met);
    if (toll == 0) return true;
    step.cost += toll;
    step.priority += toll;
    step.priced = true;
    if (step.cost + node.remaining < bound_) {
      if (node.port != nullptr) bound_ = step.cost;
      Push(step);
    }
    for (const int hazard : met.hazards) OpenHazard(hazard);
    for (const int track : met.tracks) OpenTrack(track);
    return false;
  }

  void Arrive(const Step& step) {
    Node& node = nodes_[step.node];
    node.reached[step.hand] = true;
    const Visit& before = visits_[step.visit];
    const Point run = node.pivot.at - before.pivot.at;
    visits_.push_back(
        {node.pivot, nullptr, Unit(run), step.cost, before.length + Norm(run), step.visit});
    for (size_t next = 0; next < nodes_.size(); ++next) Offer(visits_.size() - 1, next);
  }

  Path Trace(const Step& last) const {
    Path path = {nodes_[last.node].pivot.at};
    for (int i = last.visit; i >= 0; i = visits_[i].before) path.push_back(visits_[i].pivot.at);
    std::ranges::reverse(path);
    return path;
  }

  const Leg* leg_ = nullptr;
  const Ports* targets_ = nullptr;
  Terrain* terrain_ = nullptr;
  double bound_ = 0;
  // Whether a detour is worth it was decided for the skeleton, with all routes in view.
  double longest_ = 0;
  double leaning_ = 1;
  std::vector<Node> nodes_;
  std::vector<Visit> visits_;
  std::vector<Step> queue_;
  std::vector<bool> hazard_open_;
  std::vector<bool> track_open_;
};

// What a line pays for the port at one of its ends. Infinite if none admits it.
double PortCost(const Path& path, int side, const Ports& ports) {
  const Point run = FromEnd(path, side, 1) - FromEnd(path, side, 0);
  double least = kInfinity;
  for (const Port& port : ports) {
    if (port.at != FromEnd(path, side, 0) || !port.Admits(Unit(run))) continue;
    least = std::min(least, port.cost + StubCost(port, Norm(run)));
  }
  return least;
}

// The cost of a line as the search counts it, or infinity once it is sure to reach `bound`.
double CostOf(const Path& path, const Leg& leg, const std::array<Ports, 2>& ports, double bound,
              Terrain& terrain) {
  const int count = SegmentCount(path);
  double cost = PortCost(path, 0, ports[0]) + PortCost(path, 1, ports[1]) +
                terrain.options().costs.bend * (count - 1);
  for (int i = 0; i < count; ++i) {
    const Point run = path[i + 1] - path[i];
    cost += Norm(run) + 100 * std::max(kShortestSegment - Norm(run), 0.0);
    if (i > 0 && Dot(Unit(path[i] - path[i - 1]), Unit(run)) < kSharpestCosine) return kInfinity;
  }
  for (int i = 0; i < count && cost < bound; ++i) {
    cost +=
        terrain.Toll({{&path[i], 2}, {i == 0 && leg.at_tip[0], i == count - 1 && leg.at_tip[1]}});
  }
  return cost < bound ? cost : kInfinity;
}

// Drops the bends that can go, and draws in those that the line took over from the skeleton.
void TakeUpSlack(const Leg& leg, const std::array<Ports, 2>& ports, Terrain& terrain, Path& path) {
  constexpr size_t kMostPoints = 32;
  constexpr int kRounds = 3;
  if (path.size() == 2 || path.size() > kMostPoints) return;
  double cost = CostOf(path, leg, ports, kInfinity, terrain);
  const auto accept = [&](const Path& trial) {
    const double trial_cost = CostOf(trial, leg, ports, cost - 1e-6, terrain);
    if (trial_cost == kInfinity) return false;
    cost = trial_cost;
    path = trial;
    return true;
  };
  absl::InlinedVector<bool, 8> slack;
  for (const Point& p : path) slack.push_back(std::ranges::count(leg.skeleton, p) > 0);
  for (int round = 0; round < kRounds; ++round) {
    const double before = cost;
    for (size_t i = 1; i + 1 < path.size(); ++i) {
      Path trial = path;
      trial.erase(trial.begin() + i);
      if (accept(trial)) {
        slack.erase(slack.begin() + i--);
        continue;
      }
      if (!slack[i] || round == kRounds - 1) continue;
      for (const size_t toward : {i - 1, i + 1}) {
        for (const double share : {0.5, 0.25, 0.125}) {
          trial = path;
          trial[i] = OutToGrid({path[i] + (path[toward] - path[i]) * share, {}}, GridOf(terrain));
          accept(trial);
        }
      }
    }
    if (cost == before) break;
  }
}

}  // namespace

Path PullTaut(const Leg& leg, const std::array<Ports, 2>& ports, Terrain& terrain) {
  thread_local Search search;
  const double bound = CostOf(leg.skeleton, leg, ports, kInfinity, terrain) +
                       kSlackBendCost * static_cast<double>(leg.skeleton.size());
  Path path = search.Run(leg, ports, bound, terrain);
  if (path.empty()) path = leg.skeleton;
  TakeUpSlack(leg, ports, terrain, path);
  return path;
}

}  // namespace elbow
