#include "router/pipeline/revision.h"

#include <algorithm>
#include <iterator>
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

std::vector<Line*> Filter(std::span<Line* const> lines, Stage stage) {
  std::vector<Line*> pending;
  pending.reserve(lines.size());
  std::ranges::copy_if(lines, std::back_inserter(pending),
                       [stage](const Line* line) { return line->pending <= stage; });
  return pending;
}

}  // namespace

void Revision::Add(uint64_t hash, Shared<Job> job) {
  Shared<Line> shared = Shared<Line>::Make(*world_.meter);
  Line& line = shared.Writable();
  line.hash = hash;
  line.job = std::move(job);
  if (line.job->valid()) {
    line.pending = kPlan;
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

Line& Revision::Reopen(const Line& line, Stage stage) {
  Line& own = world_.WritableLineAt(line.key()).Writable();
  if (own.pending == kStages) open_.push_back(&own);
  if (stage < own.pending) {
    own.pending = stage;
    reopened_.push_back(&own);
  }
  return own;
}

template <typename Predicate>
void Revision::Disturb(const Box& box, Stage first, Stage last, Predicate affected) {
  if (all_new()) return;
  world_.ForLinesNear(box, [&](const Line& line) {
    for (Stage stage = first; stage <= last && stage < line.pending; ++stage) {
      if (!affected(line, stage)) continue;
      Reopen(line, stage);
      return;
    }
  });
}

void Revision::DisturbByShape(const Box& padded) {
  Disturb(padded, kPlan, kFinish,
          [&](const Line& line, Stage stage) { return line.reads[stage].region.Meets(padded); });
}

void Revision::DisturbByRemoval(const Line& gone) {
  const double spacing = world_.options.spacing;
  Disturb(gone.territory, kNegotiate, kFinish, [&](const Line& line, Stage stage) {
    if (IsSpacing(stage)) {
      return line.Zone(stage - kSpace, spacing).Meets(gone.Zone(stage - kSpace, spacing));
    }
    return Sees(line, stage, gone, gone.PathAfter(stage)) ||
           Sees(line, stage, gone, gone.PathAfter(stage - 1));
  });
}

void Revision::DisturbByPath(const Line& line, Stage stage, const Path& path) {
  if (all_new() || path.empty()) return;
  const Box box = BoundsOf(path).Grown(line.job->label_reach);
  // Later lines see it at this stage, and earlier ones at the next.
  Disturb(box, stage, std::min(stage + 1, kFinish), [&](const Line& reader, Stage at) {
    return (at > stage || Precedes(*line.job, *reader.job)) && Sees(reader, at, line, path);
  });
}

void Revision::DisturbByZone(const Box& zone, Stage stage) {
  if (zone.empty()) return;
  Disturb(zone, stage, stage, [&](const Line& line, Stage) {
    return line.Zone(stage - kSpace, world_.options.spacing).Meets(zone);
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
    line->pending = kStages;
    world_.WritableLineAt(line->key()).Recount();
  }
}

}  // namespace elbow
