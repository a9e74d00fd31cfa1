#include "router/scene/family.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <tuple>

#include "absl/container/inlined_vector.h"

namespace elbow {
namespace {

// What it costs to break each habit, in units of length. A bend is 40, and a crossing 240.
namespace habit {
// A row of siblings leaves its parent by one side, and is met on the side that faces it.
constexpr double kRow = 100;
// Siblings that stand in no row, but all lie beyond one side.
constexpr double kFan = 60;
constexpr double kFaceFan = 40;
// A list is met from its stem, or from a bracket beside it.
constexpr double kStem = 60;
constexpr double kBracket = 150;
// Inputs and outputs keep to different sides, and ends to their own tips.
constexpr double kOwnSide = 100;
// An end that is in no fan leaves a sibling's side to it.
constexpr double kSiblingSide = 30;
constexpr double kBroadside = 100;
// A loop with a label has a side to itself.
constexpr double kLoopSide = 60;
}  // namespace habit

// A shorter gap has no room for a bend and an arrowhead.
constexpr double kRoomToTurn = 14;
// Siblings stand in a line if their middles are within this part of their size, or if their
// edges are flush. A dragged shape would flick through a narrower band than the least.
constexpr double kLevel = 0.3;
constexpr double kLeastLevel = 10;
// A bar is thinner than this, and this many times as long.
constexpr double kThickestBar = 16;
constexpr double kBarAspect = 4;
// Siblings in more lines than this, with a lone one as a line, show no structure.
constexpr int kMostLines = 8;
// Fewer than this make no bracket, and no fan unless they stand in a row.
constexpr int kSeveral = 3;

// Claims on a trunk. The size of a fan adds to its claim.
constexpr int kSiblingClaim = 1;
constexpr int kFanClaim = 2;
constexpr int kLargestFanCounted = 8;
constexpr int kExplicitClaim = 100;

void Prefer(Direction side, double price, std::array<float, kDirections>& prices) {
  for (Direction other = 0; other < kDirections; ++other) {
    if (other != side) prices[other] += static_cast<float>(price);
  }
}

// A member, with the shape or the point at its other end.
struct Relative {
  FamilyMember* member;
  Box box;
  // The largest line of siblings that it stands in: how many, along which axis, and their bounds.
  int line_size = 1;
  Axis line_axis = 0;
  Box line;
  // The side by which it will most likely meet the family's shape, or negative.
  Direction side = -1;
  // The side beyond which it lies with siblings, or negative.
  Direction fan = -1;
  // Whether another connector joins the same two shapes.
  bool repeated = false;
};

using Relatives = absl::InlinedVector<Relative, 8>;

class Adviser {
 public:
  Adviser(const ResolvedShape& shape, const Options& options)
      : figure_(shape.figure), box_(shape.figure.box()), options_(options) {}

  void Advise(std::span<FamilyMember> members) {
    std::array<Relatives, 2> siblings;
    for (FamilyMember& member : members) {
      member.advice = {.own_tip = !figure_.upright() && members.size() <= kDirections};
      MeetBarBroadside(member.advice);
      const End& far = member.far();
      if (member.connector->self_loop() || member.near().inward || far.inward) continue;
      siblings[member.role].push_back(
          {&member, far.shape != nullptr ? far.shape->figure.box() : far.bounds()});
    }
    MarkRepeats(siblings);
    for (Relatives& relatives : siblings) {
      for (const Axis axis : {0, 1}) FindLines(relatives, axis);
      ForgetChanceLines(relatives);
      for (Relative& relative : relatives) {
        DrawLineAlike(relative);
        if (relative.side < 0) relative.side = ObviousSide(relative);
      }
      FindFans(relatives);
      ClaimTrunks(relatives);
    }
    for (const Role role : kRoles) KeepFlow(siblings[role], siblings[Opposite(role)]);
    SpreadLabelledLoops(members, siblings);
  }

