#include "router/style/rival_pricer.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "router/style/attachments.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

// A curve is priced as about this many segments.
constexpr int kCurveRuns = 10;

constexpr double kDisplacingShare = 0.3;
// Closer routes crowd each other whatever the spacing.
constexpr double kLeastRoom = 1.5;

bool KeepsItsSkeleton(const Rival& rival) {
  return !rival.connector->searched() || rival.connector->style == Style::kOrthogonal ||
         rival.path->size() == 2;
}

// The straight line that a polyline will most likely take, if no known shape is in its way.
std::optional<Path> LikelyLine(const Rival& rival, const std::vector<Obstacle>& obstacles) {
  const ResolvedConnector& connector = *rival.connector;
  if (connector.style == Style::kOctilinear || connector.self_loop() ||
      !connector.given.vias.empty())
    return {};
  // More than two bends mean that it is going round something.
  if (rival.path->size() > 4) return {};
  const Path line = DirectLine(connector, *rival.path);
  for (const Role role : kRoles) {
    const Point way = Unit(FromEnd(*rival.path, role, 1) - FromEnd(*rival.path, role, 0));
    const bool free = Roams(connector.ends[role]) || IsLoose(connector.ends[role]);
    if (!free && Dot(way, Unit(line[Opposite(role)] - line[role])) < 0.5) return {};
  }

  const Box box = SegmentBox(line, 0);
  for (const Obstacle& obstacle : obstacles) {
    const Figure& figure = obstacle.shape->figure;
    if (!figure.box().Meets(box) || figure.Clip(line[0], line[1], 1).empty()) continue;
    if (!figure.Holds(line[0], 1) && !figure.Holds(line[1], 1)) return {};
  }
  return line;
}

// The least distance, up to `spacing`, at which another route runs beside the skeleton.
double RoomBeside(const Path& skeleton, const std::vector<RivalPricer::RivalPath>& rival_paths,
                  double spacing) {
  double room = spacing;
  for (int i = 0; i < SegmentCount(skeleton); ++i) {
    const Axis axis = RunsAlong(skeleton, i, 0) ? 0 : 1;
    const Box reach = SegmentBox(skeleton, i).Grown(spacing);
    const Interval span = SegmentBox(skeleton, i)[axis];
    for (const RivalPricer::RivalPath& rival_path : rival_paths) {
      const Path& path = *rival_path.rival.path;
      for (int j = 0; j < SegmentCount(path); ++j) {
        if (!RunsAlong(path, j, axis) || !SegmentBox(path, j).Meets(reach)) continue;
        if (SegmentBox(path, j)[axis].Common(span).length() < 1) continue;
        const double apart = std::abs(At(path[j] - skeleton[i], Other(axis)));
        // Routes on one line are a trunk.
        if (apart > kInLine) room = std::min(room, apart);
      }
    }
  }

  return room;
}

// The part of [0, 1] in which a value that runs from `from` to `to` lies in `range`.
Interval PartWithin(double from, double to, Interval range) {
  if (from == to) return range.Holds(from) ? Interval{0, 1} : Interval{};
  return Interval::Between((range.lo - from) / (to - from), (range.hi - from) / (to - from))
      .Common({0, 1});
}

}  // namespace

void RivalPricer::Reset(const ResolvedConnector& connector, const Box& window,
                        const Options& options) {
  connector_ = &connector;
  window_ = window;
  costs_ = options.costs;
  // A curve saves more by a short cut than it seems to: the bends of its guide are not drawn.
  if (connector.style == Style::kCurved) costs_.crossing *= 2;
  spacing_ = options.spacing;
  reach_ = std::max(spacing_, kLeastRoom);
  rival_paths_.clear();
  runs_.clear();
}

void RivalPricer::AddRun(Point a, Point b, RivalPath& rival_path) {
  const Box reach = Box::Between(a, b).Grown(reach_);
  if (a == b || !reach.Meets(window_)) return;
  runs_.push_back({a, Unit(b - a), Distance(a, b), reach});
  rival_path.reach = rival_path.reach.Hull(reach);
  rival_path.last = runs_.size();
}

int RivalPricer::Add(const Rival& rival, const std::vector<Obstacle>& obstacles) {
  RivalPath rival_path = {
      .rival = rival,
      .first = runs_.size(),
      .last = runs_.size(),
      .settled = Precedes(*rival.connector, *connector_) || KeepsItsSkeleton(rival),
      .shares_trunk = ShareAnyTrunk(*connector_, *rival.connector)};
  const std::optional<Path> line = rival_path.settled ? std::nullopt : LikelyLine(rival, obstacles);
  const Path& path = line ? *line : *rival.path;
  const int count = SegmentCount(path);
  const bool sampled = rival.connector->style == Style::kCurved && count > kCurveRuns;
  const int stride = sampled ? std::min(count / kCurveRuns + 1, 4) : 1;
  for (int i = 0; i < count;) {
    const int next = i == 0 || i == count - 1 ? i + 1 : std::min(i + stride, count - 1);
    AddRun(path[i], path[next], rival_path);
    i = next;
  }
  rival_paths_.push_back(rival_path);
  return static_cast<int>(rival_paths_.size()) - 1;
}

