#include "router/search/untangle.h"

#include <algorithm>

#include "router/scene/comfort.h"

namespace elbow {
namespace {

Via LineAlong(Axis axis, double at) { return axis == 0 ? Via{.y = at} : Via{.x = at}; }

// Whether an end segment seems to run on into one of a rival's that cannot move aside.
bool RunsInto(const Path& path, Role role, const Rival& rival, double reach) {
  const Box own = Box::Between(Tip(path, role), Neck(path, role));
  const Axis axis = AxisOf(LeavingDirection(path, role));
  const Box near = Box::On(axis, own[axis].Grown(kInLine), own[Other(axis)].Grown(reach));
  for (int i = 0; i < SegmentCount(*rival.path); ++i) {
    if (RunsAlong(*rival.path, i, axis) && SegmentBox(*rival.path, i).Meets(near) &&
        Anchored(*rival.connector, *rival.path, i))
      return true;
  }
  return false;
}

}  // namespace

absl::InlinedVector<Via, 2> UntanglingLines(const ResolvedConnector& connector, const Path& path,
                                            std::span<const Rival> rivals, const Options& options) {
  const auto& [source, target] = connector.ends;
  if (!source.pin || !target.pin || !connector.given.vias.empty() || path.size() > 4) return {};
  const Axis axis = AxisOf(LeavingDirection(path, kSource));
  const double from = At(path.front(), Other(axis));
  const double to = At(path.back(), Other(axis));
  for (const Rival& rival : rivals) {
    if (rival.connector->searched() && Precedes(connector, *rival.connector)) continue;
    if (JoinSamePins(connector, *rival.connector)) {
      // With two bends there is a segment that spacing can move aside.
      if (path.size() == 4 || rival.path->size() != path.size()) continue;
      const double aside =
          std::max(ComfortableSpacing(options), kShortestSegment) * (to > from + kInLine ? 1 : -1);
      return {LineAlong(axis, from + aside), LineAlong(axis, from - aside)};
    }
    const double reach = std::max(options.spacing / 2, 1.0);
    if (path.size() == 4 && !ShareAnyTrunk(connector, *rival.connector) &&
        std::abs(to - from) > 2 * reach && RunsInto(path, kSource, rival, reach) &&
        RunsInto(path, kTarget, rival, reach)) {
      return {LineAlong(axis, (from + to) / 2)};
    }
  }
  return {};
}

}  // namespace elbow
