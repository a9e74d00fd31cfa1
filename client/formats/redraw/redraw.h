// Reroutes or mends a page of a drawing.

#ifndef ELBOW_CLIENT_FORMATS_REDRAW_REDRAW_H_
#define ELBOW_CLIENT_FORMATS_REDRAW_REDRAW_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/formats/document.h"
#include "client/formats/redraw/plan.h"

namespace elbow::formats {

// What became of an arrow that the request took in.
struct ArrowReport {
  std::string id;
  // The text of its label, and of the shapes at its ends. Each may be empty.
  std::string label;
  std::string ends[2];
  bool changed = false;
  // Only if it has not changed.
  std::optional<Reason> left;
  Faults faults_before;
  Faults faults_after;
  // The id of a caption or a line that it could not stay with.
  std::string abandoned;
};

struct Report {
  std::vector<ArrowReport> arrows;
  // Doing it all again would change nothing.
  bool settled = false;
};

absl::StatusOr<Study> StudyPage(const Document& document, size_t index);

// What is read from a drawing depends on where its arrows are. So this plans and writes again, a
// few times at most, until nothing changes.
absl::StatusOr<Report> Redraw(Document& document, size_t index, const Request& request,
                              const RouteFunction& route);

// The report on a page that is only read.
Report ReportAsItIs(const Study& study, const Request& request);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_REDRAW_REDRAW_H_