 private:
  // Nested loops would run through each other's labels. They take the quietest sides in turn.
  static void SpreadLabelledLoops(std::span<FamilyMember> members,
                                  const std::array<Relatives, 2>& siblings) {
    absl::InlinedVector<FamilyMember*, 4> loops;
    for (FamilyMember& member : members) {
      const ResolvedConnector& connector = *member.connector;
      if (connector.self_loop() && !connector.given.labels.empty() && member.role == kSource)
        loops.push_back(&member);
    }
    if (loops.size() < 2) return;
    std::ranges::sort(loops, [](const FamilyMember* a, const FamilyMember* b) {
      return Precedes(*a->connector, *b->connector);
    });
    std::array<int, kDirections> ends = {};
    for (const Relatives& relatives : siblings) {
      for (const Relative& relative : relatives) {
        if (relative.side >= 0) ++ends[relative.side];
      }
    }
    for (FamilyMember* loop : loops) {
      const Direction side = std::ranges::min_element(ends) - ends.begin();
      ends[side] += 2;
      Prefer(side, habit::kLoopSide, loop->advice.near);
      Prefer(side, habit::kLoopSide, loop->advice.far);
    }
  }

  // How far a box lies beyond a side.
  double Room(const Box& box, Direction side) const {
    const Axis axis = AxisOf(side);
    return SignOf(side) * (box[axis].end(!Rising(side)) - box_[axis].end(Rising(side)));
  }

  // The side beyond which a box lies along an axis, with room to turn, or negative.
  Direction SideToward(const Box& box, Axis axis) const {
    const Direction side = Toward(axis, box[axis].middle() > box_[axis].middle());
    return Room(box, side) >= kRoomToTurn ? side : -1;
  }

  bool Beyond(const Box& box, Direction side) const {
    return SideToward(box, AxisOf(side)) == side;
  }

  // A fork, a join or a bus is drawn as a thin bar, whose ends are no sides.
  void MeetBarBroadside(Advice& advice) const {
    for (Direction side = 0; side < kDirections; ++side) {
      const double breadth = box_[Other(AxisOf(side))].length();
      if (breadth < kThickestBar && box_[AxisOf(side)].length() > kBarAspect * breadth)
        advice.near[side] = habit::kBroadside;
    }
  }

  // Connectors between the same two shapes, either way, run side by side.
  static void MarkRepeats(std::array<Relatives, 2>& siblings) {
    absl::InlinedVector<std::pair<const ResolvedShape*, Relative*>, 8> by_shape;
    for (Relatives& relatives : siblings) {
      for (Relative& relative : relatives)
        by_shape.emplace_back(relative.member->far().shape, &relative);
    }
    std::ranges::sort(by_shape);
    for (size_t i = 1; i < by_shape.size(); ++i) {
      if (by_shape[i].first == nullptr || by_shape[i].first != by_shape[i - 1].first) continue;
      by_shape[i].second->repeated = by_shape[i - 1].second->repeated = true;
    }
  }

  // Finds the rows, or the columns, in which siblings stand.
  void FindLines(Relatives& relatives, Axis along) const {
    if (relatives.size() < 2) return;
    const Axis across = Other(along);
    const auto key = [&](const Relative& r) {
      return std::tuple(r.box[across].middle(), r.box[along].lo, r.box[across].lo, r.box[along].hi,
                        r.box[across].hi);
    };
    std::ranges::sort(relatives, {}, key);
    for (auto first = relatives.begin(), end = first; first != relatives.end(); first = end) {
      const Interval lead = first->box[across];
      const auto level = [&](Interval other) {
        const double slack =
            std::max(kLevel * std::min(lead.length(), other.length()), kLeastLevel);
        return other.middle() - lead.middle() <= slack || std::abs(other.lo - lead.lo) < 1 ||
               std::abs(other.hi - lead.hi) < 1;
      };
      Box line = first->box;
      int size = 1;
      for (++end; end != relatives.end() && level(end->box[across]); ++end) {
        size += end->box != (end - 1)->box ? 1 : 0;
        line = line.Hull(end->box);
      }
      // A line that runs through the shape itself is none.
      if (size < 2 || (SideToward(line, 0) < 0 && SideToward(line, 1) < 0)) continue;
      for (Relative& relative : std::span(first, end)) {
        if (size <= relative.line_size) continue;
        relative.line_size = size;
        relative.line_axis = along;
        relative.line = line;
      }
    }
  }

  // Among siblings that are scattered round a hub, some stand in line by chance.
  static void ForgetChanceLines(Relatives& relatives) {
    // Whole numbers, so that the sum does not depend on the order.
    constexpr int kWhole = 720'720;
    int64_t lines = 0;
    for (const Relative& relative : relatives) lines += kWhole / relative.line_size;
    if (lines <= int64_t{kMostLines} * kWhole) return;
    for (Relative& relative : relatives) relative.line_size = 1;
  }

