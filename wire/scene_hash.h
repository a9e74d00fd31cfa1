// The hash that names a scene: a persistent Merkle tree of SHA-256.
//
// Shapes and connectors each lie in a binary trie on a hash of their ids. A node is a leaf exactly
// when it holds few enough elements, so the tree depends on the scene alone, not on its order or
// its history. An edit rehashes the paths to the leaves that it touches and shares the rest.

#ifndef ELBOW_WIRE_SCENE_HASH_H_
#define ELBOW_WIRE_SCENE_HASH_H_

#include <atomic>
#include <cstddef>
#include <memory>
#include <string>

#include "elbow/router.h"
#include "elbow/scene.h"

namespace elbow {

struct HashNode;

// Immutable, cheap to copy and safe to share between threads.
class SceneHash {
 public:
  // The empty scene, in no family.
  SceneHash() = default;

  // The edit must be valid. Numbers are hashed bit for bit: ToEdit gives their canonical form.
  SceneHash Apply(const Edit& edit, Executor* executor = nullptr) const;

  // 64 hexadecimal digits. They cover the release too, since another release may route otherwise.
  std::string Hex() const;

  size_t shape_count() const;
  size_t connector_count() const;

  // Equal for the hashes that descend from one first edit, and unique while any of them lives.
  const void* family() const { return trees_ ? trees_->family_bytes.get() : nullptr; }
  // The heap bytes that the family's trees now hold. Shared nodes count once.
  size_t family_bytes() const { return trees_ ? trees_->family_bytes->load() : 0; }

 private:
  struct Trees {
    // First, so that it outlives the nodes that count themselves in it.
    std::shared_ptr<std::atomic<size_t>> family_bytes;
    std::shared_ptr<const HashNode> shapes;
    std::shared_ptr<const HashNode> connectors;
    Options options;
  };

  std::shared_ptr<const Trees> trees_;
};

}  // namespace elbow

#endif  // ELBOW_WIRE_SCENE_HASH_H_
