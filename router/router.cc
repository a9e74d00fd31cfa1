#include "elbow/router.h"

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "router/pipeline/crew.h"
#include "router/pipeline/intake.h"
#include "router/pipeline/revision.h"
#include "router/pipeline/stages.h"
#include "router/pipeline/world.h"

namespace elbow {
namespace {

const Line* Counterpart(const Line& line, const World& base) {
  return base.FindLine(line.hash, line.job->connector.id);
}

// Previews the lines that are not in the base, since only their final routes are sure to follow.
void Preview(std::span<Line* const> lines, const World& base, const RunOptions& run) {
  if (!run.preview) return;
  std::vector<Route> routes;
  for (const Line* line : lines) {
    const Path& path = line->PathAfter(kPlan);
    if (path.size() < 2 || Counterpart(*line, base) != nullptr) continue;
    routes.push_back({
        .connector = line->job->connector.id,
        .points = {path.begin(), path.end()},
        .source_heading = HeadingOf(LeavingDirection(path, 0)),
        .target_heading = HeadingOf(LeavingDirection(path, 1)),
        .outcome = line->sketches[kPlan].pierces ? Outcome::kBlocked : Outcome::kClear,
    });
  }
  if (!routes.empty()) run.preview(std::move(routes));
}

absl::Status RunStages(Revision& revision, const World& base, const RunOptions& run) {
  Crew crew(run);
  PlanRoutes(revision, crew, [&](std::span<Line* const> lines) { Preview(lines, base, run); });
  for (int pass = 0; pass < kNegotiationPasses; ++pass) NegotiateRoutes(pass, revision, crew);
  for (Axis axis : {0, 1}) SpaceRoutes(axis, revision, crew);
  StyleRoutes(revision, crew);
  FinishRoutes(revision, crew);
  return crew.status();
}

std::vector<const Route*> ChangedRoutes(const Revision& revision, const World& base) {
  std::vector<const Route*> changed;
  changed.reserve(revision.open_lines().size());
  for (const Line* line : revision.open_lines()) {
    const Line* before = Counterpart(*line, base);
    if (before == nullptr || before->route != line->route) changed.push_back(&line->route);
  }
  return changed;
}

}  // namespace

struct Drawing::State {
  World world;
};

Drawing::Drawing() {
  static const auto* const kEmpty = new std::shared_ptr<const State>(
      std::make_shared<State>(World(std::make_shared<Meter>(), Options())));
  state_ = *kEmpty;
}

Drawing::Drawing(std::shared_ptr<const State> state) : state_(std::move(state)) {}

absl::StatusOr<Update> Drawing::Apply(const Edit& edit, const RunOptions& run) const {
  if (absl::Status status = Validate(edit); !status.ok()) return status;
  const World& base = state_->world;
  const Options options = edit.options.value_or(base.options);
  std::shared_ptr<State> next;
  std::optional<Edit> whole;
  if (state_ == Drawing().state_) {
    next = std::make_shared<State>(World(std::make_shared<Meter>(), options));
  } else if (options != base.options) {
    // Every decision read the options.
    whole = WholeScene(base, edit);
    next = std::make_shared<State>(World(base.meter, options));
  } else {
    next = std::make_shared<State>(base);
  }
  Revision revision(next->world);
  TakeIn(whole ? *whole : edit, next->world, revision);
  if (absl::Status status = RunStages(revision, base, run); !status.ok()) return status;
  revision.Seal();
  return Update{Drawing(std::move(next)), ChangedRoutes(revision, base)};
}

std::vector<const Route*> Drawing::routes() const {
  std::vector<const Route*> routes;
  routes.reserve(connector_count());
  state_->world.lines.ForEach([&](const Shared<Line>& line) { routes.push_back(&line->route); });
  return routes;
}

size_t Drawing::shape_count() const { return state_->world.bodies.size(); }
size_t Drawing::connector_count() const { return state_->world.lines.size(); }
size_t Drawing::family_bytes() const {
  return state_->world.meter->load(std::memory_order_relaxed);
}

}  // namespace elbow
