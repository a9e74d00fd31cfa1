#include "router/choice/choose.h"

#include <optional>
#include <utility>

#include "router/choice/current.h"
#include "router/choice/mend.h"
#include "router/choice/pins.h"
#include "router/choice/places.h"

namespace elbow {
namespace {

Choice Keep(const Diagnosis& current) { return {.ends = current.pins.ends, .kept = true}; }

}  // namespace

Choice Choose(const ResolvedConnector& open, Setting& setting) {
  std::optional<Diagnosis> current;
  if (open.given.current_route.size() >= 2) current = Diagnose(open, setting);
  if (current && current->connects() && current->trespasses.empty()) return Keep(*current);

  Places places = {PlacesOf(open, kSource, setting), PlacesOf(open, kTarget, setting)};
  const Trial afresh = BestPair(open, places, setting);
  if (!current) return afresh.choice;
  const Costs& costs = setting.SeenBy(open).options().costs;
  if (current->connects() && IsExcused(open, *current, afresh, costs)) return Keep(*current);
  return open.searched() ? Mend(open, *current, std::move(places), afresh, setting) : afresh.choice;
}

}  // namespace elbow
