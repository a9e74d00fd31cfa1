// One version of a routed scene. A copy shares everything, and takes constant time.

#ifndef ROUTER_PIPELINE_WORLD_H_
#define ROUTER_PIPELINE_WORLD_H_

#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>

#include "absl/hash/hash.h"
#include "elbow/scene.h"
#include "router/pipeline/line.h"
#include "router/scene/job.h"
#include "router/store/box_tree.h"
#include "router/store/hash_trie.h"
#include "router/store/shared.h"

namespace elbow {

// Differs between processes, so it decides where things are stored and nothing else.
inline uint64_t HashOf(std::string_view id) { return absl::Hash<std::string_view>()(id); }

struct World {
  World(std::shared_ptr<Meter> meter_in, const Options& options)
      : meter(std::move(meter_in)),
        options(options),
        bodies(*meter),
        solids(*meter),
        backdrops(*meter),
        lines(*meter),
        territories(*meter),
        waiting(*meter) {}

  const Body* FindBody(std::string_view id) const {
    const auto* body = bodies.Find(HashOf(id), [id](const auto& b) { return b->shape.id == id; });
    return body != nullptr ? body->get() : nullptr;
  }
  const Line* FindLine(uint64_t hash, std::string_view id) const {
    const auto* line = lines.Find(hash, [id](const auto& l) { return l->job->connector.id == id; });
    return line != nullptr ? line->get() : nullptr;
  }
  // The line must be there.
  const Line& LineAt(LineKey key) const { return **lines.Find(key.hash, Is{key}); }
  Shared<Line>& WritableLineAt(LineKey key) { return lines.FindWritable(key.hash, Is{key}); }

  // Visits at least the lines whose territories meet a box.
  template <typename Visitor>
  void ForLinesNear(const Box& box, Visitor visit) const {
    territories.Query(box, [&](LineKey key) { visit(LineAt(key)); });
  }

  struct Is {
    bool operator()(const Shared<Line>& line) const { return line->job.get() == key.job; }
    LineKey key;
  };

  // First, so that it outlives what is charged to it.
  std::shared_ptr<Meter> meter;
  Options options;
  HashTrie<Shared<Body>> bodies;
  // The solid bodies and the others, by padded box.
  BoxTree<const Body*> solids;
  BoxTree<const Body*> backdrops;
  HashTrie<Shared<Line>> lines;
  BoxTree<LineKey> territories;
  // Lines that are invalid or lack a shape, by the id of each shape that they name.
  HashTrie<LineKey> waiting;
};

}  // namespace elbow

#endif  // ROUTER_PIPELINE_WORLD_H_
