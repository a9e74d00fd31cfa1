#include "router/style/visibility.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "router/style/pivots.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

// One search stops at the first of these. The best line that it has by then, or else the skeleton,
// is still pulled taut among all the shapes and routes.
constexpr size_t kSearchNodes = 192;
constexpr int64_t kSearchWork = 400'000;
// A leg past more shapes than this is searched in sections, none shorter than kShortestSection.
constexpr double kHazardsOfSection = 48;
constexpr double kShortestSection = 1000;
// No bend is sharper than about 150 degrees.
constexpr double kSharpestCosine = -0.87;
// The price of each unit by which a first segment falls short of the stub.
constexpr double kShortStubPrice = 3;
constexpr double kShortHeadCost = 150;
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
  return kShortStubPrice * std::max(attachment.stub - length - kInLine, 0.0) +
         (length < attachment.head - kInLine ? kShortHeadCost : 0);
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
    const int64_t most_work = pricer.work() + kSearchWork;
    while (!queue_.empty() && pricer.work() < most_work && !pricer.exhausted()) {
      std::ranges::pop_heap(queue_, Later);
      Step step = queue_.back();
      queue_.pop_back();
      if (nodes_[step.node].reached[step.hand]) continue;
      if (!step.priced && !Price(step)) continue;
      if (nodes_[step.node].attachment != nullptr) return Trace(step);
      Arrive(step);
    }
    return best_ ? Trace(*best_) : Path{};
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
    best_.reset();
    open_hazards_.clear();
    open_rivals_.clear();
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
    for (const Path& barrier : pricer_->barriers()) {
      for (const Pivot& pivot : PivotsRound(barrier, Spacing())) AddBend(pivot, 0);
    }
    for (size_t i = 0; i < pricer_->hazards().size(); ++i) {
      if (pricer_->hazards()[i].obstacle.own) OpenHazard(i);
    }
  }

  double Spacing() const { return std::max(pricer_->options().spacing, 2.0); }

  // A bend lies on the grid where there is room.
  void AddBend(const Pivot& pivot, double extra) {
    const double grid = GridOf(*pricer_);
    const Point snapped = OutToGrid(pivot, grid);
    AddNode({snapped, pivot.inward}, extra);
    if (snapped != pivot.at) AddNode(pivot, extra + kOffGridCost + 3 * grid);
  }

  void AddNode(const Pivot& pivot, double extra) {
    if (nodes_.size() >= kSearchNodes || !pricer_->window().Holds(Box::Around(pivot.at))) return;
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

  // Notes the index. False if it was there already, or the search has nodes enough.
  bool Open(size_t index, std::vector<size_t>& open) const {
    if (nodes_.size() >= kSearchNodes || std::ranges::count(open, index) > 0) return false;
    open.push_back(index);
    return true;
  }

  void OpenHazard(size_t index) {
    if (!Open(index, open_hazards_)) return;
    const ResolvedShape& shape = *pricer_->hazards()[index].obstacle.shape;
    for (const Pivot& pivot : PivotsRound(shape, *pricer_)) AddBend(pivot, 0);
  }

  // The ways past a route are outside its bends and round the shapes at its ends.
  void OpenRival(size_t index) {
    if (!Open(index, open_rivals_)) return;
    // A copy, since opening a hazard may look up more routes.
    const RivalPricer::RivalPath rival_path = pricer_->rival_pricer().rival_paths()[index];
    // A route from the same port can also be followed.
    if (rival_path.rival.connector->style != Style::kCurved) {
      for (int i = 1; i < SegmentCount(rival_path.course); ++i) {
        AddNode({rival_path.course[i], {}}, 0);
      }
    }
    if (rival_path.settled) {
      const double apart = std::max(Spacing(), rival_path.lane_gap);
      for (const Pivot& pivot : PivotsRound(rival_path.rival, apart)) AddBend(pivot, 0);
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
      if (node.attachment != nullptr) {
        bound_ = step.cost;
        best_ = step;
      }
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
  // The cheapest step to the target that has been priced.
  std::optional<Step> best_;
  // Whether a detour is worth it was decided for the skeleton, with all routes in view.
  double longest_ = 0;
  double leaning_ = 1;
  std::vector<Node> nodes_;
  std::vector<Visit> visits_;
  std::vector<Step> queue_;
  std::vector<size_t> open_hazards_;
  std::vector<size_t> open_rivals_;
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

// The cost, as the search counts it, of the part of a line from point `first` to point `last`, or
// infinity once it is sure to reach `bound`.
double CostOf(const Path& path, int first, int last, const Leg& leg,
              const std::array<Attachments, 2>& attachments, double bound, Pricer& pricer) {
  const int count = SegmentCount(path);
  double cost = pricer.options().costs.bend * (last - first - 1);
  if (first == 0) cost += AttachmentCost(path, kSource, attachments[kSource]);
  if (last == count) cost += AttachmentCost(path, kTarget, attachments[kTarget]);
  for (int i = first; i < last; ++i) {
    const double length = Distance(path[i], path[i + 1]);
    cost += length + 100 * std::max(kShortestSegment - length, 0.0);
  }
  for (int i = std::max(first, 1); i <= std::min(last, count - 1); ++i) {
    if (Dot(Unit(path[i] - path[i - 1]), Unit(path[i + 1] - path[i])) < kSharpestCosine)
      return kInfinity;
  }
  for (int i = first; i < last && cost < bound; ++i) {
    cost +=
        pricer.Toll({{&path[i], 2}, {i == 0 && leg.at_tip[0], i == count - 1 && leg.at_tip[1]}});
  }
  return cost < bound ? cost : kInfinity;
}

// Drops the bends that can go, and draws in those that the line took over from the skeleton.
void TakeUpSlack(const Leg& leg, const std::array<Attachments, 2>& attachments, Pricer& pricer,
                 Path& path) {
  constexpr int kRounds = 3;
  absl::InlinedVector<bool, 8> slack;
  for (const Point& p : path) {
    slack.push_back(PassesNear(leg.skeleton, Box::Around(p)));
  }
  bool changed = true;
  for (int round = 0; round < kRounds && std::exchange(changed, false); ++round) {
    for (int i = 1; i < SegmentCount(path) && !pricer.exhausted(); ++i) {
      double cost = CostOf(path, i - 1, i + 1, leg, attachments, kInfinity, pricer);
      // Whether the line up to `last` has become cheaper than it was up to the next bend.
      const auto improves = [&](int last) {
        const double trial = CostOf(path, i - 1, last, leg, attachments, cost - 1e-6, pricer);
        if (trial == kInfinity) return false;
        cost = trial;
        return changed = true;
      };
      const Point bend = path[i];
      path.erase(path.begin() + i);
      if (improves(i)) {
        slack.erase(slack.begin() + i--);
        continue;
      }
      path.insert(path.begin() + i, bend);
      if (!slack[i] || round == kRounds - 1) continue;
      for (const int toward : {i - 1, i + 1}) {
        for (const double share : {0.5, 0.25, 0.125}) {
          const Point before = path[i];
          path[i] = OutToGrid({before + (path[toward] - before) * share, {}}, GridOf(pricer));
          if (!improves(i + 1)) path[i] = before;
        }
      }
    }
  }
}

// Cuts a leg into parts of about one length, so that each passes few enough shapes for one search.
std::vector<Leg> Sections(const Leg& leg, const Pricer& pricer) {
  const Path& skeleton = leg.skeleton;
  const double length = LengthOf(skeleton);
  const double count =
      std::min(std::ceil(static_cast<double>(pricer.hazards().size()) / kHazardsOfSection),
               std::floor(length / kShortestSection));
  if (count < 2) return {leg};
  std::vector<Leg> sections = {{.skeleton = {skeleton[0]}, .at_tip = {leg.at_tip[0], false}}};
  // A cut near a bend would leave a segment too short to draw.
  constexpr double kLeastRest = 4 * kShortestSegment;
  double due = length / count;
  for (int i = 0; i < SegmentCount(skeleton); ++i) {
    const double run = Distance(skeleton[i], skeleton[i + 1]);
    for (due = std::max(due, kLeastRest); due < run - kLeastRest; due += length / count) {
      const Point cut = skeleton[i] + (skeleton[i + 1] - skeleton[i]) * (due / run);
      sections.back().skeleton.push_back(cut);
      sections.push_back({.skeleton = {cut}, .at_tip = {}});
    }
    due -= run;
    sections.back().skeleton.push_back(skeleton[i + 1]);
  }
  sections.back().at_tip[1] = leg.at_tip[1];
  return sections;
}

}  // namespace

Path PullTaut(const Leg& leg, const std::array<Attachments, 2>& attachments, Pricer& pricer) {
  thread_local Search search;
  const std::vector<Leg> sections = Sections(leg, pricer);
  Path path;
  for (const Leg& section : sections) {
    const Path& skeleton = section.skeleton;
    std::array<Attachments, 2> stops = attachments;
    if (&section != &sections.back()) stops[kTarget] = {{.at = skeleton.back()}};
    if (!path.empty()) {
      stops[kSource] = {{path.back(), Unit(path.back() - Neck(path, kTarget)), kSharpestCosine}};
      path.pop_back();
    }
    const double bound =
        CostOf(skeleton, 0, SegmentCount(skeleton), section, stops, kInfinity, pricer) +
        kSlackBendCost * static_cast<double>(skeleton.size());
    const Path found = search.Run(section, stops, bound, pricer);
    const Path& part = found.empty() ? skeleton : found;
    path.insert(path.end(), part.begin(), part.end());
  }
  TakeUpSlack(leg, attachments, pricer, path);
  return path;
}

}  // namespace elbow
