#include "router/style/rival_pricer.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "router/search/friction.h"
#include "router/style/attachments.h"
#include "router/style/forecast.h"
#include "router/style/fork.h"
#include "router/style/siblings.h"

namespace elbow {
namespace {

// A curve is priced as about this many segments.
constexpr int kCurveRuns = 10;
constexpr double kChordStray = 1;

// The skeleton went out of its way to save crossings, and a short cut saves its bends as well as
// its length. At the search's price, it would bring them back.
constexpr double kCrossingFactor = 1.5;
// The most that a near miss counts as. More would bend the spokes of a hub.
constexpr double kNearMissCrossings = 0.12;
constexpr double kDisplacingShare = 0.3;
// Closer routes crowd each other whatever the spacing.
constexpr double kLeastRoom = 1.5;

// Fellows whose other ends are nearer than this cannot help closing up.
constexpr double kEndingTogether = 16;
// What it counts as, in crossings, to rejoin a route from the same port.
constexpr double kRejoinCrossings = 2.5;
// The same for an arrowhead that covers another.
constexpr double kHeadClashCrossings = 2;

bool KeepsItsSkeleton(const Rival& rival) {
  return !rival.connector->searched() || rival.connector->style == Style::kOrthogonal ||
         StaysLevel(*rival.connector, *rival.path);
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

void RivalPricer::Reset(const ResolvedConnector& connector, const Path& skeleton, const Box& window,
                        const Options& options) {
  skeleton_ = &skeleton;
  connector_ = &connector;
  window_ = window;
  options_ = &options;
  costs_ = options.costs;
  costs_.crossing = kCrossingFactor * CrossingPrice(options.costs);
  spacing_ = options.spacing;
  reach_ = std::max(spacing_, kLeastRoom);
  rival_paths_.clear();
  runs_.clear();
}

void RivalPricer::AddRun(Point a, Point b, RivalPath& rival_path) {
  const Box reach =
      Box::Between(a, b).Grown(std::max({reach_, rival_path.lane_gap, rival_path.head_gap}));
  if (a == b || !reach.Meets(window_)) return;
  runs_.push_back({a, Unit(b - a), Distance(a, b), reach});
  rival_path.reach = rival_path.reach.Hull(reach);
  rival_path.last = runs_.size();
}

int RivalPricer::Add(const Rival& rival, const std::vector<Obstacle>& obstacles) {
  RivalPath& rival_path = rival_paths_.emplace_back(
      RivalPath{.rival = rival,
                .first = runs_.size(),
                .last = runs_.size(),
                .settled = Precedes(*rival.connector, *connector_) || KeepsItsSkeleton(rival),
                .fork = SharedEnd(*connector_, *skeleton_, rival)});
  const int index = static_cast<int>(rival_paths_.size()) - 1;
  const bool curved = rival.connector->style == Style::kCurved;
  if (rival_path.fork) {
    const Point far = Tip(*skeleton_, Opposite(*rival_path.fork));
    if (std::min(Distance(far, rival.path->front()), Distance(far, rival.path->back())) <
        kEndingTogether) {
      return index;
    }
    // A fellow that has yet to be drawn can keep away by itself, but for a curve that is hemmed in.
    if (!rival_path.settled && curved && !OpenCourse(rival, obstacles, *options_)) {
      rival_path.course = CloseCourse(rival, *options_);
    } else if (rival_path.settled) {
      rival_path.course = *rival.path;
    }
    rival_path.reach = BoundsOf(rival_path.course).Grown(reach_);
    return index;
  }
  if (rival_path.settled && AreSiblings(*connector_, *rival.connector)) {
    const Point aside = RightOf(Unit(skeleton_->back() - skeleton_->front()));
    const double gap = std::min(LaneGap(*connector_, *rival.connector, aside, spacing_),
                                LaneGap(*rival.connector, *connector_, aside, spacing_));
    if (gap > spacing_) rival_path.lane_gap = gap;
  }
  for (const End& mine : connector_->ends) {
    for (const End& theirs : rival.connector->ends) {
      if (mine.pin || mine.shape != theirs.shape) continue;
      rival_path.head_gap = std::max(rival_path.head_gap, (mine.head_size + theirs.head_size) / 2);
    }
  }
  const std::optional<Path> line =
      rival_path.settled ? std::nullopt : OpenCourse(rival, obstacles, *options_);
  // Wide heads push each other along an outline, so a later line will not lie as it would alone.
  if (line && !curved && rival_path.head_gap > spacing_) return index;
  const Path& path = line ? *line : *rival.path;
  const int count = SegmentCount(path);
  const int stride = curved && count > kCurveRuns ? std::min(count / kCurveRuns + 1, 4) : 1;
  for (int i = 0; i < count;) {
    int next = i + 1;
    // Points are skipped only where the chord stays close to them.
    while (next - i < stride && next < count &&
           DistanceToSegment(path[(i + next + 1) / 2], path[i], path[next + 1]) < kChordStray) {
      ++next;
    }
    AddRun(path[i], path[next], rival_path);
    i = next;
  }
  return index;
}

void RivalPricer::MeasureRoom() {
  const double given = RoomBeside(*skeleton_, rival_paths_, spacing_);
  room_ = std::max(0.98 * given, kLeastRoom);
  // An octilinear route leaves a lane for those that it displaces.
  displacing_share_ = given < 0.9 * spacing_                    ? 1
                      : connector_->style == Style::kOctilinear ? 0
                                                                : kDisplacingShare;
}

RivalPricer::Meeting RivalPricer::Meet(const RivalPath& rival_path, const Stretch& stretch) const {
  const bool has_bends = !stretch.smooth && rival_path.rival.connector->style != Style::kCurved;
  const double room = std::max(room_, 0.98 * rival_path.lane_gap);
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
      if (std::min(aside.x, aside.y) > room || std::max(aside.x, aside.y) < -room) continue;
      const Point along = {Dot(run.way, a - run.from), Dot(run.way, b - run.from)};
      if (std::min(aside.x, aside.y) < 0 && std::max(aside.x, aside.y) >= 0) {
        // In the run's own frame, where it lies along the x axis.
        const double at =
            (*MeetingShares({0, 0}, {1, 0}, {along.x, aside.x}, {along.y, aside.y}))[0];
        if (at >= 0 && at < run.length) ++meeting.crossings;
      }
      if (2 * std::abs(aside.y - aside.x) < std::abs(along.y - along.x)) {
        const Interval part = PartWithin(along.x, along.y, {0, run.length})
                                  .Common(PartWithin(aside.x, aside.y, {-room, room}));
        if (!part.empty()) {
          const double apart = std::abs(aside.x + (aside.y - aside.x) * part.middle());
          meeting.crowding += part.length() * Distance(a, b) * (1 - apart / room);
        }
      }
      if (!has_bends) continue;
      const Point to = run.from + run.way * run.length;
      nearest =
          std::min({nearest, DistanceToSegment(a, run.from, to), DistanceToSegment(b, run.from, to),
                    DistanceToSegment(run.from, a, b), DistanceToSegment(to, a, b)});
    }
    const double closeness = 1 - nearest / room_;
    meeting.touches += nearest < 1.25 ? 1 : kNearMissCrossings * closeness * closeness;
  }
  return meeting;
}

bool RivalPricer::HeadsClash(const RivalPath& rival_path, const Stretch& stretch) const {
  if (rival_path.head_gap == 0 || !rival_path.settled) return false;
  for (const Role role : kRoles) {
    const End& mine = connector_->ends[role];
    if (!stretch.at_tip[role] || mine.pin) continue;
    const Point tip = role == kSource ? stretch.points.front() : stretch.points.back();
    for (const Role other : kRoles) {
      const End& theirs = rival_path.rival.connector->ends[other];
      const double apart = Distance(tip, Tip(*rival_path.rival.path, other)) + kInLine;
      if (mine.shape == theirs.shape && apart < (mine.head_size + theirs.head_size) / 2)
        return true;
    }
  }
  return false;
}

double RivalPricer::TollOf(const RivalPath& rival_path, const Stretch& stretch) const {
  if (rival_path.fork) {
    const bool curved =
        connector_->style == Style::kCurved || rival_path.rival.connector->style == Style::kCurved;
    const bool rejoins =
        !stretch.sketch && Rejoins(stretch.points, *rival_path.fork, rival_path.course, curved);
    return rejoins ? kRejoinCrossings * costs_.crossing : 0;
  }
  const Meeting meeting = Meet(rival_path, stretch);
  const int odd = meeting.crossings % 2;
  if (stretch.sketch) return odd * costs_.crossing;
  const double crossings =
      rival_path.settled ? meeting.crossings : odd + (meeting.crossings - odd) * displacing_share_;
  const double clash = HeadsClash(rival_path, stretch) ? kHeadClashCrossings : 0;
  return (crossings + meeting.touches + clash) * costs_.crossing +
         meeting.crowding * costs_.overlap;
}

double RivalPricer::Toll(const Stretch& stretch, const Box& bounds, std::span<const int> indices,
                         int64_t number, Encounters* met) {
  double total = 0;
  for (const int i : indices) {
    RivalPath& rival_path = rival_paths_[i];
    if (!rival_path.reach.Meets(bounds) || !stretch.MayMeet(rival_path.reach)) continue;
    if (std::exchange(rival_path.toll, number) == number) continue;
    const double toll = TollOf(rival_path, stretch);
    if (toll > 0 && met != nullptr) met->rival_paths.push_back(i);
    total += toll;
  }
  return total;
}

bool RivalPricer::PortIsTaken(const End& end, Point port) const {
  return std::ranges::any_of(rival_paths_, [&](const RivalPath& rival_path) {
    return std::ranges::any_of(kRoles, [&](Role role) {
      const End& other = rival_path.rival.connector->ends[role];
      const double room = std::max(1.5 * reach_, (end.head_size + other.head_size) / 2);
      return other.shape == end.shape &&
             Distance(Tip(*rival_path.rival.path, role), port) < room + other.gap;
    });
  });
}

int RivalPricer::CountDisplaced(const Stretch& stretch) const {
  return static_cast<int>(std::ranges::count_if(rival_paths_, [&](const RivalPath& rival_path) {
    return !rival_path.settled && !rival_path.fork && Meet(rival_path, stretch).crossings >= 2;
  }));
}

}  // namespace elbow
