#include "router/style/traffic.h"

#include <algorithm>
#include <optional>

#include "router/style/ports.h"
#include "router/style/tips.h"

namespace elbow {
namespace {

// Among more routes than this, a connector takes no notice of any.
constexpr size_t kMostRivals = 512;
// A curve is priced as about this many segments.
constexpr int kCurveRuns = 10;

constexpr double kDisplacingShare = 0.3;

bool KeepsItsSkeleton(const Rival& rival) {
  return !rival.job->searched() || rival.job->style == Style::kOrthogonal ||
         rival.path->size() == 2;
}

// The straight line that a polyline will most likely take, if no known shape is in its way.
std::optional<Path> LikelyLine(const Rival& rival, const std::vector<Obstacle>& obstacles) {
  const Job& job = *rival.job;
  if (job.style == Style::kOctilinear || job.self_loop() || !job.connector.vias.empty()) return {};
  // More than two bends mean that it is going round something.
  if (rival.path->size() > 4) return {};
  const Path line = DirectLine(job, *rival.path);
  for (const int side : {0, 1}) {
    const Point way = Unit(FromEnd(*rival.path, side, 1) - FromEnd(*rival.path, side, 0));
    const bool free = Roams(job.ends[side]) || IsLoose(job.ends[side]);
    if (!free && Dot(way, Unit(line[1 - side] - line[side])) < 0.5) return {};
  }

  const Box box = SegmentBox(line, 0);
  for (const Obstacle& obstacle : obstacles) {
    const Figure& figure = obstacle.body->figure;
    if (!figure.box().Meets(box) || figure.Clip(line[0], line[1], 1).empty()) continue;
    if (!figure.Holds(line[0], 1) && !figure.Holds(line[1], 1)) return {};
  }
  return line;
}

// The least distance, up to `spacing`, at which another route runs beside the skeleton.
double RoomBeside(const Path& skeleton, const std::vector<Rival>& rivals, double spacing) {
  double room = spacing;
  for (int i = 0; i < SegmentCount(skeleton); ++i) {
    const Axis axis = RunsAlong(skeleton, i, 0) ? 0 : 1;
    const Box reach = SegmentBox(skeleton, i).Grown(spacing);
    const Interval span = SegmentBox(skeleton, i)[axis];
    for (const Rival& rival : rivals) {
      const Path& path = *rival.path;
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

void Traffic::AddRun(Point a, Point b, const Box& window, Track& track) {
  const Box reach = Box::Between(a, b).Grown(room_);
  if (a == b || !reach.Meets(window)) return;
  runs_.push_back({a, Unit(b - a), Distance(a, b), reach});
  track.reach = track.reach.Hull(reach);
  track.last = runs_.size();
}

void Traffic::Survey(const Job& job, const Path& skeleton, const Box& window,
                     const std::vector<Obstacle>& obstacles, Surroundings& surroundings) {
  costs_ = surroundings.options().costs;
  // A curve saves more by a short cut than it seems to: the bends of its guide are not drawn.
  if (job.style == Style::kCurved) costs_.crossing *= 2;
  surroundings.FindRivals(window, kMostRivals, rivals_);
  const double spacing = surroundings.options().spacing;
  const double given = RoomBeside(skeleton, rivals_, spacing);

  room_ = std::max(0.98 * given, 1.5);
  // An octilinear route leaves a lane for those that it displaces.
  displacing_share_ = given < 0.9 * spacing             ? 1
                      : job.style == Style::kOctilinear ? 0
                                                        : kDisplacingShare;
  tracks_.clear();
  runs_.clear();
  for (const Rival& rival : rivals_) {
    Track track = {.rival = rival,
                   .first = runs_.size(),
                   .last = runs_.size(),
                   .settled = Precedes(*rival.job, job) || KeepsItsSkeleton(rival),
                   .shares_trunk = false};
    for (const End& mine : job.ends) {
      for (const End& theirs : rival.job->ends) track.shares_trunk |= ShareTrunk(mine, theirs);
    }
    const std::optional<Path> line = track.settled ? std::nullopt : LikelyLine(rival, obstacles);
    const Path& path = line ? *line : *rival.path;
    const int count = SegmentCount(path);
    const bool sampled = rival.job->style == Style::kCurved && count > kCurveRuns;
    const int stride = sampled ? std::min(count / kCurveRuns + 1, 4) : 1;
    for (int i = 0; i < count;) {
      const int next = i == 0 || i == count - 1 ? i + 1 : std::min(i + stride, count - 1);
      AddRun(path[i], path[next], window, track);
      i = next;
    }
    if (track.last > track.first) tracks_.push_back(track);
  }
}

Traffic::Meeting Traffic::Meet(const Track& track, const Stretch& stretch) const {
  const bool has_bends = !stretch.smooth && track.rival.job->style != Style::kCurved;
  const bool may_touch = !track.shares_trunk && has_bends;
  // Routes that fork from one trunk meet at their bends, and do not cross there.
  const double slack = track.shares_trunk ? 1e-6 : 0;
  Meeting meeting;
  for (size_t i = 0; i + 1 < stretch.points.size(); ++i) {
    const Point a = stretch.points[i];
    const Point b = stretch.points[i + 1];
    const Box box = Box::Between(a, b);
    if (!track.reach.Meets(box)) continue;
    double nearest = room_;
    for (size_t r = track.first; r < track.last; ++r) {
      const Run& run = runs_[r];
      if (!run.reach.Meets(box)) continue;
      const Point aside = {Cross(run.way, a - run.from), Cross(run.way, b - run.from)};
      if (std::min(aside.x, aside.y) > room_ || std::max(aside.x, aside.y) < -room_) continue;
      const Point along = {Dot(run.way, a - run.from), Dot(run.way, b - run.from)};
      if (std::min(aside.x, aside.y) < -slack && std::max(aside.x, aside.y) >= slack) {
        const double at = along.x + (along.y - along.x) * aside.x / (aside.x - aside.y);
        if (at >= slack && at < run.length - slack) ++meeting.crossings;
      }
      if (!track.shares_trunk && 2 * std::abs(aside.y - aside.x) < std::abs(along.y - along.x)) {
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

double Traffic::Toll(const Stretch& stretch, const Box& bounds, Encounters* met) const {
  double total = 0;
  for (size_t i = 0; i < tracks_.size(); ++i) {
    const Track& track = tracks_[i];
    if (!track.reach.Meets(bounds) || !stretch.MayMeet(track.reach)) continue;
    const Meeting meeting = Meet(track, stretch);
    const int odd = meeting.crossings % 2;
    const double crossings =
        track.settled ? meeting.crossings : odd + (meeting.crossings - odd) * displacing_share_;
    const double toll =
        (crossings + meeting.touches) * costs_.crossing + meeting.crowding * costs_.overlap;
    if (toll > 0 && met != nullptr) met->tracks.push_back(static_cast<int>(i));
    total += toll;
  }
  return total;
}

int Traffic::CountDisplaced(const Stretch& stretch) const {
  return static_cast<int>(std::ranges::count_if(tracks_, [&](const Track& track) {
    return !track.settled && !track.shares_trunk && Meet(track, stretch).crossings >= 2;
  }));
}

}  // namespace elbow
