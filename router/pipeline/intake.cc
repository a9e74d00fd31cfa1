#include "router/pipeline/intake.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "router/scene/bundle.h"
#include "router/scene/canonical.h"
#include "router/scene/family.h"

namespace elbow {
namespace {

// The position of a point along a Z-order curve through cells about a screen wide.
uint64_t ZOrder(Point p) {
  uint64_t order = 0;
  for (Axis axis : {0, 1}) {
    uint64_t cell = static_cast<uint32_t>(At(p, axis) / 512 + 0x1p31);
    cell = (cell | cell << 16) & 0x0000ffff0000ffff;
    cell = (cell | cell << 8) & 0x00ff00ff00ff00ff;
    cell = (cell | cell << 4) & 0x0f0f0f0f0f0f0f0f;
    cell = (cell | cell << 2) & 0x3333333333333333;
    cell = (cell | cell << 1) & 0x5555555555555555;
    order |= cell << axis;
  }
  return order;
}

std::array<const Endpoint*, 2> EndpointsOf(const Connector& given) {
  return {&given.source, &given.target};
}

struct Arrival {
  bool is_guest() const { return HasHost(*given, kSource) || HasHost(*given, kTarget); }

  uint64_t order;
  const Connector* given;
  std::array<Target, 2> targets;
  Shared<ResolvedConnector> connector;
};

// A connector whose ends change is taken out whole and added again.
class Intake {
 public:
  Intake(DrawingVersion& version, Revision& revision, Chooser& chooser)
      : version_(version), revision_(revision), chooser_(chooser) {}

  void RemoveConnector(const std::string& id) {
    if (const RouteRecord* record = version_.FindRecord(HashOf(id), id)) Withdraw(*record);
  }

  void PutConnectors(const std::vector<Connector>& puts) {
    arrivals_.reserve(puts.size());
    for (const Connector& given : puts) {
      const RouteRecord* record =
          version_.records.size() > 0 ? version_.FindRecord(HashOf(given.id), given.id) : nullptr;
      if (record != nullptr && record->asked().given == given) continue;
      if (record != nullptr) Withdraw(*record);
      arrivals_.push_back(&given);
    }
  }

  void RemoveShape(const std::string& id) {
    const ResolvedShape* shape = version_.FindShape(id);
    if (shape == nullptr) return;
    RedoAttached(*shape, [](const End&) { return true; });
    RedoListed(version_.waiting, id);
    (shape->solid ? version_.solids : version_.backdrops).Erase({shape->padded(), shape});
    changed_boxes_.push_back(shape->padded());
    version_.shapes.Erase(HashOf(id),
                          [shape](const Shared<ResolvedShape>& b) { return b.get() == shape; });
  }

  void PutShapes(const std::vector<Shape>& puts) {
    const bool had_shapes = version_.shapes.size() > 0;
    std::vector<BoxTree<const ResolvedShape*>::Entry> solids;
    std::vector<BoxTree<const ResolvedShape*>::Entry> backdrops;
    solids.reserve(puts.size());
    for (const Shape& put : puts) {
      Shape given = Canonical(put);
      if (const ResolvedShape* old = had_shapes ? version_.FindShape(given.id) : nullptr) {
        if (old->given == given) continue;
        RemoveShape(given.id);
      }
      RedoListed(version_.waiting, given.id);
      const uint64_t hash = HashOf(given.id);
      Shared<ResolvedShape> shape =
          Shared<ResolvedShape>::Make(*version_.meter, std::move(given), version_.options);
      (shape->solid ? solids : backdrops).push_back({shape->padded(), shape.get()});
      if (version_.records.size() > 0) changed_boxes_.push_back(shape->padded());
      version_.shapes.Insert(hash, std::move(shape));
    }
    version_.solids.InsertAll(solids);
    version_.backdrops.InsertAll(backdrops);
  }

  void Finish() {
    std::vector<Arrival> arrivals;
    // Those that come back for new advice stand where they stood, so a second round brings no more.
    do {
      RedoDependents();
      arrivals = ResolveArrivals();
    } while (!AdviseFamilies(arrivals));
    AddArrivals(arrivals);
    for (const Box& box : changed_boxes_) {
      revision_.DisturbByShape(box);
      chooser_.DisturbByShape(box);
    }
    for (const RouteRecord* record : withdrawn_) {
      if (!record->connector->valid()) continue;
      revision_.DisturbByRemoval(*record);
      chooser_.DisturbByRemoval(*record);
    }
  }

 private:
  // The record lives on in the base.
  void Withdraw(const RouteRecord& record) {
    withdrawn_.push_back(&record);
    revision_.Remove(record);
  }

