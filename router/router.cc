#include "elbow/router.h"

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "router/pipeline/chooser.h"
#include "router/pipeline/intake.h"
#include "router/pipeline/revision.h"
#include "router/pipeline/stages.h"
#include "router/pipeline/version.h"
#include "router/pipeline/workers.h"
#include "router/scene/canonical.h"

namespace elbow {
namespace {

const RouteRecord* Counterpart(const RouteRecord& record, const DrawingVersion& base) {
  return base.FindRecord(record.hash, record.connector->given.id);
}

// Previews the records that are not in the base, since only their final routes are sure to follow.
void Preview(std::span<RouteRecord* const> records, const DrawingVersion& base,
             const RunOptions& run) {
  if (!run.preview) return;
  std::vector<Route> routes;
  for (const RouteRecord* record : records) {
    const Path& path = record->PathAfter(kPlan);
    if (path.size() < 2 || Counterpart(*record, base) != nullptr) continue;
    routes.push_back({
        .connector = record->connector->given.id,
        .points = {path.begin(), path.end()},
        .source_heading = HeadingOf(LeavingDirection(path, 0)),
        .target_heading = HeadingOf(LeavingDirection(path, 1)),
        .outcome = record->drafts[kPlan].pierces ? Outcome::kBlocked : Outcome::kClear,
    });
  }
  if (!routes.empty()) run.preview(std::move(routes));
}

absl::Status RunStages(Revision& revision, Chooser& chooser, const DrawingVersion& base,
                       const RunOptions& run) {
  Workers workers(run);
  const DrawingVersion& version = revision.version();
  for (int depth = 0; depth <= kDeepest && !workers.stopped(); ++depth) {
    revision.set_depth(depth);
    chooser.Run(workers);
    PlanRoutes(revision, workers,
               [&](std::span<RouteRecord* const> records) { Preview(records, base, run); });
    for (int pass = 0; pass < kNegotiationPasses; ++pass) NegotiateRoutes(pass, revision, workers);
    for (Axis axis : {0, 1}) SpaceRoutes(axis, revision, workers);
    StyleRoutes(revision, workers);
    chooser.DisturbGuests();
    if (version.guests.size() == 0 && chooser.idle()) break;
  }
  if (workers.stopped()) return workers.status();
  FinishRoutes(revision, workers);
  workers.LimitSteps(version.steps, version.connector_count);
  return workers.status();
}

void ListChanges(const Revision& revision, const DrawingVersion& base, Update& update) {
  update.changed.reserve(revision.open_records().size());
  for (const RouteRecord* record : revision.open_records()) {
    const RouteRecord* before = Counterpart(*record, base);
    if (before != nullptr && before->route == record->route) continue;
    update.changed.push_back(&record->route);
    if (record->out_of_budget()) ++update.effort.routes_out_of_budget;
  }
}

}  // namespace

struct Drawing::State {
  DrawingVersion version;
};

Drawing::Drawing() {
  static const auto* const kEmpty = new std::shared_ptr<const State>(
      std::make_shared<State>(DrawingVersion(std::make_shared<Meter>(), Options())));
  state_ = *kEmpty;
}

Drawing::Drawing(std::shared_ptr<const State> state) : state_(std::move(state)) {}

absl::StatusOr<Update> Drawing::Apply(const Edit& edit, const RunOptions& run) const {
  if (absl::Status status = Validate(edit); !status.ok()) return status;
  const DrawingVersion& base = state_->version;
  const Options options = edit.options ? Canonical(*edit.options) : base.options;
  std::shared_ptr<State> next;
  std::optional<Edit> whole;
  if (state_ == Drawing().state_) {
    next = std::make_shared<State>(DrawingVersion(std::make_shared<Meter>(), options));
  } else if (options != base.options) {
    // Every decision read the options.
    whole = WholeScene(base, edit);
    next = std::make_shared<State>(DrawingVersion(base.meter, options));
  } else {
    next = std::make_shared<State>(base);
  }
  Revision revision(next->version);
  Chooser chooser(revision);
  TakeIn(whole ? *whole : edit, next->version, revision, chooser);
  if (absl::Status status = RunStages(revision, chooser, base, run); !status.ok()) return status;
  Update update = {.drawing = Drawing(std::move(next)), .effort = {revision.CountDecisions()}};
  revision.Seal();
  ListChanges(revision, base, update);
  return update;
}

std::vector<const Route*> Drawing::routes() const {
  std::vector<const Route*> routes;
  routes.reserve(connector_count());
  state_->version.records.ForEach(
      [&](const Shared<RouteRecord>& record) { routes.push_back(&record->route); });
  return routes;
}

size_t Drawing::shape_count() const { return state_->version.shapes.size(); }
size_t Drawing::connector_count() const { return state_->version.records.size(); }
size_t Drawing::family_bytes() const {
  return state_->version.meter->load(std::memory_order_relaxed);
}

}  // namespace elbow
