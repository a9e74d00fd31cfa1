#include "router/pipeline/revision.h"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

namespace elbow {
namespace {

// Room for the later stages, so that a territory seldom has to be indexed again.
constexpr double kSpareTerritory = 64;

// Where other lines can see a line's result at a stage.
Box Footprint(const Line& line, Stage stage) {
  return BoundsOf(line.PathAfter(stage)).Grown(line.job->label_reach);
}

bool Sees(const Line& reader, Stage stage, const Line& line, const Path& path) {
  const Reads& reads = reader.reads[stage];
  return reads.routes &&
         PassesNear(path, reads.region.Grown(stage == kFinish ? line.job->label_reach : 0));
}

// A path without the segments at either end that it has in common with another.
Path Unshared(const Path& path, const Path& other) {
  const auto shortest = std::ssize(path.size() < other.size() ? path : other);
  const auto head = std::ranges::mismatch(path, other).in1 - path.begin();
  const auto tail =
      std::mismatch(path.rbegin(), path.rend(), other.rbegin(), other.rend()).first - path.rbegin();
  if (head + tail >= shortest) return path;
  // A pin may lie far from its shape, where others still heed the side that it takes.
  for (const int side : {0, 1}) {
    if (LeavingDirection(path, side) != LeavingDirection(other, side)) return path;
  }
  return {path.begin() + std::max<ptrdiff_t>(head - 1, 0),
          path.end() - std::max<ptrdiff_t>(tail - 1, 0)};
}

std::vector<Line*> Filter(std::span<Line* const> lines, Stage stage) {
  std::vector<Line*> pending;
  pending.reserve(lines.size());
  std::ranges::copy_if(lines, std::back_inserter(pending),
                       [stage](const Line* line) { return line->pending[stage]; });
  return pending;
}

}  // namespace

void Revision::Add(uint64_t hash, Shared<Job> job) {
  Shared<Line> shared = Shared<Line>::Make(*world_.meter);
  Line& line = shared.Writable();
  line.hash = hash;
  line.open = line.fresh = true;
  line.job = std::move(job);
  if (line.job->valid()) {
    line.pending.set();
  } else {
    line.route = {.connector = line.job->connector.id, .problem = line.job->problem};
  }
  open_.push_back(&line);
  ++new_lines_;
  world_.lines.Insert(line.hash, std::move(shared));
}

void Revision::IndexNewLines() {
  std::vector<BoxTree<LineKey>::Entry> entries;
  entries.reserve(new_lines_);
  for (Line* line : std::span(open_).first(new_lines_)) {
    if (!line->job->valid()) continue;
    line->territory = Footprint(*line, kPlan).Hull(line->job->bounds).Grown(kSpareTerritory);
    line->territory = line->territory.Hull(line->reads[kPlan].region);
    entries.push_back({line->territory, line->key()});
  }
  world_.territories.InsertAll(entries);
}

Line& Revision::Open(const Line& line) {
  Line& own = world_.WritableLineAt(line.key()).Writable();
  if (!std::exchange(own.open, true)) open_.push_back(&own);
  return own;
}

void Revision::Reopen(const Line& line, Stage stage) {
  if (line.pending[stage]) return;
  Line& own = Open(line);
  own.pending[stage] = true;
  reopened_.emplace_back(&own, stage);
}

template <typename Predicate>
void Revision::Disturb(const Box& box, Stage first, Stage last, Predicate affected) {
  if (all_new()) return;
  world_.ForLinesNear(box, [&](const Line& line) {
    for (Stage stage = first; stage <= last; ++stage) {
      if (!line.pending[stage] && affected(line, stage)) Reopen(line, stage);
    }
  });
}

void Revision::DisturbByShape(const Box& padded) {
  Disturb(padded, kPlan, kFinish,
          [&](const Line& line, Stage stage) { return line.reads[stage].region.Meets(padded); });
}

void Revision::DisturbByRemoval(const Line& gone) {
  for (Axis axis : {0, 1}) {
    for (const Slide& slide : gone.slides[axis]) DisturbBySlide(slide, axis);
  }
  Disturb(gone.territory, kNegotiate, kFinish, [&](const Line& line, Stage stage) {
    if (!line.reads[stage].routes) return false;

    const std::optional<Stage> seen = StageSeen(*line.job, stage, *gone.job);
    return seen && Sees(line, stage, gone, gone.PathAfter(*seen));
  });
}

void Revision::DisturbByChange(const Line& line, Stage stage, const Path& before) {
  if (all_new()) return;
  const Path& after = line.PathAfter(stage);
  const auto disturb = [&](const Path& path, Stage first, Stage last) {
    if (path.empty()) return;
    Disturb(BoundsOf(path).Grown(line.job->label_reach), first, last,
            [&](const Line& reader, Stage at) {
              // Finishing leaves a path as it is, so all who finish see the styled one.
              const bool seen = (stage == kStyle && at == kFinish) ||
                                StageSeen(*reader.job, at, *line.job) == stage;
              return seen && Sees(reader, at, line, path);
            });
  };
  // Later lines see it at this stage, and earlier ones at the next. Negotiation looks only at the
  // segments in its window, but a style may look at the whole of a route.
  const bool negotiating = stage < kSpace;
  const Stage last = std::min(stage + 1, negotiating ? kSpace - 1 : kFinish);
  disturb(negotiating ? Unshared(before, after) : before, stage, last);
  disturb(negotiating ? Unshared(after, before) : after, stage, last);
}

void Revision::DisturbBySlide(const Slide& slide, Axis axis) {
  const double spacing = world_.options.spacing;
  const Box zone = slide.Zone(axis, spacing);
  Disturb(zone, kSpace + axis, kSpace + axis, [&](const Line& line, Stage) {
    return std::ranges::any_of(line.slides[axis], [&](const Slide& other) {
      return other.Zone(axis, spacing).Meets(zone);
    });
  });
}

void Revision::Record(Line& line, Stage stage, const Reads& reads) {
  line.reads[stage] = reads;
  if (line.territory.empty()) return;
  const Box needed = reads.region.Hull(Footprint(line, stage));
  if (line.territory.Holds(needed)) return;
  world_.territories.Erase({line.territory, line.key()});
  line.territory = line.territory.Hull(needed.Grown(kSpareTerritory / 4));
  world_.territories.Insert({line.territory, line.key()});
}

std::vector<Line*> Revision::Pending(Stage stage) const { return Filter(open_, stage); }

std::vector<Line*> Revision::PendingInOrder(Stage stage) {
  const auto precedes = [](const Line* a, const Line* b) { return Precedes(*a->job, *b->job); };
  const auto added =
      ordered_.insert(ordered_.end(), open_.begin() + std::ssize(ordered_), open_.end());
  std::sort(added, ordered_.end(), precedes);
  std::inplace_merge(ordered_.begin(), added, ordered_.end(), precedes);
  return Filter(ordered_, stage);
}

void Revision::Seal() {
  for (Line* line : open_) {
    line->open = line->fresh = false;
    line->pending.reset();
    world_.WritableLineAt(line->key()).Recount();
  }
}

}  // namespace elbow
