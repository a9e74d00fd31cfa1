// Places blocks on a line, in a given order, each as near its wish as its neighbours allow. Where
// they do not fit, comfort, room for labels, the grid, spacing, margins and stubs give way, for the
// crowded blocks alone.

#ifndef ROUTER_SPACING_PACKING_H_
#define ROUTER_SPACING_PACKING_H_

#include <vector>

#include "elbow/scene.h"
#include "router/geometry/plane.h"
#include "router/spacing/slide.h"

namespace elbow {

// The distance between two blocks.
struct Separation {
  // Always.
  double least = 0;
  // Where there is room.
  double wanted = 0;
  // Where there is plenty.
  double comfortable = 0;
  double for_labels = 0;
};

class Packing {
 public:
  void Clear();
  // Blocks are added from low to high. Returns the block's index.
  int AddBlock(const Slide& slide);
  // Makes another slide part of a block.
  void Join(int block, const Slide& slide);
  // Gives two blocks one wish, if there is a place that suits both.
  void Align(int a, int b);
  // Call by rising `high`.
  void KeepApart(int low, int high, const Separation& separation);

  void Solve(const Options& options);
  double place(int block) const { return blocks_[block].place; }

 private:
  struct Block {
    Slide slide;
    // How far it has had to give way, as an index into the table of squeezes.
    int squeeze = 0;
    Interval allowed;
    // `allowed`, less the room that its neighbours need.
    Interval possible;
    // Where it would go if its kind all gave way upwards, and downwards.
    Interval pushed;
    double place = 0;
  };
  struct Constraint {
    int low;
    int high;
    Separation separation;
    double distance = 0;
  };

  void ApplySqueezes(double grid);
  void Propagate(Interval Block::*range);
  void PlaceKind(Slide::Kind kind);
  void SnapToGrid(double grid);

  std::vector<Block> blocks_;
  std::vector<Constraint> constraints_;
};

}  // namespace elbow

#endif  // ROUTER_SPACING_PACKING_H_