  void Redo(const RouteRecord& record) {
    arrivals_.push_back(&record.asked().given);
    Withdraw(record);
  }

  template <typename Predicate>
  void RedoAttached(const ResolvedShape& shape, Predicate chosen) {
    std::vector<const RouteRecord*> attached;
    version_.ForRecordsNear(shape.figure.box(), [&](const RouteRecord& record) {
      const auto on_shape = [&](const End& end) { return end.shape == &shape && chosen(end); };
      if (std::ranges::any_of(record.asked().ends, on_shape)) attached.push_back(&record);
    });
    for (const RouteRecord* record : attached) Redo(*record);
  }

  void RedoListed(const HashTrie<RecordKey>& list, const std::string& id) {
    if (list.size() == 0) return;
    while (const RecordKey* key = list.Find(HashOf(id), [](RecordKey) { return true; })) {
      Redo(version_.RecordAt(*key));
    }
  }

  // A bundle's side depends on all its members, so they come and go together. A guest's depth
  // depends on its hosts, so it comes and goes with them.
  void RedoDependents() {
    if (version_.records.size() == 0) return;
    absl::flat_hash_set<std::pair<std::string, std::string>> done;
    std::vector<std::pair<std::string, std::string>> bundles;
    const auto note = [&](const Connector& given) {
      RedoListed(version_.guests, given.id);
      for (const Endpoint* end : EndpointsOf(given)) {
        if (end->bundle.empty() || !done.insert({end->shape, end->bundle}).second) continue;
        bundles.emplace_back(end->shape, end->bundle);
      }
    };
    for (size_t i = 0, count = arrivals_.size(); i < count; ++i) note(*arrivals_[i]);
    for (size_t noted = 0;;) {
      for (; noted < withdrawn_.size(); ++noted) note(withdrawn_[noted]->asked().given);
      if (bundles.empty()) return;
      const std::pair<std::string, std::string> bundle = std::move(bundles.back());
      bundles.pop_back();
      if (const ResolvedShape* shape = version_.FindShape(bundle.first)) {
        RedoAttached(*shape, [&](const End& end) { return end.bundle == bundle.second; });
      }
    }
  }

  // Neighbours on the canvas are made one after another, and so lie together in memory.
  std::vector<Arrival> ResolveArrivals() {
    std::vector<Arrival> arrivals;
    arrivals.reserve(arrivals_.size());
    for (const Connector* given : arrivals_) {
      std::array<Target, 2> targets;
      for (const Role role : kRoles) {
        const Endpoint& endpoint = EndpointOf(*given, role);
        if (!endpoint.point && endpoint.connector.empty())
          targets[role].shape = version_.FindShape(endpoint.shape);
      }
      const ResolvedShape* shape = targets[kSource].shape;
      const Point place =
          shape != nullptr ? shape->figure.centre() : given->source.point.value_or(Point{});
      arrivals.push_back({ZOrder(place), given, targets});
    }
    std::ranges::sort(arrivals, {}, &Arrival::order);
    for (Arrival& arrival : arrivals) {
      if (!arrival.is_guest()) Resolve(arrival);
    }
    ResolveGuests(arrivals);
    return arrivals;
  }

  // Advises the arrivals. False if that changes the advice to connectors that were to stay, which
  // then arrive as well.
  bool AdviseFamilies(std::vector<Arrival>& arrivals) {
    absl::flat_hash_map<const ResolvedConnector*, const RouteRecord*> staying;
    std::vector<FamilyMember> members;
    members.reserve(2 * arrivals.size());
    for (const Arrival& arrival : arrivals) JoinFamilies(*arrival.connector, members);
    if (version_.records.size() > 0) {
      for (const ResolvedShape* shape : TouchedShapes(members)) {
        version_.ForRecordsNear(shape->figure.box(), [&](const RouteRecord& record) {
          const size_t count = members.size();
          JoinFamilies(record.asked(), members, shape);
          if (members.size() > count) staying[&record.asked()] = &record;
        });
      }
    }
    AdviseByShape(members, version_.options);
    std::vector<const RouteRecord*> stale;
    for (const FamilyMember& member : members) {
      if (member.advice == member.near().advice) continue;
      const auto stays = staying.find(member.connector);
      if (stays == staying.end()) {
        // An arrival is ours alone until it is admitted.
        const_cast<End&>(member.near()).advice = member.advice;
      } else if (const RouteRecord* record = std::exchange(stays->second, nullptr)) {
        stale.push_back(record);
      }
    }
    for (const RouteRecord* record : stale) Redo(*record);
    return stale.empty();
  }

