// The next version of a world while an edit is at work on it: which lines must repeat which stages.
//
// The invariant: a line that is not pending at a stage has the result there that a full run would
// give, if its own result at the stage before stands. So whoever changes a shape or a path must
// disturb the lines that read it, and whoever changes a line's result must reopen its next stage.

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
  // The revision's own copy of a line.
  Line& Open(const Line& line);
  // Makes a line repeat a stage.
  void Reopen(const Line& line, Stage stage);

  // Each of these reopens the lines that read something that has changed.
  void DisturbByShape(const Box& padded);
  void DisturbByRemoval(const Line& gone);
  // `before` is the path that `line` had at `stage`.
  void DisturbByChange(const Line& line, Stage stage, const Path& before);
  // `slide` has left its channel.
  void DisturbBySlide(const Slide& slide, Axis axis);

  // Records what a line read at a stage, once it holds that stage's result.
  void Record(Line& line, Stage stage, const Reads& reads);

  // In the order in which they were opened.
  std::span<Line* const> open_lines() const { return open_; }
  // The valid lines that are pending at a stage: with neighbours together, or by Precedes.
  std::vector<Line*> Pending(Stage stage) const;
  std::vector<Line*> PendingInOrder(Stage stage);
  // The lines reopened since the last call, each with the stage.
  std::vector<std::pair<Line*, Stage>> TakeReopened() { return std::exchange(reopened_, {}); }

  // Ends the edit. Nothing is pending afterwards.
  void Seal();

 private:
  // Reopens each line near a box at the stages from `first` to `last` that `affected` names.
  template <typename Predicate>
  void Disturb(const Box& box, Stage first, Stage last, Predicate affected);

  World& world_;
  std::vector<Line*> open_;
  size_t new_lines_ = 0;
  std::vector<std::pair<Line*, Stage>> reopened_;
  // The first lines of open_, by Precedes.
  std::vector<Line*> ordered_;
};

}  // namespace elbow

#endif  // ROUTER_PIPELINE_REVISION_H_
