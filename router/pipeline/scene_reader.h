// The surroundings of one record at one stage.

#ifndef ROUTER_PIPELINE_SCENE_READER_H_
#define ROUTER_PIPELINE_SCENE_READER_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "router/pipeline/route_record.h"
#include "router/pipeline/version.h"
#include "router/pipeline/workers.h"
#include "router/scene/surroundings.h"

namespace elbow {

class SceneReader final : public Surroundings {
 public:
  SceneReader(const DrawingVersion& version, const RouteRecord& record, Stage stage,
              Workers& workers, Workspace& workspace)
      : SceneReader(version, *record.connector, stage, workers, workspace) {}
  SceneReader(const DrawingVersion& version, const ResolvedConnector& connector, Stage stage,
              Workers& workers, Workspace& workspace)
      : version_(version),
        connector_(&connector),
        stage_(stage),
        workers_(workers),
        workspace_(workspace) {}

  const Options& options() const override { return version_.options; }
  void FindObstacles(const Box& box, std::vector<Obstacle>& found) override;
  void FindBackdrops(const Box& box, std::vector<Obstacle>& found) override;
  void FindExposedObstacles(const Region& region, std::vector<Obstacle>& found) override;
  using Surroundings::FindRivals;
  void FindRivals(const Region& region, std::vector<Rival>& found) override;
  bool FindFewRivals(const Region& region, size_t most, std::vector<Rival>& found) override;
  bool Spend(int64_t steps) override;
  void GiveUp() override { reads_.out_of_budget = true; }

  // Goes on with the same decision, for a variant of the connector.
  void ReadFor(const ResolvedConnector& connector) { connector_ = &connector; }
  Workspace& workspace() { return workspace_; }
  Reads TakeReads() { return std::move(reads_); }

 private:
  // `hidden` says which shapes to leave out.
  template <typename Predicate>
  void FindShapes(const BoxTree<const ResolvedShape*>& index, std::span<const Box> boxes,
                  Predicate hidden, std::vector<Obstacle>& found);

  const DrawingVersion& version_;
  const ResolvedConnector* connector_;
  const Stage stage_;
  Workers& workers_;
  Workspace& workspace_;
  Reads reads_;
  int64_t steps_at_poll_ = 0;
};

}  // namespace elbow

#endif  // ROUTER_PIPELINE_SCENE_READER_H_
