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
double GridOf(const Pricer& pricer) {
  return pricer.connector().style == Style::kCurved ? 0 : pricer.options().grid;
}

double LengthOf(const Path& path) {
  double length = 0;
  for (int i = 0; i < SegmentCount(path); ++i) length += Distance(path[i], path[i + 1]);
  return length;
}

double StubCost(const Attachment& attachment, double length) {
  return kShortStubPrice * std::max(attachment.stub - length - kInLine, 0.0);
}

class Search {
 public:
  // The cheapest line that costs less than `bound`, or none.
  Path Run(const Leg& leg, const std::array<Attachments, 2>& attachments, double bound,
           Pricer& pricer) {
    leg_ = &leg;
    pricer_ = &pricer;
    bound_ = bound;
    longest_ = LengthOf(leg.skeleton) + 2 * (pricer.options().stub + pricer.options().spacing);
    Reset(attachments);
    while (!queue_.empty() && !pricer.exhausted()) {
      std::ranges::pop_heap(queue_, Later);
      Step step = queue_.back();
      queue_.pop_back();
      if (nodes_[step.node].reached[step.hand]) continue;
      if (!step.priced && !Price(step)) continue;
      if (nodes_[step.node].attachment != nullptr) return Trace(step);
      Arrive(step);
    }
    return {};
  }

 private:
  struct Node {
    Pivot pivot;
    // Set on the target's ports.
    const Attachment* attachment = nullptr;
    double cost = 0;
    // No line from here to the target is shorter.
    double remaining = 0;
    // With what it wraps on the left, and on the right.
    std::array<bool, 2> reached = {};
  };

  // The cheapest line to a node, or a port of the source.
  struct Visit {
    Pivot pivot;
    const Attachment* attachment;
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

  void Reset(const std::array<Attachments, 2>& attachments) {
    targets_ = &attachments[1];
    nodes_.clear();
    visits_.clear();
    queue_.clear();
    hazard_open_.assign(pricer_->hazards().size(), false);
    rival_open_.assign(pricer_->rival_pricer().rival_paths().size(), false);
    leaning_ = pricer_->hazards().size() > kManyHazards ? kLeaning : 1;
    for (const Attachment& attachment : attachments[0])
      visits_.push_back({{attachment.at, {}}, &attachment, {}, attachment.cost, 0, -1});
    for (const Attachment& attachment : attachments[1])
      Add({.pivot = {attachment.at, {}}, .attachment = &attachment, .cost = attachment.cost});
    const Path& skeleton = leg_->skeleton;
    for (const Role role : kRoles) {
      const Attachment& attachment = attachments[role][0];
      if (attachment.normal == Point{} || !leg_->at_tip[role]) continue;
      const double run = std::max({attachment.stub, pricer_->options().margin, kShortestSegment});
      const Point stub_end = OutToGrid(
          {attachment.at + attachment.normal * run, attachment.normal * -1}, GridOf(*pricer_));
      AddNode({attachment.at + attachment.normal * Dot(stub_end - attachment.at, attachment.normal),
               {}},
              1);
    }
    for (size_t i = 1; i + 1 < skeleton.size(); ++i) AddBend({skeleton[i], {}}, kSlackBendCost);
    for (size_t i = 0; i < pricer_->hazards().size(); ++i) {
      if (pricer_->hazards()[i].obstacle.own) OpenHazard(i);
    }
  }

  // A bend lies on the grid where there is room.
  void AddBend(const Pivot& pivot, double extra) {
    const double grid = GridOf(*pricer_);
    const Point snapped = OutToGrid(pivot, grid);
    AddNode({snapped, pivot.inward}, extra);
    if (snapped != pivot.at) AddNode(pivot, extra + kOffGridCost + 3 * grid);
  }

