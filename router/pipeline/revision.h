// The next version of a world while an edit is at work on it: which lines must repeat which stages.
//
// The invariant: a line that is not pending at a stage has the result there that a full run would
// give. So whoever changes a shape or a path must disturb the lines that read it.

#ifndef ROUTER_PIPELINE_REVISION_H_
#define ROUTER_PIPELINE_REVISION_H_

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "router/geometry/plane.h"
#include "router/pipeline/line.h"
#include "router/pipeline/world.h"

namespace elbow {

class Revision {
 public:
  explicit Revision(World& world) : world_(world) {}

  const World& world() const { return world_; }
  // Whether every line has every stage to do, so that there is none to disturb.
  bool all_new() const { return new_lines_ == world_.lines.size(); }

  // Adds a line that has every stage to do. It enters the index at IndexNewLines.
  void Add(uint64_t hash, Shared<Job> job);
  void IndexNewLines();
  // Makes a line repeat the stages from `stage` on, and returns its private copy.
  Line& Reopen(const Line& line, Stage stage);

  // Each of these reopens the lines that read something that has changed.
  void DisturbByShape(const Box& padded);
  void DisturbByRemoval(const Line& gone);
  // `path` is the old or the new result of `line` at `stage`.
  void DisturbByPath(const Line& line, Stage stage, const Path& path);
  void DisturbByZone(const Box& zone, Stage stage);

  // Records what a line read at a stage, once it holds that stage's result.
  void Record(Line& line, Stage stage, const Reads& reads);

  // The lines that are pending at any stage, in the order in which they became so.
  std::span<Line* const> open_lines() const { return open_; }
  // The valid lines that are pending at a stage: with neighbours together, or by Precedes.
  std::vector<Line*> Pending(Stage stage) const;
  std::vector<Line*> PendingInOrder(Stage stage);
  // The lines reopened since the last call.
  std::vector<Line*> TakeReopened() { return std::exchange(reopened_, {}); }

  // Ends the edit. Nothing is pending afterwards.
  void Seal();

 private:
  // Reopens each line near a box at the first stage from `first` to `last` that `affected` names.
  template <typename Predicate>
  void Disturb(const Box& box, Stage first, Stage last, Predicate affected);

  World& world_;
  std::vector<Line*> open_;
  size_t new_lines_ = 0;
  std::vector<Line*> reopened_;
  // The first lines of open_, by Precedes.
  std::vector<Line*> ordered_;
};

}  // namespace elbow

#endif  // ROUTER_PIPELINE_REVISION_H_
