// Makes the choices of open connectors, and makes them again when what they read has changed. A
// connector enters the stages once its choice is made, and enters them anew if that changes.

#ifndef ROUTER_PIPELINE_CHOOSER_H_
#define ROUTER_PIPELINE_CHOOSER_H_

#include <map>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "router/choice/trial.h"
#include "router/pipeline/revision.h"
#include "router/pipeline/workers.h"

namespace elbow {

class Chooser {
 public:
  explicit Chooser(Revision& revision) : revision_(revision), version_(revision.version()) {}

  // Takes each connector that the edit adds or redoes. Those that are not open go straight on.
  void Admit(Shared<ResolvedConnector> connector);
  // Each of these reopens the choices that read something that has changed.
  void DisturbByShape(const Box& padded);
  void DisturbByRemoval(const RouteRecord& gone);

  // Makes the choices at the revision's depth. All that is shallower must have been styled.
  void Run(Workers& workers);
  bool idle() const { return queue_.empty(); }
  // Reopens the choices of the ends on the routes that have just been styled.
  void DisturbGuests();

 private:
  // The order in which ends take their pins. Those that may hold one already go first.
  struct Order {
    bool operator()(const ResolvedConnector* a, const ResolvedConnector* b) const;
  };

  void Enqueue(const Shared<ResolvedConnector>& open) { queue_.emplace(open.get(), open); }
  // Each reopens the choices that see some of a connector's pins: the given ones, or the chosen.
  void DisturbByAnchors(const ResolvedConnector& asked);
  void DisturbByChoice(const ResolvedConnector& open);
  // Visits the records that may choose pins on the shape or the host of an open end.
  template <typename Visitor>
  void ForCompetitors(const ResolvedConnector& open, Role role, Visitor visit) const;
  Site SiteOf(const ResolvedConnector& open, Role role);
  const std::vector<Point>& AnchorsOn(const ResolvedShape& shape);
  void Settle(Chosen chosen);

  Revision& revision_;
  const DrawingVersion& version_;
  std::map<const ResolvedConnector*, Shared<ResolvedConnector>, Order> queue_;
  // The connectors with anchors that the index of territories may lack, as a list and by shape.
  std::vector<const ResolvedConnector*> unindexed_;
  absl::flat_hash_map<const ResolvedShape*, std::vector<const ResolvedConnector*>> unindexed_on_;
  absl::flat_hash_map<const ResolvedShape*, std::vector<Point>> anchors_;
};

}  // namespace elbow

#endif  // ROUTER_PIPELINE_CHOOSER_H_
