// Spacing works by channel: a set of slides linked by zones that meet. A channel's result depends
// on its members alone, so an edit solves again only the channels that a pending record is, or was,
// in.

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "router/pipeline/budget.h"
#include "router/pipeline/scene_reader.h"
#include "router/pipeline/stages.h"
#include "router/spacing/channel.h"
#include "router/spacing/slide.h"

namespace elbow {
namespace {

// Fewer records than this are not worth a thread.
constexpr size_t kRecordsPerThread = 64;

// A channel is crowded if its members meet more than this many others each.
constexpr int64_t kCrowdedPairs = 8;

struct Move {
  const RouteRecord* record;
  int segment;
  double to;
};

// The segments of shallower routes in a channel, which others make way for.
class Fixtures {
 public:
  void Add(const RouteRecord& record, const Box& reach, Axis axis) {
    const Path& path = record.PathAfter(kStyle - 1);
    for (int i = 0; i < SegmentCount(path); ++i) {
      if (!RunsAlong(path, i, Other(axis)) || !SegmentBox(path, i).Meets(reach)) continue;
      const double at = At(path[i], axis);
      const Interval line = {at, at};
      slides_.try_emplace({&record, i}, Slide{.segment = i,
                                              .kind = Slide::Kind::kAnchored,
                                              .extent = SegmentBox(path, i)[Other(axis)],
                                              .at = at,
                                              .wish = at,
                                              .hard = line,
                                              .margins = line,
                                              .stubs = line});
    }
  }

  // As members with no record to move.
  void AppendTo(std::vector<Member>& members) const {
    for (const auto& [key, slide] : slides_) {
      const RouteRecord& record = *key.first;
      members.push_back({record.connector.get(), &record.PathAfter(kStyle - 1), &slide, nullptr});
    }
  }

 private:
  absl::flat_hash_map<std::pair<const RouteRecord*, int>, Slide> slides_;
};

class Spacer {
 public:
  Spacer(Axis axis, Revision& revision, Workers& workers)
      : axis_(axis),
        stage_(kSpace + axis),
        spacing_(revision.version().options.spacing),
        revision_(revision),
        workers_(workers) {}

  void Run() {
    Measure(revision_.Pending(stage_));
    if (workers_.stopped()) return;
    const std::vector<RouteRecord*> records = revision_.Pending(stage_);
    // A channel that spans two shares is solved in both, with one result.
    const size_t shares =
        std::clamp<size_t>(records.size() / kRecordsPerThread, 1, workers_.size());
    std::vector<std::vector<Move>> moves(shares);
    workers_.ForEach(shares, 1, [&](size_t share, Workspace& workspace) {
      workspace.visited.clear();
      for (size_t i = records.size() * share / shares; i < records.size() * (share + 1) / shares;
           ++i) {
        if (i % 32 == 31 ? workers_.Poll() : workers_.stopped()) return;
        for (const Slide& slide : records[i]->slides[axis_]) {
          SolveChannel(*records[i], slide, workspace, moves[share]);
        }
      }
    });
    if (workers_.stopped()) return;
    for (const std::vector<Move>& share : moves) {
      for (const Move& move : share) Make(move);
    }
    for (const auto& [record, path] : before_) {
      if (path == record->spaced[axis_]) continue;
      revision_.ExtendTerritory(*record, stage_);
      revision_.Reopen(*record, stage_ + 1);
      if (stage_ + 1 == kStyle) revision_.DisturbByChange(*record, stage_, path);
    }
  }

 private:
  // Where another slide, or a fixture, may bear on a slide.
  Box Reach(const Slide& slide) const {
    return slide.Zone(axis_, spacing_).Grown(revision_.depth() > 0 ? spacing_ / 2 : 0);
  }

