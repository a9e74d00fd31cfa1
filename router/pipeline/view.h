// The surroundings of one line at one stage.

#ifndef ROUTER_PIPELINE_VIEW_H_
#define ROUTER_PIPELINE_VIEW_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "router/pipeline/crew.h"
#include "router/pipeline/line.h"
#include "router/pipeline/world.h"
#include "router/scene/surroundings.h"

namespace elbow {

class View final : public Surroundings {
 public:
  View(const World& world, const Line& line, Stage stage, Crew& crew, Workspace& workspace)
      : world_(world), job_(*line.job), stage_(stage), crew_(crew), workspace_(workspace) {}

  const Options& options() const override { return world_.options; }
  void FindObstacles(const Box& box, std::vector<Obstacle>& found) override;
  void FindBackdrops(const Box& box, std::vector<Obstacle>& found) override;
  bool FindRivals(const Box& box, size_t most, std::vector<Rival>& found) override;
  bool Spend(int64_t steps) override;

  Workspace& workspace() { return workspace_; }
  const Reads& reads() const { return reads_; }
  // Whether the decision took more work than is allowed.
  bool overspent() const { return steps_ > kMostSteps; }

 private:
  // A second or two.
  static constexpr int64_t kMostSteps = 40'000'000;

  void FindBodies(const BoxTree<const Body*>& index, const Box& box, std::vector<Obstacle>& found);

  const World& world_;
  const Job& job_;
  const Stage stage_;
  Crew& crew_;
  Workspace& workspace_;
  Reads reads_;
  int64_t steps_ = 0;
  int64_t steps_at_poll_ = 0;
};

}  // namespace elbow

#endif  // ROUTER_PIPELINE_VIEW_H_
