// Where a curve may leave its ends, and how far it then runs straight.

#ifndef ROUTER_STYLE_LEADS_H_
#define ROUTER_STYLE_LEADS_H_

#include "absl/container/inlined_vector.h"
#include "router/geometry/plane.h"
#include "router/scene/resolved.h"

namespace elbow {

// The straight run at an end, which the arrowhead sits on.
struct Lead {
  Point neck() const { return tip + way * length; }

  Point tip;
  // Away from the end, at unit length. Zero for a loose end, which has no lead.
  Point way;
  double length = 0;
  // What it pays for not being the skeleton's.
  double cost = 0;
};

Lead LeadOfSkeleton(const ResolvedConnector& connector, const Path& skeleton, Role role,
                    const Options& options);

// The skeleton's lead, and then those on the other sides that face where the route goes next.
using Leads = absl::InlinedVector<Lead, 6>;
Leads LeadsAt(const ResolvedConnector& connector, const Path& skeleton, Role role,
              const Options& options);

}  // namespace elbow

#endif  // ROUTER_STYLE_LEADS_H_
