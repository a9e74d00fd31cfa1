#include "router/spacing/packing.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

namespace elbow {
namespace {

constexpr double kNoise = 1e-6;

// The parts that are kept of the spacing, the margins and the stubs; and of the room for comfort
// and for labels, on top of those.
struct Squeeze {
  double spacing = 1;
  double margin = 1;
  double stub = 1;
  double comfort = 0;
  double labels = 0;
  bool on_grid = false;
};

constexpr Squeeze Roomy(double comfort, double labels) { return {1, 1, 1, comfort, labels, true}; }

// Labels come before comfort, if they fit at all; at half their room, they fit by turns. Spacing
// stops at half before margins give, since routes that are closer read as one. The last always
// fits: it allows where the search put each segment.
constexpr int kFirstWithoutLabels = 5;
constexpr std::array<Squeeze, 28> kSqueezes = {{
    Roomy(1, 1),     Roomy(0.5, 1),     Roomy(0, 1),       Roomy(0.5, 0.55), Roomy(0, 0.55),
    Roomy(1, 0),     Roomy(0.75, 0),    Roomy(0.45, 0),    Roomy(0.2, 0),    Roomy(0, 0),
    {1, 1, 1},       {0.875, 1, 1},     {0.75, 1, 1},      {0.625, 1, 1},    {0.51, 1, 1},
    {0.51, 0.75, 1}, {0.51, 0.5, 1},    {0.51, 0.5, 0.75}, {0.51, 0.5, 0.5}, {0.4, 0.5, 0.5},
    {0.3, 0.5, 0.5}, {0.3, 0.25, 0.25}, {0.2, 0.25, 0.25}, {0.14, 0.1, 0.1}, {0.08, 0, 0},
    {0.04, 0, 0},    {0.01, 0, 0},      {0, 0, 0},
}};

Interval Blend(Interval hard, Interval soft, double kept) {
  return {soft.lo + (hard.lo - soft.lo) * (1 - kept), soft.hi + (hard.hi - soft.hi) * (1 - kept)};
}

double UpToGrid(double v, double grid) { return std::ceil(v / grid - kNoise) * grid; }
double DownToGrid(double v, double grid) { return std::floor(v / grid + kNoise) * grid; }

}  // namespace

void Packing::Clear() {
  blocks_.clear();
  constraints_.clear();
}

int Packing::AddBlock(const Slide& slide) {
  blocks_.push_back({slide});
  return static_cast<int>(blocks_.size()) - 1;
}

void Packing::Join(int block, const Slide& slide) {
  Slide& whole = blocks_[block].slide;
  // A trunk forks where its nearest branch would.
  const bool nearer = std::abs(slide.wish - whole.at) < std::abs(whole.wish - whole.at);
  if (slide.kind < whole.kind || (slide.kind == whole.kind && nearer)) whole.wish = slide.wish;
  whole.kind = std::min(whole.kind, slide.kind);
  whole.snaps_to_grid = whole.snaps_to_grid && slide.snaps_to_grid;
  whole.hard = whole.hard.Common(slide.hard).Hull({whole.at, whole.at});
  for (const auto range : {&Slide::margins, &Slide::stubs, &Slide::roomy}) {
    const Interval common = (whole.*range).Common(slide.*range);
    const Interval kept = common.empty() ? Interval{common.middle(), common.middle()} : common;
    whole.*range = {whole.hard.Clamp(kept.lo), whole.hard.Clamp(kept.hi)};
  }
}

void Packing::Align(int a, int b) {
  Slide& one = blocks_[a].slide;
  Slide& other = blocks_[b].slide;
  const Interval common = one.roomy.Common(other.roomy);
  if (common.empty() || one.kind != Slide::Kind::kStep || other.kind != Slide::Kind::kStep) return;
  one.wish = other.wish = common.Clamp((one.wish + other.wish) / 2);
}

void Packing::KeepApart(int low, int high, const Separation& separation) {
  assert(low < high && (constraints_.empty() || constraints_.back().high <= high));
  if (blocks_[low].slide.hard.length() == 0 && blocks_[high].slide.hard.length() == 0) return;
  constraints_.push_back({low, high, separation});
}

void Packing::Solve(const Options& options) {
  const bool labelled = std::ranges::any_of(
      constraints_, [](const Constraint& c) { return c.separation.for_labels > 0; });
  const int first_squeeze = labelled ? 0 : kFirstWithoutLabels;
  for (Block& block : blocks_) block.squeeze = first_squeeze;
  // A chain that does not fit shows in every block of it, and they all give way by one step.
  for (bool fits = false; !fits;) {
    ApplySqueezes(options.grid);
    for (Block& block : blocks_) block.possible = block.allowed;
    Propagate(&Block::possible);
    fits = true;
    for (Block& block : blocks_) {
      if (block.possible.length() > -kNoise || block.squeeze + 1 == std::ssize(kSqueezes)) continue;
      ++block.squeeze;
      fits = false;
    }
  }
  for (const Slide::Kind kind : {Slide::Kind::kAnchored, Slide::Kind::kStraight, Slide::Kind::kPort,
                                 Slide::Kind::kHeld, Slide::Kind::kStep}) {
    PlaceKind(kind);
  }
  if (options.grid > 0) SnapToGrid(options.grid);
}

void Packing::ApplySqueezes(double grid) {
  for (Block& block : blocks_) {
    const Slide& slide = block.slide;
    const Squeeze& squeeze = kSqueezes[block.squeeze];
    block.allowed = Blend(slide.hard, slide.margins, squeeze.margin)
                        .Common(Blend(slide.hard, slide.stubs, squeeze.stub));
    if (squeeze.comfort > 0)
      block.allowed = Blend(block.allowed, slide.roomy, squeeze.comfort).Common(block.allowed);
    if (grid == 0 || !squeeze.on_grid || !slide.snaps_to_grid) continue;
    block.allowed = {UpToGrid(block.allowed.lo, grid), DownToGrid(block.allowed.hi, grid)};
  }
  for (Constraint& constraint : constraints_) {
    const Block& low = blocks_[constraint.low];
    const Block& high = blocks_[constraint.high];
    const Squeeze& squeeze = kSqueezes[std::min(low.squeeze, high.squeeze)];
    const auto& [least, wanted, comfortable, for_labels] = constraint.separation;
    constraint.distance = std::max(
        {least, wanted * squeeze.spacing + std::max(comfortable - wanted, 0.0) * squeeze.comfort,
         for_labels * squeeze.labels});
    const bool on_grid = grid > 0 && kSqueezes[std::max(low.squeeze, high.squeeze)].on_grid;
    if (on_grid && low.slide.snaps_to_grid && high.slide.snaps_to_grid) {
      constraint.distance = UpToGrid(constraint.distance, grid);
    }
  }
}

// Raises the low ends of a range, and lowers its high ends, until each keeps the constraints.
void Packing::Propagate(Interval Block::*range) {
  for (const Constraint& c : constraints_) {
    double& lo = (blocks_[c.high].*range).lo;
    lo = std::max(lo, (blocks_[c.low].*range).lo + c.distance);
  }
  for (auto c = constraints_.rbegin(); c != constraints_.rend(); ++c) {
    double& hi = (blocks_[c->low].*range).hi;
    hi = std::min(hi, (blocks_[c->high].*range).hi - c->distance);
  }
}

// Pushing the blocks up from their wishes keeps the constraints, and so does pushing them down. The
// mean does too, and spreads each crowd evenly about its middle.
void Packing::PlaceKind(Slide::Kind kind) {
  const auto of_kind = [kind](const Block& block) { return block.slide.kind == kind; };
  if (std::ranges::none_of(blocks_, of_kind)) return;
  for (Block& block : blocks_) {
    const double wish = block.possible.Clamp(block.slide.wish);
    block.pushed = of_kind(block) ? Interval{wish, wish} : Interval::All();
  }
  Propagate(&Block::pushed);
  for (Block& block : blocks_) {
    if (!of_kind(block)) continue;
    block.possible = {block.pushed.middle(), block.pushed.middle()};
    block.place = block.pushed.middle();
  }
  Propagate(&Block::possible);
}

void Packing::SnapToGrid(double grid) {
  for (Block& block : blocks_) block.possible = block.allowed;
  for (const Constraint& c : constraints_) {
    double& hi = blocks_[c.low].possible.hi;
    hi = std::min(hi, blocks_[c.high].place - c.distance);
  }
  auto constraint = constraints_.begin();
  for (int i = 0; i < std::ssize(blocks_); ++i) {
    Block& block = blocks_[i];
    for (; constraint != constraints_.end() && constraint->high == i; ++constraint) {
      block.possible.lo =
          std::max(block.possible.lo, blocks_[constraint->low].place + constraint->distance);
    }
    if (!block.slide.snaps_to_grid) continue;
    // Halves round down, so that a crowd moves the way in which it has already made room.
    const double nearest = UpToGrid(block.place - grid / 2, grid);
    for (const double place : {nearest, nearest + (nearest > block.place ? -grid : grid)}) {
      if (!block.possible.Grown(kNoise).Holds(place)) continue;
      block.place = place;
      break;
    }
  }
}

}  // namespace elbow
