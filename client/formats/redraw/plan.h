// Decides how the arrows of a drawing are to change.

#ifndef ELBOW_CLIENT_FORMATS_REDRAW_PLAN_H_
#define ELBOW_CLIENT_FORMATS_REDRAW_PLAN_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/formats/redraw/faults.h"
#include "client/formats/redraw/page.h"

namespace elbow::formats {

struct Request {
  // Change only what is at fault.
  bool mend = false;
  // Unspecified gives each arrow its own kind.
  v1::Style style = v1::STYLE_ORTHOGONAL;
  // The arrows that may change. Unset, all may.
  std::optional<Ids> only;
};

// Returns a route for each connector, in their order.
using RouteFunction = std::function<absl::StatusOr<v1::RouteResponse>(const v1::Scene&)>;

// What is decided for one arrow.
struct Verdict {
  // The request takes it in.
  bool picked = false;
  std::optional<Reason> left;
  // Those that it has now.
  Faults faults;
  std::optional<Change> change;
};
// One for each arrow.
using Plan = std::vector<Verdict>;

// The scene that routing starts from. If the request is to mend, it has the current routes.
Page FirstPage(const Study& study, const Request& request);

absl::StatusOr<Plan> MakePlan(const Study& study, const Request& request,
                              const RouteFunction& route);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_REDRAW_PLAN_H_