  // A row is met on the side that faces the shape. A list that leads away from it is met from
  // beside, by a stem if there is room for one, and otherwise by a bracket.
  //
  //        [ ]            [    ]        +-[ ]
  //    +----+----+          |           |
  //   [ ]  [ ]  [ ]         +-[ ]       +-[ ]
  //                         +-[ ]       +-[ ]
  void DrawLineAlike(Relative& relative) const {
    if (relative.line_size < 2) return;
    const Axis along = relative.line_axis;
    const Axis across = Other(along);
    const Box& line = relative.line;
    Advice& advice = relative.member->advice;
    if (const Direction side = SideToward(line, across); side >= 0) {
      Prefer(Reverse(side), habit::kRow, advice.far);
      if (line[along].Meets(box_[along])) relative.side = side;
      return;
    }
    const double offset = box_[across].middle() - line[across].middle();
    const double beside_stem = std::abs(offset) - line[across].length() / 2;
    if (beside_stem > kShortestSegment) {
      // Separate routes need a lane each beside the stem, and its first rows can be met head on.
      if (!options_.share_trunks && beside_stem < options_.stub) return;
      relative.side = SideToward(line, along);
      Prefer(Toward(across, offset > 0), habit::kStem, advice.far);
    } else if (relative.line_size >= kSeveral) {
      relative.side = Toward(across, offset > kInLine);
      Prefer(relative.side, habit::kBracket, advice.far);
    }
  }

  // That of a pin or a heading, or the one that its other end lies straight ahead of.
  Direction ObviousSide(const Relative& relative) const {
    const End& near = relative.member->near();
    if (near.pin || near.allowed != kAnyDirection) {
      const Directions sides = near.pin ? near.preferred : near.allowed;
      return std::has_single_bit(sides) ? std::countr_zero(sides) : -1;
    }
    for (const Axis axis : {0, 1}) {
      const Interval own = box_[Other(axis)];
      const Interval other = relative.box[Other(axis)];
      if (own.Holds(other.middle()) || other.Holds(own.middle()))
        return Toward(axis, relative.box[axis].middle() > box_[axis].middle());
    }
    return -1;
  }

  // Siblings that lie beyond the side of a row leave by that side too, and so do several that lie
  // beyond only one.
  void FindFans(Relatives& relatives) const {
    if (relatives.size() < 2) return;
    std::array<int, kDirections> in_line = {};
    Directions all_beyond = std::ssize(relatives) >= kSeveral ? kAnyDirection : 0;
    for (const Relative& relative : relatives) {
      if (relative.line_size > 1 && relative.side >= 0) ++in_line[relative.side];
      for (Direction side = 0; side < kDirections; ++side) {
        if (!Beyond(relative.box, side)) all_beyond &= ~(1 << side);
      }
    }
    const Direction only = std::has_single_bit(all_beyond) ? std::countr_zero(all_beyond) : -1;
    for (Relative& relative : relatives) {
      if (relative.line_size > 1 && relative.side >= 0 && in_line[relative.side] > 1) {
        relative.fan = relative.side;
      } else if (relative.side < 0 || relative.side == only) {
        relative.fan = only;
        for (Direction side = 0; side < kDirections; ++side) {
          const int most = std::max(relative.fan < 0 ? 0 : in_line[relative.fan], 1);
          if (in_line[side] > most && Beyond(relative.box, side)) relative.fan = side;
        }
        if (relative.fan >= 0 && relative.line_size < 2)
          Prefer(Reverse(relative.fan), habit::kFaceFan, relative.member->advice.far);
      }
    }
    for (Direction side = 0; side < kDirections; ++side)
      DrawFan(relatives, side, in_line[side] > 1);
  }

