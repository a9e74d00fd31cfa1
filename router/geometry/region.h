// A part of the canvas that need not be a box: the corridor along a long route, for one.

#ifndef ROUTER_GEOMETRY_REGION_H_
#define ROUTER_GEOMETRY_REGION_H_

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "router/geometry/plane.h"

namespace elbow {

// Holds every box that was added, and a little more: boxes that lie together are kept as one.
class Region {
 public:
  Region() = default;
  explicit Region(const Box& box) : bounds_(box) {}

  // Within `reach` of a path.
  static Region Along(const Path& path, double reach) {
    Region region;
    for (int i = 0; i < SegmentCount(path); ++i) region.Add(SegmentBox(path, i).Grown(reach));
    return region;
  }

  void Add(const Box& box) {
    if (box.empty()) return;
    if (parts_.empty()) {
      if (!LieTogether(bounds_, box)) parts_ = {bounds_, box};
    } else {
      const auto recent = std::span(parts_).last(std::min(parts_.size(), kRecentParts));
      const auto part =
          std::ranges::find_if(recent, [&](const Box& b) { return LieTogether(b, box); });
      if (part == recent.end()) {
        parts_.push_back(box);
      } else {
        *part = part->Hull(box);
      }
    }
    bounds_ = bounds_.Hull(box);
  }

  const Box& bounds() const { return bounds_; }
  // They may overlap.
  std::span<const Box> parts() const {
    return parts_.empty() ? std::span(&bounds_, 1) : std::span(parts_);
  }
  size_t HeapBytes() const { return parts_.capacity() * sizeof(Box); }

  bool Meets(const Box& box) const {
    return bounds_.Meets(box) &&
           std::ranges::any_of(parts(), [&](const Box& part) { return part.Meets(box); });
  }

  // Whether the box of any segment comes within `reach`.
  bool Meets(const Path& path, double reach) const {
    for (int i = 0; i < SegmentCount(path); ++i) {
      if (Meets(SegmentBox(path, i).Grown(reach))) return true;
    }
    return false;
  }

 private:
  // A box joins only one of the last few, so that adding takes constant time.
  static constexpr size_t kRecentParts = 16;
  // The area, about that of four shapes with their gaps, that joining two boxes may add.
  static constexpr double kMostWaste = 400 * 400;

  static bool LieTogether(const Box& a, const Box& b) {
    return a.Hull(b).area() <= a.area() + b.area() - a.Common(b).area() + kMostWaste;
  }

  Box bounds_;
  // Empty where the region is its bounds.
  std::vector<Box> parts_;
};

}  // namespace elbow

#endif  // ROUTER_GEOMETRY_REGION_H_
