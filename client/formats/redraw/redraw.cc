#include "client/formats/redraw/redraw.h"

#include <utility>

namespace elbow::formats {
namespace {

constexpr int kMaxRounds = 8;

std::vector<ArrowReport> NameArrows(const Study& study) {
  std::vector<ArrowReport> reports;
  for (const StudiedArrow& arrow : study.arrows) {
    ArrowReport& report = reports.emplace_back();
    report.id = arrow.id;
    report.left = arrow.left;
    if (!arrow.labels.empty()) report.label = arrow.labels[0].text;
    for (int e = 0; e < 2; ++e) {
      if (const Obstacle* shape = study.ShapeAt(arrow.ends[e].place)) report.ends[e] = shape->text;
    }
  }
  return reports;
}

void DropUnpicked(const Request& request, Report& report) {
  std::erase_if(report.arrows, [&](const ArrowReport& arrow) {
    return request.only && !request.only->contains(arrow.id);
  });
}

}  // namespace

absl::StatusOr<Study> StudyPage(const Document& document, size_t index) {
  absl::StatusOr<Sketch> sketch = document.ReadSketch(index);
  if (!sketch.ok()) return sketch.status();
  return MakeStudy(*std::move(sketch));
}

absl::StatusOr<Report> Redraw(Document& document, size_t index, const Request& request,
                              const RouteFunction& route) {
  // A round often ends with the scene that the next one starts with.
  std::string last_scene;
  absl::StatusOr<v1::RouteResponse> last_routes;
  const RouteFunction route_once = [&](const v1::Scene& scene) {
    std::string bytes = scene.SerializeAsString();
    if (!last_routes.ok() || bytes != last_scene) last_routes = route(scene);
    last_scene = std::move(bytes);
    return last_routes;
  };

  Report report;
  for (int round = 0; round < kMaxRounds && !report.settled; ++round) {
    const absl::StatusOr<Study> study = StudyPage(document, index);
    if (!study.ok()) return study.status();
    if (round == 0) report.arrows = NameArrows(*study);
    const absl::StatusOr<Plan> plan = MakePlan(*study, request, route_once);
    if (!plan.ok()) return plan.status();
    Changes changes;
    for (size_t i = 0; i < plan->size(); ++i) {
      if ((*plan)[i].change) changes[study->arrows[i].id] = *(*plan)[i].change;
    }
    const absl::StatusOr<Ids> changed = document.Apply(index, changes);
    if (!changed.ok()) return changed.status();
    report.settled = changed->empty();

    for (size_t i = 0; i < plan->size(); ++i) {
      const Verdict& verdict = (*plan)[i];
      ArrowReport& arrow = report.arrows[i];
      if (!arrow.changed) arrow.faults_before = verdict.faults;
      arrow.faults_after = verdict.faults;
      if (changed->contains(arrow.id)) {
        arrow.changed = true;
        const Companion* companion = Abandoned(study->arrows[i], verdict.change->course.line);
        if (companion != nullptr && round == 0) arrow.abandoned = companion->id;
      }
      arrow.left = arrow.changed ? std::nullopt : verdict.left;
    }
  }
  DropUnpicked(request, report);
  return report;
}

Report ReportAsItIs(const Study& study, const Request& request) {
  Report report = {.arrows = NameArrows(study), .settled = true};
  for (size_t i = 0; i < study.arrows.size(); ++i) {
    std::optional<Reason>& left = report.arrows[i].left;
    if (!left && request.mend && !study.arrows[i].known()) left = Reason::kUnsure;
  }
  DropUnpicked(request, report);
  return report;
}

}  // namespace elbow::formats
