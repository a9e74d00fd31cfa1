// Runs a stage whose decisions are made one after another, each seeing those before it.
//
// Threads work ahead on a batch. A result is accepted in its turn only if nothing that it read has
// changed since, and is otherwise worked out again. So the outcome is that of one thread.

#ifndef ROUTER_PIPELINE_IN_TURN_H_
#define ROUTER_PIPELINE_IN_TURN_H_

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "router/pipeline/crew.h"
#include "router/pipeline/line.h"
#include "router/pipeline/revision.h"
#include "router/pipeline/view.h"

namespace elbow {

// `Decide` is Result(const Line&, View&). `Keep` is bool(Line&, Result): it stores the result,
// reopens the line's next stage if need be, and says whether other lines see a change.
template <typename Decide, typename Keep>
class InTurn {
 public:
  InTurn(Stage stage, Revision& revision, Crew& crew, Decide decide, Keep keep)
      : stage_(stage), revision_(revision), crew_(crew), decide_(decide), keep_(keep) {}

  void Run() {
    const std::vector<Line*> lines = revision_.PendingInOrder(stage_);
    revision_.TakeReopened();
    // Waking threads costs more than a small edit does.
    const bool alone = crew_.size() == 1 || lines.size() < kFewLines;
    size_t batch_size = kFirstBatch;
    for (size_t first = 0; first < lines.size() && !crew_.Poll();) {
      const size_t count = std::min(batch_size, lines.size() - first);
      ahead_.resize(alone ? 0 : count);
      crew_.ForEach(ahead_.size(), 1 + count / 32, [&](size_t i, Workspace& workspace) {
        ahead_[i] = Work(*lines[first + i], workspace);
      });
      changes_.clear();
      size_t redone = 0;
      for (size_t i = 0; i < count && !crew_.stopped(); ++i) {
        Line& line = *lines[first + i];
        RunLatecomers(&line);
        const bool good = !alone && !Stale(ahead_[i].reads);
        redone += good ? 0 : 1;
        Accept(line, good ? std::move(ahead_[i]) : Work(line, crew_.workspace()));
      }
      first += count;
      if (alone) continue;
      // The decisions that are redone are the slow ones, so even a few are too many.
      batch_size = std::clamp<size_t>(redone * 32 > count ? count * 2 / 3 : count * 5 / 4 + 1,
                                      2 * crew_.size(), kLargestBatch);
    }
    RunLatecomers(nullptr);
  }

 private:
  static constexpr size_t kFewLines = 128;
  static constexpr size_t kFirstBatch = 32;
  static constexpr size_t kLargestBatch = 256;

  struct Decision {
    std::invoke_result_t<Decide, const Line&, View&> result;
    Reads reads;
    bool overspent = false;
  };

  struct Change {
    Box bounds;
    double label_reach;
    Path path;
  };

  static bool Follows(const Line* a, const Line* b) { return Precedes(*b->job, *a->job); }

  Decision Work(const Line& line, Workspace& workspace) const {
    View view(revision_.world(), line, stage_, crew_, workspace);
    return {decide_(line, view), view.reads(), view.overspent()};
  }

  bool Stale(const Reads& reads) const {
    return reads.routes && std::ranges::any_of(changes_, [&](const Change& change) {
             const Box region = reads.region.Grown(change.label_reach);
             return change.bounds.Meets(region) && PassesNear(change.path, region);
           });
  }

  void Accept(Line& line, Decision decision) {
    if (decision.overspent) crew_.Refuse(*line.job);
    if (crew_.stopped()) return;
    const Path before = line.PathAfter(stage_);
    const bool changed = keep_(line, std::move(decision.result));
    revision_.Record(line, stage_, decision.reads);
    const Path& after = line.PathAfter(stage_);
    if (changed && !ahead_.empty()) {
      for (const Path* path : {&before, &after}) {
        changes_.push_back({BoundsOf(*path), line.job->label_reach, *path});
      }
    }
    if (!changed && !line.fresh) return;
    revision_.DisturbByChange(line, stage_, line.fresh ? Path() : before);
    for (const auto& [reopened, stage] : revision_.TakeReopened()) {
      if (stage != stage_) continue;
      latecomers_.push_back(reopened);
      std::ranges::push_heap(latecomers_, Follows);
    }
  }

  // Runs the lines that this stage itself has reopened, up to `next`.
  void RunLatecomers(const Line* next) {
    while (!latecomers_.empty() && (next == nullptr || Follows(next, latecomers_.front())) &&
           !crew_.Poll()) {
      std::ranges::pop_heap(latecomers_, Follows);
      Line& line = *latecomers_.back();
      latecomers_.pop_back();
      Accept(line, Work(line, crew_.workspace()));
    }
  }

  const Stage stage_;
  Revision& revision_;
  Crew& crew_;
  const Decide decide_;
  const Keep keep_;
  std::vector<Decision> ahead_;
  // Where results have changed since the work ahead was done.
  std::vector<Change> changes_;
  // A heap, earliest on top.
  std::vector<Line*> latecomers_;
};

}  // namespace elbow

#endif  // ROUTER_PIPELINE_IN_TURN_H_