  void AddNode(const Pivot& pivot, double extra) {
    if (nodes_.size() >= kMostNodes || !pricer_->window().Holds(Box::Around(pivot.at))) return;
    Node node = {.pivot = pivot, .cost = pricer_->options().costs.bend + extra};
    node.remaining = kInfinity;
    for (const Attachment& attachment : *targets_) {
      node.remaining =
          std::min(node.remaining, Distance(pivot.at, attachment.at) + attachment.cost);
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
    const ResolvedShape& shape = *pricer_->hazards()[index].obstacle.shape;
    for (const Pivot& pivot : PivotsRound(shape, *pricer_)) AddBend(pivot, 0);
  }

  // The ways past a route are outside its bends and round the shapes at its ends.
  void OpenRival(size_t index) {
    if (rival_open_[index] || nodes_.size() >= kMostNodes) return;
    rival_open_[index] = true;
    const RivalPricer::RivalPath& rival_path = pricer_->rival_pricer().rival_paths()[index];
    if (rival_path.settled) {
      const double spacing = std::max(pricer_->options().spacing, 2.0);
      for (const Pivot& pivot : PivotsRound(rival_path.rival, spacing)) AddBend(pivot, 0);
    }
    if (leaning_ > 1) return;
    for (size_t i = 0; i < pricer_->hazards().size(); ++i) {
      const ResolvedShape* shape = pricer_->hazards()[i].obstacle.shape;
      const auto& [source, target] = rival_path.rival.connector->ends;
      if (shape == source.shape || shape == target.shape) OpenHazard(i);
    }
  }

  static bool MayTurn(const Visit& visit, Point way) {
    if (visit.attachment != nullptr) return visit.attachment->Admits(way);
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
    if (visit.attachment != nullptr) cost += StubCost(*visit.attachment, length);
    if (node.attachment != nullptr) {
      if (!node.attachment->Admits(way * -1)) return;
      cost += StubCost(*node.attachment, length);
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
    const double toll = pricer_->Toll({points,
                                       {visit.attachment != nullptr && leg_->at_tip[0],
                                        node.attachment != nullptr && leg_->at_tip[1]}},
                                      &met);
    if (toll == 0) return true;
    step.cost += toll;
    step.priority += toll;
    step.priced = true;
    if (step.cost + node.remaining < bound_) {
      if (node.attachment != nullptr) bound_ = step.cost;
      Push(step);
    }
    for (const int hazard : met.hazards) OpenHazard(hazard);
    for (const int rival_path : met.rival_paths) OpenRival(rival_path);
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
  const Attachments* targets_ = nullptr;
  Pricer* pricer_ = nullptr;
  double bound_ = 0;
  // Whether a detour is worth it was decided for the skeleton, with all routes in view.
  double longest_ = 0;
  double leaning_ = 1;
  std::vector<Node> nodes_;
  std::vector<Visit> visits_;
  std::vector<Step> queue_;
  std::vector<bool> hazard_open_;
  std::vector<bool> rival_open_;
};

// What a line pays for the port at one of its ends. Infinite if none admits it.
double AttachmentCost(const Path& path, Role role, const Attachments& attachments) {
  const Point run = FromEnd(path, role, 1) - FromEnd(path, role, 0);
  double least = kInfinity;
  for (const Attachment& attachment : attachments) {
    if (attachment.at != FromEnd(path, role, 0) || !attachment.Admits(Unit(run))) continue;
    least = std::min(least, attachment.cost + StubCost(attachment, Norm(run)));
  }
  return least;
}

// The cost of a line as the search counts it, or infinity once it is sure to reach `bound`.
double CostOf(const Path& path, const Leg& leg, const std::array<Attachments, 2>& attachments,
              double bound, Pricer& pricer) {
  const int count = SegmentCount(path);
  double cost = AttachmentCost(path, 0, attachments[0]) + AttachmentCost(path, 1, attachments[1]) +
                pricer.options().costs.bend * (count - 1);
  for (int i = 0; i < count; ++i) {
    const Point run = path[i + 1] - path[i];
    cost += Norm(run) + 100 * std::max(kShortestSegment - Norm(run), 0.0);
    if (i > 0 && Dot(Unit(path[i] - path[i - 1]), Unit(run)) < kSharpestCosine) return kInfinity;
  }
  for (int i = 0; i < count && cost < bound; ++i) {
    cost +=
        pricer.Toll({{&path[i], 2}, {i == 0 && leg.at_tip[0], i == count - 1 && leg.at_tip[1]}});
  }
  return cost < bound ? cost : kInfinity;
}

// Drops the bends that can go, and draws in those that the line took over from the skeleton.
void TakeUpSlack(const Leg& leg, const std::array<Attachments, 2>& attachments, Pricer& pricer,
                 Path& path) {
  constexpr size_t kMostPoints = 32;
  constexpr int kRounds = 3;
  if (path.size() == 2 || path.size() > kMostPoints) return;
  double cost = CostOf(path, leg, attachments, kInfinity, pricer);
  const auto accept = [&](const Path& trial) {
    const double trial_cost = CostOf(trial, leg, attachments, cost - 1e-6, pricer);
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
          trial[i] = OutToGrid({path[i] + (path[toward] - path[i]) * share, {}}, GridOf(pricer));
          accept(trial);
        }
      }
    }
    if (cost == before) break;
  }
}

}  // namespace

Path PullTaut(const Leg& leg, const std::array<Attachments, 2>& attachments, Pricer& pricer) {
  thread_local Search search;
  const double bound = CostOf(leg.skeleton, leg, attachments, kInfinity, pricer) +
                       kSlackBendCost * static_cast<double>(leg.skeleton.size());
  Path path = search.Run(leg, attachments, bound, pricer);
  if (path.empty()) path = leg.skeleton;
  TakeUpSlack(leg, attachments, pricer, path);
  return path;
}

}  // namespace elbow
