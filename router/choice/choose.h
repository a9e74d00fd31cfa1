// Settles what a connector leaves open, before any stage sees it: which port each end takes, where
// it meets its host, and how much of the current route stands.

#ifndef ROUTER_CHOICE_CHOOSE_H_
#define ROUTER_CHOICE_CHOOSE_H_

#include "router/choice/trial.h"
#include "router/scene/resolved.h"

namespace elbow {

Choice Choose(const ResolvedConnector& open, Setting& setting);

}  // namespace elbow

#endif  // ROUTER_CHOICE_CHOOSE_H_
