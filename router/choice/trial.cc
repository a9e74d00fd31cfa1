#include "router/choice/trial.h"

#include <utility>

#include "router/geometry/crossing.h"
#include "router/search/search.h"
#include "router/style/style.h"

namespace elbow {
namespace {

// Each unit of a straight route inside a shape. It avoids nothing, but may take the clearer pin.
constexpr double kStraightInside = 8;

int Crossings(const Path& a, const Path& b) {
  int count = 0;
  for (int i = 0; i < SegmentCount(a); ++i) {
    for (int j = 0; j < SegmentCount(b); ++j)
      count += Crosses(a[i], a[i + 1], b[j], b[j + 1]) ? 1 : 0;
  }
  return count;
}

}  // namespace

Trial Try(const ResolvedConnector& open, Choice choice, Setting& setting) {
  const ResolvedConnector connector(open, choice);
  Surroundings& surroundings = setting.SeenBy(connector);
  Trial trial = {.choice = std::move(choice)};
  if (connector.searched()) {
    DraftRoute draft = PlanAlone(connector, surroundings, setting.scratch());
    trial.path = std::move(draft.path);
    trial.cost = draft.cost;
    trial.pierces = draft.pierces;
    if (draft.pierces) trial.trespasses = TrespassesOf(connector, trial.path, surroundings);
  } else {
    trial.path = StraightPath(connector, surroundings.options());
    trial.trespasses = TrespassesOf(connector, trial.path, surroundings);
    trial.cost = 0;
    for (int i = 0; i < SegmentCount(trial.path); ++i)
      trial.cost += Distance(trial.path[i], trial.path[i + 1]);
    for (const Trespass& trespass : trial.trespasses)
      trial.cost += kStraightInside * trespass.length;
  }
  for (const Site& site : setting.sites) {
    if (site.host == nullptr) continue;
    surroundings.Spend(SegmentCount(trial.path) * std::ssize(*site.route));
    trial.cost += surroundings.options().costs.crossing * Crossings(trial.path, *site.route);
  }
  // A plan that was cut short says nothing of the choice.
  if (!surroundings.Spend(0)) trial.cost = kInfinity;
  setting.SeenBy(open);
  return trial;
}

}  // namespace elbow