  void DrawFan(Relatives& relatives, Direction side, bool has_line) const {
    const Axis across = Other(AxisOf(side));
    const int size = std::ranges::count(relatives, side, &Relative::fan);
    if (size == 0) return;
    const double length = box_[across].length();
    // A hub uses all its sides, and a diamond its tips.
    const bool fits = (options_.share_trunks || length / (size + 1) >= options_.spacing) &&
                      (figure_.upright() || size >= kDirections);
    // Straight lines to a long side, such as a pool's, are plainer than any trunk.
    const bool all_straight = std::ranges::all_of(relatives, [&](const Relative& relative) {
      return relative.fan != side || (box_[across].Holds(relative.box[across].middle()) &&
                                      (relative.line_size < 2 || relative.line_axis == across));
    });
    // Leaving by a flank would save some of the way round the shape, which is not to count.
    const double flank = std::max(length - box_[AxisOf(side)].length(), 0.0) / 2;
    for (Relative& relative : relatives) {
      if (relative.fan != side) continue;
      if (!fits) relative.side = ObviousSide(relative);
      if (!fits || size < (has_line ? 2 : kSeveral)) continue;
      Advice& advice = relative.member->advice;
      relative.side = side;
      advice.own_tip = false;
      Prefer(side, (has_line ? habit::kRow : habit::kFan) + flank, advice.near);
      if (all_straight) continue;
      advice.fan_side = side;
      advice.trunk_claim = kFanClaim + std::min(size, kLargestFanCounted);
    }
  }

  static void ClaimTrunks(Relatives& relatives) {
    if (relatives.size() < 2) return;
    // Ends that were given one pin or one bundle share a trunk whatever the options say.
    const auto given_trunk = [](const Relative& relative) {
      const End& near = relative.member->near();
      const Point pin = near.pin.value_or(Point{});
      return std::tuple(near.pin.has_value(), pin.x, pin.y, near.bundle);
    };
    std::ranges::sort(relatives, {}, given_trunk);
    for (size_t i = 0; i < relatives.size(); ++i) {
      uint8_t& claim = relatives[i].member->advice.trunk_claim;
      const End& near = relatives[i].member->near();
      const auto shares_with = [&](size_t other) {
        return other < relatives.size() &&
               given_trunk(relatives[other]) == given_trunk(relatives[i]);
      };
      if (near.pin || !near.bundle.empty()) {
        claim = shares_with(i - 1) || shares_with(i + 1) ? kExplicitClaim : 0;
      } else {
        // Of two that join the same shapes, one would hide the other.
        claim = relatives[i].repeated ? 0 : std::max<int>(claim, kSiblingClaim);
      }
    }
  }

  // Inputs and outputs keep to different sides.
  static void KeepFlow(Relatives& relatives, const Relatives& others) {
    std::array<bool, kDirections> taken = {};
    for (const Relative& other : others) {
      if (other.side >= 0) taken[other.side] = true;
    }
    std::array<bool, kDirections> by_sibling = {};
    for (const Relative& relative : relatives) {
      if (relative.side >= 0) by_sibling[relative.side] = true;
    }
    for (Relative& relative : relatives) {
      if (relative.side >= 0) continue;
      Advice& advice = relative.member->advice;
      for (Direction side = 0; side < kDirections; ++side) {
        if (taken[side]) {
          advice.near[side] += habit::kOwnSide;
        } else if (by_sibling[side]) {
          advice.near[side] += advice.own_tip ? habit::kOwnSide : habit::kSiblingSide;
        }
      }
    }
  }

  const Figure& figure_;
  const Box box_;
  const Options& options_;
};

}  // namespace

void JoinFamilies(const ResolvedConnector& connector, std::vector<FamilyMember>& members,
                  const ResolvedShape* only) {
  // One that ends on another connector must not move it.
  if (!connector.valid() || connector.depth > 0) return;
  for (const Role role : kRoles) {
    const ResolvedShape* shape = connector.ends[role].shape;
    if (shape != nullptr && (only == nullptr || shape == only))
      members.push_back({shape, &connector, role});
  }
}

void AdviseByShape(std::span<FamilyMember> members, const Options& options) {
  if (options.independent) return;
  std::ranges::sort(members, {}, &FamilyMember::shape);
  for (auto first = members.begin(), end = first; first != members.end(); first = end) {
    while (end != members.end() && end->shape == first->shape) ++end;
    Adviser(*first->shape, options).Advise({first, end});
  }
}

void HeedAdvice(ResolvedConnector& connector, const Options& options) {
  for (const Role role : kRoles) {
    End& end = connector.ends[role];
    const int own = end.advice.trunk_claim;
    const int other = connector.ends[Opposite(role)].advice.trunk_claim;
    // With a trunk at both ends, a reader could follow it from a sibling at one to a sibling at the
    // other, and see a link that is not there.
    end.forks = own > other || (own > 0 && own == other && role == kSource);
    end.trunk = options.share_trunks && end.forks && !end.pin && end.bundle.empty()
                    ? std::optional<uint8_t>(role)
                    : std::nullopt;
  }
}

}  // namespace elbow
