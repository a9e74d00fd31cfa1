// Spacing works by channel: a set of slides linked by zones that meet. A channel's result depends
// on its members alone, so an edit solves again only the channels that a pending line is, or was,
// in.

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "router/pipeline/stages.h"
#include "router/pipeline/view.h"
#include "router/spacing/channel.h"
#include "router/spacing/slide.h"

namespace elbow {
namespace {

// Fewer lines than this are not worth a thread.
constexpr size_t kLinesPerThread = 64;

struct Move {
  const Line* line;
  int segment;
  double to;
};

class Spacer {
 public:
  Spacer(Axis axis, Revision& revision, Crew& crew)
      : axis_(axis),
        stage_(kSpace + axis),
        spacing_(revision.world().options.spacing),
        revision_(revision),
        crew_(crew) {}

  void Run() {
    Measure(revision_.Pending(stage_));
    if (crew_.stopped()) return;
    const std::vector<Line*> lines = revision_.Pending(stage_);
    // A channel that spans two shares is solved in both, with one result.
    const size_t shares = std::clamp<size_t>(lines.size() / kLinesPerThread, 1, crew_.size());
    std::vector<std::vector<Move>> moves(shares);
    crew_.ForEach(shares, 1, [&](size_t share, Workspace& workspace) {
      workspace.visited.clear();
      for (size_t i = lines.size() * share / shares; i < lines.size() * (share + 1) / shares; ++i) {
        if (i % 32 == 31 ? crew_.Poll() : crew_.stopped()) return;
        for (const Slide& slide : lines[i]->slides[axis_]) {
          SolveChannel(*lines[i], slide, workspace, moves[share]);
        }
      }
    });
    if (crew_.stopped()) return;
    for (const std::vector<Move>& share : moves) {
      for (const Move& move : share) Make(move);
    }
    for (const auto& [line, path] : before_) {
      if (path == line->spaced[axis_]) continue;
      revision_.Record(*line, stage_, line->reads[stage_]);
      revision_.Reopen(*line, stage_ + 1);
      if (stage_ + 1 == kStyle) revision_.DisturbByChange(*line, stage_, path);
    }
  }

 private:
  void Measure(const std::vector<Line*>& lines) {
    std::vector<Slides> old_slides(revision_.all_new() ? 0 : lines.size());
    before_.resize(lines.size());
    crew_.ForEach(lines.size(), kLinesPerThread, [&](size_t i, Workspace& workspace) {
      Line& line = *lines[i];
      View view(revision_.world(), line, stage_, crew_, workspace);
      const Path& path = line.PathAfter(stage_ - 1);
      Slides slides = MeasureSlides(*line.job, path, axis_, view, workspace.search.obstacles);
      if (!line.fresh) old_slides[i] = std::move(line.slides[axis_]);

      line.slides[axis_] = std::move(slides);
      line.reads[stage_] = {view.reads().region.Hull(line.Zone(axis_, spacing_))};
      before_[i] = {&line, std::exchange(line.spaced[axis_], path)};
    });
    if (crew_.stopped()) return;
    revision_.TakeReopened();
    for (size_t i = 0; i < lines.size(); ++i) {
      revision_.Record(*lines[i], stage_, lines[i]->reads[stage_]);
      if (lines[i]->fresh) continue;
      for (const Slide& slide : old_slides[i]) {
        if (std::ranges::count(lines[i]->slides[axis_], slide) == 0)
          revision_.DisturbBySlide(slide, axis_);
      }
    }
    for (const auto& [line, stage] : revision_.TakeReopened()) {
      before_.emplace_back(line, line->spaced[axis_]);
    }
  }

  void SolveChannel(const Line& first, const Slide& seed, Workspace& workspace,
                    std::vector<Move>& moves) const {
    if (!workspace.visited.insert(&seed).second) return;
    const World& world = revision_.world();
    View view(world, first, stage_, crew_, workspace);
    std::vector<Member>& members = workspace.members;
    members = {{first.job.get(), &first.PathAfter(stage_ - 1), &seed, &first}};
    for (size_t i = 0; i < members.size(); ++i) {
      const Box zone = members[i].slide->Zone(axis_, spacing_);
      int64_t steps = 0;
      const auto gather = [&](const Line& line) {
        ++steps;
        for (const Slide& slide : line.slides[axis_]) {
          if (!zone.Meets(slide.Zone(axis_, spacing_))) continue;
          if (!workspace.visited.insert(&slide).second) continue;
          members.push_back({line.job.get(), &line.PathAfter(stage_ - 1), &slide, &line});
        }
      };
      if (world.options.independent) {
        gather(first);
      } else {
        world.ForLinesNear(zone, gather);
      }
      if (view.Spend(steps)) continue;
      if (view.overspent()) crew_.Refuse(*first.job);
      return;
    }
    const std::span<const double> places = workspace.channel.Spread(members, axis_, world.options);
    for (size_t i = 0; i < members.size(); ++i) {
      const Line* line = members[i].line;
      const int segment = members[i].slide->segment;
      if (At(line->spaced[axis_][segment], axis_) != places[i])
        moves.push_back({line, segment, places[i]});
    }
  }

  void Make(const Move& move) {
    Line& line = revision_.Open(*move.line);
    if (!line.pending[stage_]) before_.emplace_back(&line, line.spaced[axis_]);
    MoveSegment(*line.job, move.segment, axis_, move.to, line.spaced[axis_]);
  }

  const Axis axis_;
  const Stage stage_;
  const double spacing_;
  Revision& revision_;
  Crew& crew_;
  // Lines that may have moved, each with a path that it had.
  std::vector<std::pair<Line*, Path>> before_;
};

}  // namespace

void SpaceRoutes(Axis axis, Revision& revision, Crew& crew) { Spacer(axis, revision, crew).Run(); }

}  // namespace elbow
