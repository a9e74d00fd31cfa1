#include "router/pipeline/chooser.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "router/choice/choose.h"
#include "router/pipeline/scene_reader.h"

namespace elbow {
namespace {

class ReaderSetting final : public Setting {
 public:
  explicit ReaderSetting(SceneReader& reader) : reader_(reader) {}

  Surroundings& SeenBy(const ResolvedConnector& connector) override {
    reader_.ReadFor(connector);
    return reader_;
  }
  SearchScratch& scratch() override { return reader_.workspace().search; }

 private:
  SceneReader& reader_;
};

bool IsAnchored(const End& end) { return end.pin && end.shape != nullptr; }

// Whether two ends take their pins from one shape's ports, or from one host.
bool Compete(const Endpoint& a, const Endpoint& b) {
  if (a.point || b.point || a.connector != b.connector) return false;
  return !a.connector.empty() || (a.shape == b.shape && !a.ports.empty() && !b.ports.empty());
}

}  // namespace

bool Chooser::Order::operator()(const ResolvedConnector* a, const ResolvedConnector* b) const {
  const bool a_is_new = a->given.current_route.empty();
  const bool b_is_new = b->given.current_route.empty();
  return a->depth == b->depth && a_is_new != b_is_new ? b_is_new : Precedes(*a, *b);
}

void Chooser::Admit(Shared<ResolvedConnector> connector) {
  if (connector->valid() && std::ranges::any_of(connector->ends, IsAnchored)) {
    unindexed_.push_back(connector.get());
    DisturbByAnchors(*connector);
  }
  if (connector->open()) return Enqueue(connector);
  revision_.Add(std::move(connector));
}

void Chooser::DisturbByShape(const Box& padded) {
  if (version_.choice_count == 0) return;
  version_.ForRecordsNear(padded, [&](const RouteRecord& record) {
    if (record.chosen && record.chosen->reads.region.Meets(padded)) Enqueue(record.chosen->open);
  });
}

void Chooser::DisturbByRemoval(const RouteRecord& gone) {
  DisturbByAnchors(gone.asked());
  if (gone.chosen) DisturbByChoice(gone.asked());
}

void Chooser::DisturbByAnchors(const ResolvedConnector& asked) {
  for (const End& end : asked.ends) {
    if (!IsAnchored(end)) continue;
    version_.ForRecordsIn(version_.port_users, end.shape->given.id,
                          [&](const RouteRecord& record) { Enqueue(record.chosen->open); });
  }
}

template <typename Visitor>
void Chooser::ForCompetitors(const ResolvedConnector& open, Role role, Visitor visit) const {
  const Endpoint& endpoint = EndpointOf(open.given, role);
  const auto visit_valid = [&visit](const RouteRecord& record) {
    if (record.chosen) visit(record);
  };
  if (open.ends[role].hosted) {
    version_.ForRecordsIn(version_.guests, endpoint.connector, visit_valid);
  } else if (!endpoint.ports.empty()) {
    version_.ForRecordsIn(version_.port_users, endpoint.shape, visit_valid);
  }
}

void Chooser::DisturbByChoice(const ResolvedConnector& open) {
  for (const Role role : kRoles) {
    ForCompetitors(open, role, [&](const RouteRecord& other) {
      if (Order()(&open, &other.asked())) Enqueue(other.chosen->open);
    });
  }
}

void Chooser::DisturbGuests() {
  if (version_.guests.size() == 0) return;
  for (const RouteRecord* host : revision_.Pending(kStyle)) {
    version_.ForRecordsIn(version_.guests, host->connector->given.id,
                          [&](const RouteRecord& guest) {
                            if (guest.chosen) Enqueue(guest.chosen->open);
                          });
  }
}

const std::vector<Point>& Chooser::AnchorsOn(const ResolvedShape& shape) {
  const auto [entry, is_new] = anchors_.try_emplace(&shape);
  if (!is_new) return entry->second;
  for (const ResolvedConnector* connector : std::exchange(unindexed_, {})) {
    for (const End& end : connector->ends) {
      if (IsAnchored(end)) unindexed_on_[end.shape].push_back(connector);
    }
  }
  std::vector<const ResolvedConnector*> near = std::move(unindexed_on_[&shape]);
  version_.ForRecordsNear(shape.figure.box(),
                          [&](const RouteRecord& record) { near.push_back(&record.asked()); });
  std::ranges::sort(near, std::less());
  near.erase(std::unique(near.begin(), near.end()), near.end());
  for (const ResolvedConnector* connector : near) {
    for (const End& end : connector->ends) {
      if (end.shape == &shape && end.pin) entry->second.push_back(*end.pin);
    }
  }
  return entry->second;
}

Site Chooser::SiteOf(const ResolvedConnector& open, Role role) {
  const End& end = open.ends[role];
  const Endpoint& endpoint = EndpointOf(open.given, role);
  Site site;
  if (end.hosted) {
    const RouteRecord& host = *version_.FindRecord(HashOf(endpoint.connector), endpoint.connector);
    site = {host.connector.get(), &host.stroke.points};
  } else if (!endpoint.ports.empty()) {
    site.taken = AnchorsOn(*end.shape);
  }
  ForCompetitors(open, role, [&](const RouteRecord& other) {
    if (!Order()(&other.asked(), &open)) return;
    for (const Role theirs : kRoles) {
      if (Compete(endpoint, EndpointOf(other.asked().given, theirs)))
        site.taken.push_back(*other.chosen->choice.ends[theirs].pin);
    }
  });
  return site;
}

void Chooser::Run(Workers& workers) {
  while (!queue_.empty() && queue_.begin()->first->depth == revision_.depth() && !workers.Poll()) {
    const Shared<ResolvedConnector> open = std::move(queue_.extract(queue_.begin()).mapped());
    SceneReader reader(version_, *open, kPlan, workers, workers.workspace());
    ReaderSetting setting(reader);
    for (const Role role : kRoles) {
      setting.sites[role] = SiteOf(*open, role);
      reader.Spend(std::ssize(setting.sites[role].taken));
    }
    Choice choice = Choose(*open, setting);
    if (workers.stopped()) return;
    Settle({open, std::move(choice), reader.TakeReads()});
    workers.LimitSteps(revision_.steps(), version_.connector_count);
  }
  revision_.ForgetRemoved();
}

void Chooser::Settle(Chosen chosen) {
  const ResolvedConnector& open = *chosen.open;
  const RouteRecord* record = version_.FindRecord(HashOf(open.given.id), open.given.id);
  if (record != nullptr && record->chosen->choice == chosen.choice) {
    revision_.NoteChoice(revision_.Open(*record), std::move(chosen));
    return;
  }
  if (record != nullptr) {
    revision_.Remove(*record);
    revision_.DisturbByRemoval(*record);
    unindexed_.push_back(&open);
  }
  DisturbByChoice(open);
  Shared<ResolvedConnector> connector =
      Shared<ResolvedConnector>::Make(*version_.meter, open, chosen.choice);
  revision_.Add(std::move(connector), std::move(chosen));
}

}  // namespace elbow
