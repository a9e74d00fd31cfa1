// Guttman's R-tree, packed top-down when it is filled at once, whose copies share their unchanged
// nodes. A query visits every value whose box meets the query's, in no particular order, and
// perhaps some that miss by a float's rounding.

#ifndef ROUTER_STORE_BOX_TREE_H_
#define ROUTER_STORE_BOX_TREE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "router/geometry/plane.h"
#include "router/store/shared.h"

namespace elbow {

template <typename Value>
class BoxTree {
 public:
  struct Entry {
    Box box;
    Value value;
  };

  explicit BoxTree(Meter& meter) : root_(Shared<Node>::Make(meter)) {}

  template <typename Visitor>
  void Query(const Box& box, Visitor visit) const {
    QueryWhile(box, [&visit](const Value& value) {
      visit(value);
      return true;
    });
  }

  // Stops once `visit` returns false, and then returns false.
  template <typename Visitor>
  bool QueryWhile(const Box& box, Visitor visit) const {
    return Visit(*root_, Narrow(box), visit);
  }

  // Fast into an empty tree.
  void InsertAll(std::span<const Entry> entries) {
    if (root_->count > 0 || entries.size() <= kFanOut) {
      for (const Entry& entry : entries) Insert(entry);
      return;
    }
    std::vector<Slot> slots;
    slots.reserve(entries.size());
    for (const Entry& entry : entries) slots.push_back({Narrow(entry.box), entry.value});
    root_ = Pack(slots);
  }

  void Insert(const Entry& entry) {
    Shared<Node> sibling = InsertUnder(root_.Writable(), {Narrow(entry.box), entry.value});
    if (!sibling) return;
    Shared<Node> root = Shared<Node>::Make(root_.meter());
    root.Writable().Adopt(std::move(root_));
    root.Writable().Adopt(std::move(sibling));
    root_ = std::move(root);
  }

  // The entry must be there, with this very box.
  void Erase(const Entry& entry) {
    absl::InlinedVector<int, 8> slots;
    [[maybe_unused]] const bool found = Locate(*root_, Narrow(entry.box), entry.value, slots);
    assert(found);
    EraseUnder(root_.Writable(), {slots.data(), slots.size()});
  }

 private:
  static constexpr int kFanOut = 16;
  // Low x, low y, and the negated high x and high y, so that a hull is four minima. Rounding to
  // float is monotonic, so boxes that meet still do.
  using Edges = std::array<float, 4>;

  struct Node;
  // A value in a leaf, or a child in a branch.
  struct Slot {
    Edges edges;
    Value value{};
    Shared<Node> child;
  };

  struct Node {
    size_t HeapBytes() const { return 0; }
    bool leaf() const { return !children[0]; }
    Edges EdgesAt(int i) const { return {edges[0][i], edges[1][i], edges[2][i], edges[3][i]}; }
    void SetEdges(int i, const Edges& to) {
      for (int side = 0; side < 4; ++side) edges[side][i] = to[side];
    }
    Edges Hull() const {
      Edges hull = EdgesAt(0);
      for (int i = 1; i < count; ++i) hull = Join(hull, EdgesAt(i));
      return hull;
    }
    void Push(Slot slot) {
      SetEdges(count, slot.edges);
      values[count] = slot.value;
      children[count++] = std::move(slot.child);
    }
    void Adopt(Shared<Node> child) { Push({child->Hull(), {}, std::move(child)}); }
    Slot Take(int i) {
      Slot taken = {EdgesAt(i), values[i], std::move(children[i])};
      if (i == --count) return taken;
      SetEdges(i, EdgesAt(count));
      values[i] = values[count];
      children[i] = std::move(children[count]);
      return taken;
    }
    // A bit for each slot that meets the box. Written to vectorise.
    uint32_t Meeting(const Edges& box) const {
      static constexpr std::array<uint32_t, kFanOut> kBit = [] {
        std::array<uint32_t, kFanOut> bits{};
        for (int i = 0; i < kFanOut; ++i) bits[i] = 1U << i;
        return bits;
      }();
      uint32_t hits = 0;
      for (int i = 0; i < kFanOut; ++i) {
        const auto holds = [&](int side) { return edges[side][i] <= -box[side ^ 2] ? ~0U : 0U; };
        hits |= kBit[i] & holds(0) & holds(1) & holds(2) & holds(3);
      }
      return hits & ((1U << count) - 1);
    }

    std::array<std::array<float, kFanOut>, 4> edges{};
    int count = 0;
    std::array<Shared<Node>, kFanOut> children;
    std::array<Value, kFanOut> values{};
  };

