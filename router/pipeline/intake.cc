#include "router/pipeline/intake.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "router/scene/bundle.h"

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

std::array<const Endpoint*, 2> EndpointsOf(const Connector& connector) {
  return {&connector.source, &connector.target};
}

// Calls `visit` with the hash of each shape id under which a job is in World::waiting.
template <typename Visitor>
void ForAwaitedShapes(const Job& job, Visitor visit) {
  for (const int side : {0, 1}) {
    const Endpoint& endpoint = *EndpointsOf(job.connector)[side];
    if (endpoint.point || endpoint.shape.empty()) continue;
    if (!job.valid() || job.ends[side].body == nullptr) visit(HashOf(endpoint.shape));
  }
}

// A connector whose ends change is taken out whole and added again.
class Intake {
 public:
  Intake(World& world, Revision& revision) : world_(world), revision_(revision) {}

  void RemoveConnector(const std::string& id) {
    if (const Line* line = world_.FindLine(HashOf(id), id)) Withdraw(*line);
  }

  void PutConnectors(const std::vector<Connector>& connectors) {
    arrivals_.reserve(connectors.size());
    for (const Connector& connector : connectors) {
      const Line* line =
          world_.lines.size() > 0 ? world_.FindLine(HashOf(connector.id), connector.id) : nullptr;
      if (line != nullptr && line->job->connector == connector) continue;
      if (line != nullptr) Withdraw(*line);
      arrivals_.push_back(&connector);
    }
  }

  void RemoveShape(const std::string& id) {
    const Body* body = world_.FindBody(id);
    if (body == nullptr) return;
    RedoAttached(*body, [](const End&) { return true; });
    RedoWaiting(id);
    (body->solid ? world_.solids : world_.backdrops).Erase({body->padded(), body});
    changed_boxes_.push_back(body->padded());
    world_.bodies.Erase(HashOf(id), [body](const Shared<Body>& b) { return b.get() == body; });
  }

  void PutShapes(const std::vector<Shape>& shapes) {
    const bool had_shapes = world_.bodies.size() > 0;
    std::vector<BoxTree<const Body*>::Entry> solids;
    std::vector<BoxTree<const Body*>::Entry> backdrops;
    solids.reserve(shapes.size());
    for (const Shape& shape : shapes) {
      if (const Body* old = had_shapes ? world_.FindBody(shape.id) : nullptr) {
        if (old->shape == shape) continue;
        RemoveShape(shape.id);
      }
      RedoWaiting(shape.id);
      const uint64_t hash = HashOf(shape.id);
      Shared<Body> body = Shared<Body>::Make(*world_.meter, shape, world_.options);
      (body->solid ? solids : backdrops).push_back({body->padded(), body.get()});
      if (world_.lines.size() > 0) changed_boxes_.push_back(body->padded());
      world_.bodies.Insert(hash, std::move(body));
    }
    world_.solids.InsertAll(solids);
    world_.backdrops.InsertAll(backdrops);
  }

  void Finish() {
    RedoBundles();
    AddArrivals();
    for (const Box& box : changed_boxes_) revision_.DisturbByShape(box);
    for (const Line* line : withdrawn_) {
      if (line->job->valid()) revision_.DisturbByRemoval(*line);
    }
  }

 private:
  // The line lives on in the base.
  void Withdraw(const Line& line) {
    const LineKey key = line.key();
    withdrawn_.push_back(&line);
    ForAwaitedShapes(*key.job, [&](uint64_t hash) {
      world_.waiting.Erase(hash, [key](LineKey other) { return other == key; });
    });
    if (key.job->valid()) world_.territories.Erase({line.territory, key});
    world_.lines.Erase(key.hash, World::Is{key});
  }

  void Redo(const Line& line) {
    arrivals_.push_back(&line.job->connector);
    Withdraw(line);
  }

  template <typename Predicate>
  void RedoAttached(const Body& body, Predicate chosen) {
    std::vector<const Line*> attached;
    world_.ForLinesNear(body.figure.box(), [&](const Line& line) {
      const auto on_body = [&](const End& end) { return end.body == &body && chosen(end); };
      if (std::ranges::any_of(line.job->ends, on_body)) attached.push_back(&line);
    });
    for (const Line* line : attached) Redo(*line);
  }

