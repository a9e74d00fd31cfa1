#include "wire/scene_hash.h"

// OpenSSL 3's EVP interface allocates for every digest, and these digests are a few blocks long.
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/escaping.h"

namespace elbow {
namespace {

static_assert(std::endian::native == std::endian::little, "numbers are hashed as they are stored");

constexpr size_t kLeafCapacity = 32;
constexpr int kKeyBits = 64;
// A longer description is replaced by its digest, so that no leaf is slow to rehash.
constexpr size_t kLongestDescription = 128;
constexpr size_t kParallelElements = 2048;

using Digest = std::array<char, SHA256_DIGEST_LENGTH>;
using NodePtr = std::shared_ptr<const HashNode>;

std::string_view View(const Digest& digest) { return {digest.data(), digest.size()}; }

Digest Sha256(std::initializer_list<std::string_view> parts) {
  SHA256_CTX context;
  SHA256_Init(&context);
  for (std::string_view part : parts) SHA256_Update(&context, part.data(), part.size());
  Digest digest;
  SHA256_Final(reinterpret_cast<unsigned char*>(digest.data()), &context);
  return digest;
}

}  // namespace

struct HashNode {
  HashNode(std::string leaf_records, size_t elements, std::atomic<size_t>& bytes)
      : digest(Sha256({"leaf", leaf_records})),
        count(elements),
        records(std::move(leaf_records)),
        family_bytes(bytes) {
    family_bytes += HeapBytes();
  }

  HashNode(NodePtr zero, NodePtr one, std::atomic<size_t>& bytes)
      : digest(Sha256({"fork", DigestOf(zero), DigestOf(one)})),
        count(CountOf(zero) + CountOf(one)),
        children{std::move(zero), std::move(one)},
        family_bytes(bytes) {
    family_bytes += HeapBytes();
  }

  ~HashNode() { family_bytes -= HeapBytes(); }

  // Null is the empty tree.
  static size_t CountOf(const NodePtr& node) { return node ? node->count : 0; }
  static std::string_view DigestOf(const NodePtr& node) {
    static constexpr Digest kEmpty{};
    return View(node ? node->digest : kEmpty);
  }

  bool is_leaf() const { return !records.empty(); }
  size_t HeapBytes() const {
    constexpr size_t kAllocatorAndReferenceCounts = 48;
    return sizeof(HashNode) + records.capacity() + kAllocatorAndReferenceCounts;
  }

  const Digest digest;
  const size_t count;
  const std::string records;  // A leaf's elements, in order.
  const std::array<NodePtr, 2> children;
  std::atomic<size_t>& family_bytes;
};

namespace {

// Writes values so that no two give the same bytes, and none is a prefix of another of its type.
// The structured bindings stop compiling when a field is added and not hashed.
class Encoder {
 public:
  size_t size() const { return size_; }
  std::string_view bytes() const { return {buffer_.data(), size_}; }

  // An element's record: its id, then its description, each after its length.
  template <typename Element>
  void PutRecord(const Element& element) {
    Put(element.id);
    const size_t start = size_;
    Put(false, false);  // The description's length, and whether it is a digest.
    Describe(element);
    if (size_ - start > kLongestDescription) {
      const Digest digest = Sha256({"long", bytes().substr(start)});
      size_ = start + 1;
      Put(true);
      Append(digest.data(), digest.size());
    }
    buffer_[start] = static_cast<char>(size_ - start - 1);
  }

  void Describe(const Options& options) {
    const auto& [style, margin, spacing, stub, grid, corner_radius, smoothness, costs, independent,
                 line_jumps, share_trunks] = options;
    const auto& [bend, crossing, overlap, shape, proximity, proximity_range, diagonal, tight] =
        costs;
    Put(style, margin, spacing, stub, grid, corner_radius, smoothness, independent, line_jumps,
        share_trunks);
    Put(bend, crossing, overlap, shape, proximity, proximity_range, diagonal, tight);
  }

  static constexpr uint8_t kLongLength = 255;  // Eight bytes of length follow.

 private:
  void Describe(const Shape& shape) {
    const auto& [id, x, y, width, height, outline, rotation, margin, passable, polygon] = shape;
    Put(x, y, width, height, outline, Sparse(rotation), margin, passable, polygon);
  }

