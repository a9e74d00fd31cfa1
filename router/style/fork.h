// Routes from one port may run together for as long as they like. Once they have parted, to close
// up again misleads as much as to cross.
//
//          .------ a                 .---.
//     ====+------- b            ====+-----+==== a and b
//           good                      bad

#ifndef ROUTER_STYLE_FORK_H_
#define ROUTER_STYLE_FORK_H_

#include <optional>
#include <span>

#include "router/geometry/plane.h"
#include "router/scene/resolved.h"
#include "router/scene/surroundings.h"

namespace elbow {

// The connector's end at which the rival shares its port. None if it shares neither, or both: such
// routes must part on the way like any others.
std::optional<Role> SharedEnd(const ResolvedConnector& connector, const Path& skeleton,
                              const Rival& rival);

// Whether a part of a route, followed away from the end `shared`, crosses its fellow or closes up
// with it. `curved` says that either is a flattened curve.
bool Rejoins(std::span<const Point> points, Role shared, const Path& fellow, bool curved);

}  // namespace elbow

#endif  // ROUTER_STYLE_FORK_H_