  void RedoWaiting(const std::string& shape_id) {
    if (world_.waiting.size() == 0) return;
    while (const LineKey* key =
               world_.waiting.Find(HashOf(shape_id), [](LineKey) { return true; })) {
      Redo(world_.LineAt(*key));
    }
  }

  // A bundle's side depends on all its members, so they come and go together.
  void RedoBundles() {
    if (world_.lines.size() == 0) return;
    absl::flat_hash_set<std::pair<std::string, std::string>> done;
    std::vector<std::pair<std::string, std::string>> bundles;
    const auto note = [&](const Connector& connector) {
      for (const Endpoint* end : EndpointsOf(connector)) {
        if (end->bundle.empty() || !done.insert({end->shape, end->bundle}).second) continue;
        bundles.emplace_back(end->shape, end->bundle);
      }
    };
    for (const Connector* connector : arrivals_) note(*connector);
    for (size_t noted = 0;;) {
      for (; noted < withdrawn_.size(); ++noted) note(withdrawn_[noted]->job->connector);
      if (bundles.empty()) return;
      const std::pair<std::string, std::string> bundle = std::move(bundles.back());
      bundles.pop_back();
      if (const Body* body = world_.FindBody(bundle.first)) {
        RedoAttached(*body, [&](const End& end) { return end.bundle == bundle.second; });
      }
    }
  }

  // Neighbours on the canvas are made one after another, and so lie together in memory.
  void AddArrivals() {
    struct Arrival {
      uint64_t order;
      const Connector* connector;
      std::array<const Body*, 2> bodies;
    };
    std::vector<Arrival> arrivals;
    arrivals.reserve(arrivals_.size());
    for (const Connector* connector : arrivals_) {
      std::array<const Body*, 2> bodies{};
      for (const int side : {0, 1}) {
        const Endpoint& endpoint = *EndpointsOf(*connector)[side];
        if (!endpoint.point) bodies[side] = world_.FindBody(endpoint.shape);
      }
      const Point place = bodies[0] != nullptr ? bodies[0]->figure.centre()
                                               : connector->source.point.value_or(Point{});
      arrivals.push_back({ZOrder(place), connector, bodies});
    }
    std::ranges::sort(arrivals, {}, &Arrival::order);
    std::vector<Job*> bundled;
    for (const auto& [order, connector, bodies] : arrivals) {
      Shared<Job> job = Shared<Job>::Make(*world_.meter, *connector, bodies, world_.options);
      if (!job->ends[0].bundle.empty() || !job->ends[1].bundle.empty())
        bundled.push_back(&job.Unique());
      const LineKey key = {HashOf(job->connector.id), job.get()};
      ForAwaitedShapes(*job, [&](uint64_t hash) { world_.waiting.Insert(hash, key); });
      revision_.Add(key.hash, std::move(job));
    }
    AimBundles(bundled);
  }

  World& world_;
  Revision& revision_;
  // In the edit or in the base.
  std::vector<const Connector*> arrivals_;
  std::vector<const Line*> withdrawn_;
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

void TakeIn(const Edit& edit, World& world, Revision& revision) {
  Intake intake(world, revision);
  // Connectors go first, so that those which a shape's change brings back are the edited ones.
  for (const std::string& id : edit.remove_connectors) intake.RemoveConnector(id);
  intake.PutConnectors(edit.put_connectors);
  for (const std::string& id : edit.remove_shapes) intake.RemoveShape(id);
  intake.PutShapes(edit.put_shapes);
  intake.Finish();
}

Edit WholeScene(const World& base, Edit edit) {
  const auto keep_shape = Keeper(edit.put_shapes, edit.remove_shapes);
  base.bodies.ForEach([&](const Shared<Body>& body) { keep_shape(body->shape); });
  const auto keep_connector = Keeper(edit.put_connectors, edit.remove_connectors);
  base.lines.ForEach([&](const Shared<Line>& line) { keep_connector(line->job->connector); });
  return {std::move(edit.put_shapes), std::move(edit.put_connectors)};
}

}  // namespace elbow
