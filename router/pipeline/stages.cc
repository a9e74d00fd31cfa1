#include "router/pipeline/stages.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "router/finish/finish.h"
#include "router/pipeline/in_turn.h"
#include "router/pipeline/view.h"
#include "router/search/search.h"
#include "router/style/style.h"

namespace elbow {
namespace {

constexpr size_t kPlanBatch = 1024;

Sketch Plan(const Job& job, View& view) {
  if (job.searched()) return PlanAlone(job, view, view.workspace().search);
  if (!job.fixed()) return {StraightPath(job, view.options())};
  return {Path(job.connector.fixed_route.begin(), job.connector.fixed_route.end())};
}

}  // namespace

void PlanRoutes(Revision& revision, Crew& crew,
                absl::FunctionRef<void(std::span<Line* const>)> found) {
  const std::vector<Line*> lines = revision.Pending(kPlan);
  std::vector<std::pair<Sketch, Reads>> plans;
  for (size_t first = 0; first < lines.size(); first += kPlanBatch) {
    const auto batch = std::span(lines).subspan(first, std::min(kPlanBatch, lines.size() - first));
    plans.resize(batch.size());
    crew.ForEach(batch.size(), 16, [&](size_t i, Workspace& workspace) {
      View view(revision.world(), *batch[i], kPlan, crew, workspace);
      plans[i] = {Plan(*batch[i]->job, view), view.reads()};
      if (view.overspent()) crew.Refuse(*batch[i]->job);
    });
    if (crew.stopped()) return;
    for (size_t i = 0; i < batch.size(); ++i) {
      Line& line = *batch[i];
      auto& [sketch, reads] = plans[i];
      std::swap(line.sketches[kPlan], sketch);
      revision.Record(line, kPlan, reads);
      if (sketch == line.sketches[kPlan]) continue;
      revision.Reopen(line, kNegotiate);
      if (!line.job->searched()) revision.DisturbByChange(line, kPlan, sketch.path);
    }
    found(batch);
  }
  revision.IndexNewLines();
}

void NegotiateRoutes(int pass, Revision& revision, Crew& crew) {
  if (crew.stopped()) return;
  const Stage stage = kNegotiate + pass;
  const auto decide = [&](const Line& line, View& view) {
    const Sketch& current = line.sketches[stage - 1];
    if (!line.job->searched() || view.options().independent) return current;

    return Negotiate(*line.job, current, view, view.workspace().search);
  };
  const auto keep = [&](Line& line, Sketch sketch) {
    std::swap(line.sketches[stage], sketch);
    // Spacing takes only the path.
    if (stage + 1 < kSpace ? sketch != line.sketches[stage]
                           : sketch.path != line.PathAfter(stage)) {
      revision.Reopen(line, stage + 1);
    }

    return sketch.path != line.PathAfter(stage);
  };
  // Most routes come out as they went in, so this lets the threads that work ahead be right.
  for (Line* line : revision.open_lines()) {
    if (line->fresh) line->sketches[stage] = line->sketches[stage - 1];
  }
  InTurn(stage, revision, crew, decide, keep).Run();
}

void StyleRoutes(Revision& revision, Crew& crew) {
  const auto decide = [](const Line& line, View& view) {
    return DrawInStyle(*line.job, line.PathAfter(kStyle - 1), view);
  };
  const auto keep = [&](Line& line, Stroke stroke) {
    std::swap(line.stroke, stroke);
    if (stroke != line.stroke) revision.Reopen(line, kFinish);
    return stroke.points != line.stroke.points;
  };
  InTurn(kStyle, revision, crew, decide, keep).Run();
}

void FinishRoutes(Revision& revision, Crew& crew) {
  const auto decide = [](const Line& line, View& view) {
    return Finish(*line.job, line.stroke, view);
  };
  const auto keep = [](Line& line, Route route) {
    std::swap(line.route, route);
    return route.labels != line.route.labels;
  };
  InTurn(kFinish, revision, crew, decide, keep).Run();
}

}  // namespace elbow
