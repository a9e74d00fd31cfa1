// A shape's family is the connectors that end on it. Those that leave it are siblings, and so are
// those that enter it. People choose their sides together, to show the structure, and spend bends
// on that. This puts their habits as prices on sides, which a crossing or a detour can outbid.
//
// Advice depends only on the family's own ends, so an edit changes it only for the shapes whose
// connectors it touches. It changes in steps, so most frames of a drag leave it as it is.

#ifndef ROUTER_SCENE_FAMILY_H_
#define ROUTER_SCENE_FAMILY_H_

#include <span>
#include <vector>

#include "elbow/scene.h"
#include "router/scene/advice.h"
#include "router/scene/resolved.h"

namespace elbow {

struct FamilyMember {
  const End& near() const { return connector->ends[role]; }
  const End& far() const { return connector->ends[Opposite(role)]; }

  const ResolvedShape* shape;
  const ResolvedConnector* connector;
  // Which of its ends is on the shape.
  Role role;
  Advice advice;
};

// Appends a connector's ends on shapes, or on one shape.
void JoinFamilies(const ResolvedConnector& connector, std::vector<FamilyMember>& members,
                  const ResolvedShape* only = nullptr);

// Sets the advice of the members of some whole families, and reorders them. The order in which
// they are given changes nothing.
void AdviseByShape(std::span<FamilyMember> members, const Options& options);

// Settles what follows from the advice at both of a connector's ends.
void HeedAdvice(ResolvedConnector& connector, const Options& options);

}  // namespace elbow

#endif  // ROUTER_SCENE_FAMILY_H_
