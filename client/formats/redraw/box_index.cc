#include "client/formats/redraw/box_index.h"

#include <algorithm>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/index/cartesian.hpp>
#include <boost/geometry/strategies/relate/cartesian.hpp>
#include <utility>

namespace elbow::formats {
namespace {

namespace bg = boost::geometry;
using Box = bg::model::box<bg::model::point<double, 2, bg::cs::cartesian>>;
using Entry = std::pair<Box, size_t>;

Box ToBox(const Bounds& box) { return {{box.min.x, box.min.y}, {box.max.x, box.max.y}}; }

}  // namespace

struct BoxIndex::Tree : bg::index::rtree<Entry, bg::index::quadratic<16>> {};

BoxIndex::BoxIndex() : tree_(std::make_unique<Tree>()) {}
BoxIndex::BoxIndex(BoxIndex&&) noexcept = default;
BoxIndex::~BoxIndex() = default;

void BoxIndex::Add(size_t number, const Bounds& box) {
  if (!box.empty()) tree_->insert({ToBox(box), number});
}

std::vector<size_t> BoxIndex::Near(const Bounds& box) const {
  if (box.empty()) return {};
  std::vector<Entry> entries;
  tree_->query(bg::index::intersects(ToBox(box)), std::back_inserter(entries));
  std::vector<size_t> numbers;
  numbers.reserve(entries.size());
  for (const Entry& entry : entries) numbers.push_back(entry.second);
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

}  // namespace elbow::formats