  void Describe(const Connector& connector) {
    const auto& [id, source, target, style, vias, labels, fixed_route, current_route] = connector;
    Put(source, target, style, vias, labels, fixed_route, current_route);
  }

  template <typename... Values>
  void Put(const Values&... values) {
    (PutOne(values), ...);
  }

  void PutOne(const Endpoint& end) {
    const auto& [shape, point, anchor, headings, bundle, gap, connector, ports, position,
                 head_size] = end;
    Put(shape, point, anchor, headings, bundle, Sparse(gap), connector, ports, position,
        Sparse(head_size));
  }

  void PutOne(const Port& port) {
    const auto& [anchor, headings] = port;
    Put(anchor, headings);
  }

  void PutOne(const Label& label) {
    const auto& [width, height, position, side] = label;
    Put(width, height, position, side);
  }

  void PutOne(const Point& point) { Put(point.x, point.y); }
  void PutOne(const Via& via) { Put(via.x, via.y); }

  void PutOne(const std::string& text) {
    PutLength(text.size());
    Append(text.data(), text.size());
  }

  template <typename Value>
  void PutOne(const std::optional<Value>& value) {
    Put(value.has_value());
    if (value) Put(*value);
  }

  template <typename Value>
  void PutOne(const std::vector<Value>& values) {
    PutLength(values.size());
    for (const Value& value : values) Put(value);
  }

  template <typename Scalar>
    requires std::is_scalar_v<Scalar>
  void PutOne(Scalar value) {
    Append(&value, sizeof(value));
  }

  void PutLength(uint64_t length) {
    Put(static_cast<uint8_t>(std::min<uint64_t>(length, kLongLength)));
    if (length >= kLongLength) Put(length);
  }

  // One byte for a number that is mostly zero.
  static std::optional<double> Sparse(double value) {
    return value == 0 ? std::nullopt : std::optional(value);
  }

  void Append(const void* data, size_t size) {
    if (size_ + size > buffer_.size()) buffer_.resize(2 * (size_ + size) + 1024);
    std::memcpy(buffer_.data() + size_, data, size);
    size_ += size;
  }

  std::string buffer_;
  size_t size_ = 0;
};

// Places an id in the trie: FNV-1a, then a mix that spreads the last bytes into the top bits. Ids
// chosen to collide only share a leaf; the digests still tell them apart.
uint64_t KeyOf(std::string_view id) {
  uint64_t key = 0xcbf29ce484222325;
  for (char byte : id) key = (key ^ static_cast<uint8_t>(byte)) * 0x100000001b3;
  return (key ^ (key >> 32)) * 0x9e3779b97f4a7c15;
}

struct Entry {
  uint64_t key;
  std::string_view id;
  std::string_view record;  // Empty for a removal.

  bool operator<(const Entry& other) const {
    return key != other.key ? key < other.key : id < other.id;
  }
};

using Entries = std::span<const Entry>;

// Appends the entries of a run of records.
void ReadRecords(std::string_view records, std::vector<Entry>& entries) {
  while (!records.empty()) {
    uint64_t id_size = static_cast<uint8_t>(records[0]);
    size_t id_start = 1;
    if (id_size == Encoder::kLongLength) {
      std::memcpy(&id_size, &records[1], sizeof(id_size));
      id_start += sizeof(id_size);
    }
    const std::string_view id = records.substr(id_start, id_size);
    const size_t size = id_start + id_size + 1 + static_cast<uint8_t>(records[id_start + id_size]);
    entries.push_back({KeyOf(id), id, records.substr(0, size)});
    records.remove_prefix(size);
  }
}

std::pair<Entries, Entries> Split(Entries entries, int depth) {
  const uint64_t bit = uint64_t{1} << (kKeyBits - 1 - depth);
  const auto ones = std::partition_point(entries.begin(), entries.end(),
                                         [&](const Entry& entry) { return !(entry.key & bit); });
  return {{entries.begin(), ones}, {ones, entries.end()}};
}

class TreeEditor {
 public:
  explicit TreeEditor(std::atomic<size_t>& family_bytes) : family_bytes_(family_bytes) {}

