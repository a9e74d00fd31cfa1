// The next version of a version while an edit is at work on it: which records must repeat which
// stages.
//
// The invariant: a record that is not pending at a stage has the result there that a full run would
// give, if its own result at the stage before stands. So whoever changes a shape or a path must
// disturb the records that read it, and whoever changes a record's result must reopen its next
// stage.

#ifndef ROUTER_PIPELINE_REVISION_H_
#define ROUTER_PIPELINE_REVISION_H_

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "router/geometry/plane.h"
#include "router/pipeline/route_record.h"
#include "router/pipeline/version.h"

namespace elbow {

class Revision {
 public:
  explicit Revision(DrawingVersion& version) : version_(version) {}

  const DrawingVersion& version() const { return version_; }
  // Whether every record has every stage to do, so that there is none to disturb.
  bool all_new() const { return new_records_ == version_.records.size(); }

  // The stages before kFinish run for the connectors of one depth at a time, from 0.
  int depth() const { return depth_; }
  void set_depth(int depth) { depth_ = depth; }
  bool Due(const RouteRecord& record, Stage stage) const {
    return record.pending[stage] && (stage == kFinish || record.connector->depth == depth_);
  }

  // Adds a record that has every stage to do. It enters the index at IndexNewRecords.
  void Add(Shared<ResolvedConnector> connector, std::optional<Chosen> chosen = std::nullopt);
  void IndexNewRecords();
  // Takes out a record that this edit did not add. It lives as long as the revision and the base.
  void Remove(const RouteRecord& record);
  // Must follow the removal of open records, before the next stage.
  void ForgetRemoved();
  // The revision's own copy of a record.
  RouteRecord& Open(const RouteRecord& record);
  // Makes a record repeat a stage.
  void Reopen(const RouteRecord& record, Stage stage);

  // Each of these reopens the records that read something that has changed.
  void DisturbByShape(const Box& padded);
  void DisturbByRemoval(const RouteRecord& gone);
  // `before` is the path that `record` had at `stage`.
  void DisturbByChange(const RouteRecord& record, Stage stage, const Path& before);
  // `slide` has left its channel.
  void DisturbBySlide(const Slide& slide, Axis axis, int depth);

  // Records what a record read at a stage, once it holds that stage's result.
  void NoteReads(RouteRecord& record, Stage stage, Reads reads);
  // Makes its territory hold that result.
  void ExtendTerritory(RouteRecord& record, Stage stage);
  // Records a choice that has come out as the record has it.
  void NoteChoice(RouteRecord& record, Chosen chosen);
  // The steps that this edit's decisions have taken. The finished version has at least as many.
  int64_t steps() const { return steps_; }

  // In the order in which they were opened.
  std::span<RouteRecord* const> open_records() const { return open_; }
  // The valid records that are due at a stage: with neighbours together, or by Precedes.
  std::vector<RouteRecord*> Pending(Stage stage) const;
  std::vector<RouteRecord*> PendingInOrder(Stage stage);
  // The records reopened since the last call, each with the stage.
  std::vector<std::pair<RouteRecord*, Stage>> TakeReopened() {
    return std::exchange(reopened_, {});
  }

  // The stages that this edit has opened, over all records.
  size_t CountDecisions() const;
  // Ends the edit. Nothing is pending afterwards.
  void Seal();

 private:
  // Reopens each record near a region at the stages from `first` to `last` that `affected` names.
  template <typename Predicate>
  void Disturb(const Region& region, Stage first, Stage last, Predicate affected);

  void ExtendTerritory(RouteRecord& record, const Box& needed);

  DrawingVersion& version_;
  int depth_ = 0;
  std::vector<RouteRecord*> open_;
  size_t new_records_ = 0;
  std::vector<RouteRecord*> unindexed_;
  std::vector<Shared<RouteRecord>> removed_;
  int64_t steps_ = 0;
  std::vector<std::pair<RouteRecord*, Stage>> reopened_;
  // The first records of open_, by Precedes.
  std::vector<RouteRecord*> ordered_;
};

}  // namespace elbow

#endif  // ROUTER_PIPELINE_REVISION_H_