void RivalPricer::MeasureRoom(const Path& skeleton) {
  const double given = RoomBeside(skeleton, rival_paths_, spacing_);
  room_ = std::max(0.98 * given, kLeastRoom);
  // An octilinear route leaves a lane for those that it displaces.
  displacing_share_ = given < 0.9 * spacing_                    ? 1
                      : connector_->style == Style::kOctilinear ? 0
                                                                : kDisplacingShare;
}

RivalPricer::Meeting RivalPricer::Meet(const RivalPath& rival_path, const Stretch& stretch) const {
  const bool has_bends = !stretch.smooth && rival_path.rival.connector->style != Style::kCurved;
  const bool may_touch = !rival_path.shares_trunk && has_bends;
  // Routes that fork from one trunk meet at their bends, and do not cross there.
  const double slack = rival_path.shares_trunk ? 1e-6 : 0;
  Meeting meeting;
  for (size_t i = 0; i + 1 < stretch.points.size(); ++i) {
    const Point a = stretch.points[i];
    const Point b = stretch.points[i + 1];
    const Box box = Box::Between(a, b);
    if (!rival_path.reach.Meets(box)) continue;
    double nearest = room_;
    for (size_t r = rival_path.first; r < rival_path.last; ++r) {
      const Run& run = runs_[r];
      if (!run.reach.Meets(box)) continue;
      const Point aside = {Cross(run.way, a - run.from), Cross(run.way, b - run.from)};
      if (std::min(aside.x, aside.y) > room_ || std::max(aside.x, aside.y) < -room_) continue;
      const Point along = {Dot(run.way, a - run.from), Dot(run.way, b - run.from)};
      if (std::min(aside.x, aside.y) < -slack && std::max(aside.x, aside.y) >= slack) {
        // In the run's own frame, where it lies along the x axis.
        const double at =
            (*MeetingShares({0, 0}, {1, 0}, {along.x, aside.x}, {along.y, aside.y}))[0];
        if (at >= slack && at < run.length - slack) ++meeting.crossings;
      }
      if (!rival_path.shares_trunk &&
          2 * std::abs(aside.y - aside.x) < std::abs(along.y - along.x)) {
        const Interval part = PartWithin(along.x, along.y, {0, run.length})
                                  .Common(PartWithin(aside.x, aside.y, {-room_, room_}));
        if (!part.empty()) {
          const double apart = std::abs(aside.x + (aside.y - aside.x) * part.middle());
          meeting.crowding += part.length() * Distance(a, b) * (1 - apart / room_);
        }
      }
      if (!may_touch) continue;
      const Point to = run.from + run.way * run.length;
      nearest =
          std::min({nearest, DistanceToSegment(a, run.from, to), DistanceToSegment(b, run.from, to),
                    DistanceToSegment(run.from, a, b), DistanceToSegment(to, a, b)});
    }
    const double closeness = 1 - nearest / room_;
    meeting.touches += nearest < 1.25 ? 1 : closeness * closeness / 2;
  }
  return meeting;
}

double RivalPricer::Toll(const Stretch& stretch, const Box& bounds, std::span<const int> indices,
                         int64_t number, Encounters* met) {
  double total = 0;
  for (const int i : indices) {
    RivalPath& rival_path = rival_paths_[i];
    if (!rival_path.reach.Meets(bounds) || !stretch.MayMeet(rival_path.reach)) continue;
    if (std::exchange(rival_path.toll, number) == number) continue;
    const Meeting meeting = Meet(rival_path, stretch);
    const int odd = meeting.crossings % 2;
    const double crossings = rival_path.settled
                                 ? meeting.crossings
                                 : odd + (meeting.crossings - odd) * displacing_share_;
    const double toll =
        (crossings + meeting.touches) * costs_.crossing + meeting.crowding * costs_.overlap;
    if (toll > 0 && met != nullptr) met->rival_paths.push_back(i);
    total += toll;
  }
  return total;
}

int RivalPricer::CountDisplaced(const Stretch& stretch) const {
  return static_cast<int>(std::ranges::count_if(rival_paths_, [&](const RivalPath& rival_path) {
    return !rival_path.settled && !rival_path.shares_trunk &&
           Meet(rival_path, stretch).crossings >= 2;
  }));
}

}  // namespace elbow
