// Finds the numbered things whose boxes meet a box.

#ifndef ELBOW_CLIENT_FORMATS_REDRAW_BOX_INDEX_H_
#define ELBOW_CLIENT_FORMATS_REDRAW_BOX_INDEX_H_

#include <cstddef>
#include <memory>
#include <vector>

#include "client/formats/geometry.h"

namespace elbow::formats {

class BoxIndex {
 public:
  BoxIndex();
  BoxIndex(BoxIndex&&) noexcept;
  ~BoxIndex();

  // A number may be added again with another box. An empty box is never found.
  void Add(size_t number, const Bounds& box);

  // In rising order, each once.
  std::vector<size_t> Near(const Bounds& box) const;

 private:
  // Keeps Boost.Geometry, which is slow to compile, out of the header.
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_REDRAW_BOX_INDEX_H_
