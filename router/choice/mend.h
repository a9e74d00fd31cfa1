#ifndef ROUTER_CHOICE_MEND_H_
#define ROUTER_CHOICE_MEND_H_

#include "router/choice/current.h"
#include "router/choice/pins.h"
#include "router/choice/trial.h"
#include "router/scene/resolved.h"

namespace elbow {

// The choice that keeps the most of a faulty route, at a cost not far above that of `afresh`: its
// sides as headings, and its sound segments as vias. The connector must be a searched one.
Choice Mend(const ResolvedConnector& open, const Diagnosis& current, Places places,
            const Trial& afresh, Setting& setting);

}  // namespace elbow

#endif  // ROUTER_CHOICE_MEND_H_