  // Those that an arrival ends on, or that a withdrawn connector did.
  absl::flat_hash_set<const ResolvedShape*> TouchedShapes(
      const std::vector<FamilyMember>& arriving) const {
    absl::flat_hash_set<const ResolvedShape*> shapes;
    for (const FamilyMember& member : arriving) shapes.insert(member.near().shape);
    for (const RouteRecord* record : withdrawn_) {
      for (const End& end : record->asked().ends) {
        if (end.shape != nullptr && version_.FindShape(end.shape->given.id) == end.shape)
          shapes.insert(end.shape);
      }
    }
    return shapes;
  }

  void AddArrivals(std::vector<Arrival>& arrivals) {
    std::vector<ResolvedConnector*> bundled;
    for (Arrival& arrival : arrivals) {
      HeedAdvice(arrival.connector.Unique(), version_.options);
      const auto& [source, target] = arrival.connector->ends;
      if (!source.bundle.empty() || !target.bundle.empty())
        bundled.push_back(&arrival.connector.Unique());
    }
    AimBundles(bundled);
    version_.connector_count = version_.records.size() + arrivals.size();
    for (Arrival& arrival : arrivals) chooser_.Admit(std::move(arrival.connector));
  }

  void Resolve(Arrival& arrival) {
    arrival.connector = Shared<ResolvedConnector>::Make(*version_.meter, Canonical(*arrival.given),
                                                        arrival.targets, version_.options);
  }

  // Each round resolves the guests whose hosts are resolved. Those that are left after the last are
  // in a cycle or too deep.
  void ResolveGuests(std::vector<Arrival>& arrivals) {
    if (std::ranges::none_of(arrivals, &Arrival::is_guest)) return;
    absl::flat_hash_map<std::string_view, const Arrival*> by_id;
    for (const Arrival& arrival : arrivals) by_id[arrival.given->id] = &arrival;
    // Returns whether that is final.
    const auto find_host = [&](const std::string& id, Target& target) {
      const ResolvedConnector* host = nullptr;
      if (const auto arrival = by_id.find(id); arrival != by_id.end()) {
        target.host_exists = true;
        if (!arrival->second->connector) return false;
        host = arrival->second->connector.get();
      } else if (const RouteRecord* record = version_.FindRecord(HashOf(id), id)) {
        target.host_exists = true;
        host = record->connector.get();
      }
      if (host != nullptr && host->valid()) target.host_depth = host->depth;
      return true;
    };
    for (int round = 0; round <= kDeepest; ++round) {
      for (Arrival& guest : arrivals) {
        if (guest.connector) continue;
        bool ready = true;
        for (const Role role : kRoles) {
          if (!HasHost(*guest.given, role)) continue;
          ready &= find_host(EndpointOf(*guest.given, role).connector, guest.targets[role]);
        }
        if (ready || round == kDeepest) Resolve(guest);
      }
    }
  }

  DrawingVersion& version_;
  Revision& revision_;
  Chooser& chooser_;
  // In the edit or in the base.
  std::vector<const Connector*> arrivals_;
  std::vector<const RouteRecord*> withdrawn_;
  std::vector<Box> changed_boxes_;
};

// Adds to `puts` an element of the base, unless the edit removes or replaces it.
template <typename Element>
auto Keeper(std::vector<Element>& puts, const std::vector<std::string>& removals) {
  absl::flat_hash_set<std::string> gone(removals.begin(), removals.end());
  for (const Element& element : puts) gone.insert(element.id);
  return [&puts, gone = std::move(gone)](const Element& element) {
    if (!gone.contains(element.id)) puts.push_back(element);
  };
}

}  // namespace

void TakeIn(const Edit& edit, DrawingVersion& version, Revision& revision, Chooser& chooser) {
  Intake intake(version, revision, chooser);
  // Connectors go first, so that those which a shape's change brings back are the edited ones.
  for (const std::string& id : edit.remove_connectors) intake.RemoveConnector(id);
  intake.PutConnectors(edit.put_connectors);
  for (const std::string& id : edit.remove_shapes) intake.RemoveShape(id);
  intake.PutShapes(edit.put_shapes);
  intake.Finish();
}

Edit WholeScene(const DrawingVersion& base, Edit edit) {
  const auto keep_shape = Keeper(edit.put_shapes, edit.remove_shapes);
  base.shapes.ForEach([&](const Shared<ResolvedShape>& shape) { keep_shape(shape->given); });
  const auto keep_connector = Keeper(edit.put_connectors, edit.remove_connectors);
  base.records.ForEach(
      [&](const Shared<RouteRecord>& record) { keep_connector(record->asked().given); });
  return {std::move(edit.put_shapes), std::move(edit.put_connectors)};
}

}  // namespace elbow