  void Measure(const std::vector<RouteRecord*>& records) {
    std::vector<Slides> old_slides(revision_.all_new() ? 0 : records.size());
    std::vector<Reads> reads(records.size());
    before_.resize(records.size());
    workers_.ForEach(records.size(), kRecordsPerThread, [&](size_t i, Workspace& workspace) {
      RouteRecord& record = *records[i];
      SceneReader reader(revision_.version(), record, stage_, workers_, workspace);
      const Path& path = record.PathAfter(stage_ - 1);
      Slides slides =
          MeasureSlides(*record.connector, path, axis_, reader, workspace.search.obstacles);
      if (!record.fresh) old_slides[i] = std::move(record.slides[axis_]);

      record.slides[axis_] = std::move(slides);
      reads[i] = reader.TakeReads();
      reads[i].routes = revision_.depth() > 0;
      for (const Slide& slide : record.slides[axis_]) reads[i].region.Add(Reach(slide));
      before_[i] = {&record, std::exchange(record.spaced[axis_], path)};
    });
    if (workers_.stopped()) return;
    revision_.TakeReopened();
    for (size_t i = 0; i < records.size(); ++i) {
      revision_.NoteReads(*records[i], stage_, std::move(reads[i]));
      if (records[i]->fresh) continue;
      for (const Slide& slide : old_slides[i]) {
        if (std::ranges::count(records[i]->slides[axis_], slide) == 0)
          revision_.DisturbBySlide(slide, axis_, revision_.depth());
      }
    }
    for (const auto& [record, stage] : revision_.TakeReopened()) {
      before_.emplace_back(record, record->spaced[axis_]);
    }
  }

  // The slides of this depth whose zones meet a box, and that `own` must be spaced from.
  void FindCandidates(const RouteRecord& own, const Box& box,
                      std::vector<std::pair<Box, Member>>& found) const {
    found.clear();
    const auto add = [&](const RouteRecord& record) {
      for (const Slide& slide : record.slides[axis_]) {
        const Box zone = slide.Zone(axis_, spacing_);
        if (!zone.Meets(box) || record.connector->depth != revision_.depth()) continue;
        found.push_back(
            {zone, {record.connector.get(), &record.PathAfter(stage_ - 1), &slide, &record}});
      }
    };
    if (revision_.version().options.independent) return add(own);
    revision_.version().ForRecordsNear(box, add);
  }

  void SolveChannel(const RouteRecord& first, const Slide& seed, Workspace& workspace,
                    std::vector<Move>& moves) const {
    if (!workspace.visited.insert(&seed).second) return;
    const DrawingVersion& version = revision_.version();
    int64_t pairs = 0;
    Fixtures fixtures;
    std::vector<Member>& members = workspace.members;
    members = {{first.connector.get(), &first.PathAfter(stage_ - 1), &seed, &first}};
    Box searched;
    for (size_t i = 0; i < members.size(); ++i) {
      const Box zone = members[i].slide->Zone(axis_, spacing_);
      if (!searched.Holds(zone)) {
        // In a crowded channel the zones lie on each other, and one query serves most of them.
        const bool crowded = pairs > kCrowdedPairs * static_cast<int64_t>(i) &&
                             2 * searched.Common(zone).area() > zone.area();
        searched = crowded ? searched.Hull(zone) : zone;
        FindCandidates(first, searched, workspace.candidates);
      }
      for (auto& [its_zone, member] : workspace.candidates) {
        if (!zone.Meets(its_zone)) continue;
        ++pairs;
        if (member.slide == nullptr) continue;
        if (workspace.visited.insert(member.slide).second) members.push_back(member);
        // It need not be looked up again.
        member.slide = nullptr;
      }
      if (revision_.depth() > 0 && !version.options.independent) {
        const Box reach = Reach(*members[i].slide);
        version.ForRecordsNear(reach, [&](const RouteRecord& record) {
          if (record.connector->depth < revision_.depth()) fixtures.Add(record, reach, axis_);
        });
      }
      if (pairs > kMostPairsInChannel) return workers_.RefuseChannel(*first.connector);
      if (i % 256 == 255 && workers_.Poll()) return;
    }
    fixtures.AppendTo(members);
    const std::span<const double> places =
        workspace.channel.Spread(members, axis_, version.options);
    for (size_t i = 0; i < members.size(); ++i) {
      const RouteRecord* record = members[i].record;
      if (record == nullptr) continue;
      const int segment = members[i].slide->segment;
      if (At(record->spaced[axis_][segment], axis_) != places[i])
        moves.push_back({record, segment, places[i]});
    }
  }

  void Make(const Move& move) {
    RouteRecord& record = revision_.Open(*move.record);
    if (!record.pending[stage_]) before_.emplace_back(&record, record.spaced[axis_]);
    MoveSegment(*record.connector, move.segment, axis_, move.to, record.spaced[axis_]);
  }

  const Axis axis_;
  const Stage stage_;
  const double spacing_;
  Revision& revision_;
  Workers& workers_;
  // Lines that may have moved, each with a path that it had.
  std::vector<std::pair<RouteRecord*, Path>> before_;
};

}  // namespace

void SpaceRoutes(Axis axis, Revision& revision, Workers& workers) {
  Spacer(axis, revision, workers).Run();
}

}  // namespace elbow