  template <typename Element>
  NodePtr Apply(const NodePtr& root, const std::vector<std::string>& removals,
                const std::vector<Element>& puts) const {
    Encoder encoder;
    for (const Element& element : puts) encoder.PutRecord(element);
    std::vector<Entry> changes;
    changes.reserve(puts.size() + removals.size());
    ReadRecords(encoder.bytes(), changes);
    for (const std::string& id : removals) changes.push_back({KeyOf(id), id, {}});
    std::sort(changes.begin(), changes.end());
    return Change(root, changes, 0);
  }

 private:
  NodePtr Change(const NodePtr& node, Entries changes, int depth) const {
    if (changes.empty()) return node;
    if (!node || node->is_leaf()) return Build(Merge(node, changes), depth);
    const auto [zeros, ones] = Split(changes, depth);
    return Join(Change(node->children[0], zeros, depth + 1),
                Change(node->children[1], ones, depth + 1));
  }

  // The leaf's entries that no change names, and the puts.
  static std::vector<Entry> Merge(const NodePtr& leaf, Entries changes) {
    std::vector<Entry> entries;
    entries.reserve(HashNode::CountOf(leaf) + changes.size());
    if (leaf) ReadRecords(leaf->records, entries);
    std::erase_if(entries, [&](const Entry& entry) {
      return std::binary_search(changes.begin(), changes.end(), entry);
    });
    const auto kept = std::ssize(entries);
    std::copy_if(changes.begin(), changes.end(), std::back_inserter(entries),
                 [](const Entry& change) { return !change.record.empty(); });
    std::inplace_merge(entries.begin(), entries.begin() + kept, entries.end());
    return entries;
  }

  NodePtr Build(Entries entries, int depth) const {
    if (entries.size() > kLeafCapacity && depth < kKeyBits) {
      const auto [zeros, ones] = Split(entries, depth);
      return Join(Build(zeros, depth + 1), Build(ones, depth + 1));
    }
    if (entries.empty()) return nullptr;
    size_t size = 0;
    for (const Entry& entry : entries) size += entry.record.size();
    std::string records;
    records.reserve(size);
    for (const Entry& entry : entries) records += entry.record;
    return std::make_shared<HashNode>(std::move(records), entries.size(), family_bytes_);
  }

  NodePtr Join(NodePtr zero, NodePtr one) const {
    const size_t count = HashNode::CountOf(zero) + HashNode::CountOf(one);
    if (count > kLeafCapacity) {
      return std::make_shared<HashNode>(std::move(zero), std::move(one), family_bytes_);
    }
    if (!zero || !one) return zero ? zero : one;
    return std::make_shared<HashNode>(zero->records + one->records, count, family_bytes_);
  }

  std::atomic<size_t>& family_bytes_;
};

}  // namespace

SceneHash SceneHash::Apply(const Edit& edit, Executor* executor) const {
  auto trees = trees_ ? std::make_shared<Trees>(*trees_) : std::make_shared<Trees>();
  if (!trees->family_bytes) trees->family_bytes = std::make_shared<std::atomic<size_t>>(0);
  if (edit.options) trees->options = *edit.options;

  const TreeEditor editor(*trees->family_bytes);
  const auto edit_tree = [&](size_t which) {
    if (which == 0) {
      trees->shapes = editor.Apply(trees->shapes, edit.remove_shapes, edit.put_shapes);
    } else {
      trees->connectors =
          editor.Apply(trees->connectors, edit.remove_connectors, edit.put_connectors);
    }
  };
  if (executor && edit.put_shapes.size() + edit.put_connectors.size() >= kParallelElements) {
    executor->ParallelFor(2, edit_tree);
  } else {
    edit_tree(0);
    edit_tree(1);
  }
  SceneHash result;
  result.trees_ = std::move(trees);
  return result;
}

std::string SceneHash::Hex() const {
  static const Trees kEmpty;
  const Trees& trees = trees_ ? *trees_ : kEmpty;
  Encoder options;
  options.Describe(trees.options);
  const Digest digest =
      Sha256({"root", HashNode::DigestOf(trees.shapes), HashNode::DigestOf(trees.connectors),
              options.bytes(), ELBOW_VERSION});
  return absl::BytesToHexString({digest.data(), digest.size()});
}

size_t SceneHash::shape_count() const { return trees_ ? HashNode::CountOf(trees_->shapes) : 0; }

size_t SceneHash::connector_count() const {
  return trees_ ? HashNode::CountOf(trees_->connectors) : 0;
}

}  // namespace elbow