  static Edges Narrow(const Box& box) {
    return {static_cast<float>(box[0].lo), static_cast<float>(box[1].lo),
            static_cast<float>(-box[0].hi), static_cast<float>(-box[1].hi)};
  }
  static Edges Join(Edges a, const Edges& b) {
    for (int side = 0; side < 4; ++side) a[side] = std::min(a[side], b[side]);
    return a;
  }
  static float Girth(const Edges& e) { return -(e[0] + e[1] + e[2] + e[3]); }

  template <typename Visitor>
  static bool Visit(const Node& node, const Edges& box, Visitor& visit) {
    for (uint32_t hits = node.Meeting(box); hits != 0; hits &= hits - 1) {
      const int i = std::countr_zero(hits);
      if (!(node.leaf() ? visit(node.values[i]) : Visit(*node.children[i], box, visit)))
        return false;
    }
    return true;
  }

  // Puts the `cut` lowest slots first, along the axis on which their centres spread most.
  static void Divide(std::span<Slot> slots, size_t cut) {
    const auto centre = [](const Slot& slot, Axis axis) -> double {
      return slot.edges[axis] - slot.edges[axis + 2];
    };
    Box centres;
    for (const Slot& slot : slots) {
      centres = centres.Hull(Box::Around({centre(slot, 0), centre(slot, 1)}));
    }
    const Axis axis = centres[0].length() >= centres[1].length() ? 0 : 1;
    std::ranges::nth_element(slots, slots.begin() + cut, {},
                             [&](const Slot& slot) { return centre(slot, axis); });
  }

  Shared<Node> Pack(std::span<Slot> slots) const {
    Shared<Node> node = Shared<Node>::Make(root_.meter());
    size_t per_child = 1;
    while (per_child * kFanOut < slots.size()) per_child *= kFanOut;
    PackChildren(slots, per_child, node.Writable());
    return node;
  }

  void PackChildren(std::span<Slot> slots, size_t per_child, Node& parent) const {
    if (per_child == 1) {
      for (Slot& slot : slots) parent.Push(std::move(slot));
    } else if (slots.size() <= per_child) {
      parent.Adopt(Pack(slots));
    } else {
      const size_t children = (slots.size() + per_child - 1) / per_child;
      const size_t cut = children / 2 * per_child;
      Divide(slots, cut);
      PackChildren(slots.first(cut), per_child, parent);
      PackChildren(slots.subspan(cut), per_child, parent);
    }
  }

  // Returns the new sibling if the node had to split.
  Shared<Node> InsertUnder(Node& node, Slot slot) const {
    if (!node.leaf()) {
      const auto growth = [&](int i) {
        const float before = Girth(node.EdgesAt(i));
        return std::pair(Girth(Join(node.EdgesAt(i), slot.edges)) - before, before);
      };
      int best = 0;
      for (int i = 1; i < node.count; ++i) best = growth(i) < growth(best) ? i : best;
      Shared<Node> sibling = InsertUnder(node.children[best].Writable(), std::move(slot));
      node.SetEdges(best, node.children[best]->Hull());
      if (!sibling) return {};
      slot = {sibling->Hull(), {}, std::move(sibling)};
    }
    if (node.count < kFanOut) {
      node.Push(std::move(slot));
      return {};
    }
    std::array<Slot, kFanOut + 1> slots;
    slots.back() = std::move(slot);
    for (int i = kFanOut - 1; i >= 0; --i) slots[i] = node.Take(i);
    Divide(slots, kFanOut / 2);
    Shared<Node> sibling = Shared<Node>::Make(root_.meter());
    for (int i = 0; i <= kFanOut; ++i) {
      (i < kFanOut / 2 ? node : sibling.Writable()).Push(std::move(slots[i]));
    }
    return sibling;
  }

  // Appends the slots that lead to a value, the leaf's first.
  static bool Locate(const Node& node, const Edges& box, const Value& value,
                     absl::InlinedVector<int, 8>& slots) {
    for (int i = 0; i < node.count; ++i) {
      if (Join(node.EdgesAt(i), box) != node.EdgesAt(i)) continue;
      if (node.leaf() ? node.values[i] == value : Locate(*node.children[i], box, value, slots)) {
        slots.push_back(i);
        return true;
      }
    }
    return false;
  }

  static void EraseUnder(Node& node, std::span<const int> slots) {
    const int i = slots.back();
    if (!node.leaf()) {
      Node& child = node.children[i].Writable();
      EraseUnder(child, slots.first(slots.size() - 1));
      if (child.count > 0) return node.SetEdges(i, child.Hull());
    }
    node.Take(i);
  }

  Shared<Node> root_;
};

}  // namespace elbow

#endif  // ROUTER_STORE_BOX_TREE_H_
