#include "client/load/generate.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <utility>

namespace elbow {
namespace {

constexpr int kCellWidth = 260;
constexpr int kCellHeight = 200;
constexpr int kAisle = 40;
constexpr int kHubCells = 3;

std::string Name(char prefix, size_t number) { return prefix + std::to_string(number); }

int SquareSide(int cells) { return static_cast<int>(std::ceil(std::sqrt(cells))); }

// Draws happen in separate statements or in braces, where their order is defined.
class Generator {
 public:
  explicit Generator(uint64_t seed) : random_(seed) {}

  Edit Canvas(int count) && {
    FillCells(count);
    for (int i = 0; i < std::lround(1.2 * count); ++i) {
      const int percentile = Between(1, 100);
      const int reach = percentile <= 75 ? 1 : (percentile <= 97 ? 2 : 8);
      const int from = i % count;
      Connect({.shape = Name('s', from)}, {.shape = Name('s', Neighbour(from, reach, count))});
    }
    return std::move(scene_);
  }

  Edit Tangle(int count) && {
    FillCells(count);
    for (int from = 0; from < count; ++from) {
      Endpoint source = PinnedEnd(from);
      Connect(std::move(source), PinnedEnd(Neighbour(from, count, count)));
    }
    return std::move(scene_);
  }

  Edit Hub(int count) && {
    const int columns = SquareSide(count + kHubCells * kHubCells);
    const int corner = (columns - kHubCells) / 2;
    const auto under_hub = [&](int line) { return line >= corner && line < corner + kHubCells; };
    scene_.put_shapes.push_back({.id = "hub",
                                 .x = corner * kCellWidth + 170.0,
                                 .y = corner * kCellHeight + 130.0,
                                 .width = 400,
                                 .height = 300});
    for (int cell = 0, spokes = 0; spokes < count; ++cell) {
      if (under_hub(cell % columns) && under_hub(cell / columns)) continue;
      AddBox(spokes, cell % columns, cell / columns);
      Connect({.shape = "hub"}, {.shape = Name('s', spokes++)});
    }
    return std::move(scene_);
  }

  // Most coordinates are multiples of 10, so that edges often meet exactly.
  Edit Mess(int count) && {
    const int extent = 17 * SquareSide(count);
    for (int i = 0; i < count; ++i) {
      const double unit = OneIn(10) ? 40 : 10;
      Shape shape{.id = Name('s', i),
                  .x = 10.0 * Between(0, extent - 1),
                  .y = 10.0 * Between(0, extent - 1),
                  .width = unit * Between(2, 11),
                  .height = unit * Between(2, 7)};
      if (OneIn(3)) shape.y += Between(0, 99) / 100.0;
      if (OneIn(4)) shape.outline = OneIn(2) ? Outline::kEllipse : Outline::kDiamond;
      if (OneIn(10)) shape.rotation = Between(0, 359);
      scene_.put_shapes.push_back(std::move(shape));
    }
    for (int i = 0; i < count; ++i) {
      Endpoint source = AnyEnd(count, extent);
      Connect(std::move(source), AnyEnd(count, extent));
    }
    return std::move(scene_);
  }

 private:
  // The standard's distributions differ between libraries; its engines do not.
  int Between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  bool OneIn(int chances) { return Between(1, chances) == 1; }
  Heading AnyHeading() { return static_cast<Heading>(Between(1, 4)); }

  // Quarter units keep edges from lining up by chance.
  void AddBox(int number, int column, int row) {
    const int width = Between(60, 149);
    const int height = Between(40, 89);
    scene_.put_shapes.push_back(
        {.id = Name('s', number),
         .x = column * kCellWidth + Between(0, 4 * (kCellWidth - kAisle - width)) / 4.0,
         .y = row * kCellHeight + Between(0, 4 * (kCellHeight - kAisle - height)) / 4.0,
         .width = static_cast<double>(width),
         .height = static_cast<double>(height)});
  }

  void FillCells(int count) {
    const int columns = SquareSide(count);
    for (int i = 0; i < count; ++i) AddBox(i, i % columns, i / columns);
  }

  // Another cell at most `reach` columns and rows away, or `cell` itself if it is the only one.
  int Neighbour(int cell, int reach, int count) {
    const int side = SquareSide(count);
    const auto nearby = [&](int line) {
      return Between(std::max(line - reach, 0), std::min(line + reach, side - 1));
    };
    while (count > 1) {
      const int column = nearby(cell % side);
      const int other = nearby(cell / side) * side + column;
      if (other != cell && other < count) return other;
    }
    return cell;
  }

  Endpoint PinnedEnd(int shape) {
    const Heading side = AnyHeading();
    const double along = Between(1, 3) / 4.0;
    const double edge = side == Heading::kRight || side == Heading::kDown ? 1 : 0;
    const bool upright = side == Heading::kLeft || side == Heading::kRight;
    return {.shape = Name('s', shape),
            .anchor = upright ? Point{edge, along} : Point{along, edge},
            .headings = {side}};
  }

  Endpoint AnyEnd(int count, int extent) {
    const int shape = Between(0, count - 1);
    const int tenth = Between(1, 10);
    if (tenth <= 5) return {.shape = Name('s', shape)};
    if (tenth <= 7) return {.shape = Name('s', shape), .headings = {AnyHeading()}};
    if (tenth <= 9) return PinnedEnd(shape);
    return {.point = Point{10.0 * Between(0, extent - 1), 10.0 * Between(0, extent - 1)},
            .headings = {AnyHeading()}};
  }

  void Connect(Endpoint source, Endpoint target) {
    scene_.put_connectors.push_back({.id = Name('c', scene_.put_connectors.size()),
                                     .source = std::move(source),
                                     .target = std::move(target)});
  }

  std::mt19937_64 random_;
  Edit scene_;
};

}  // namespace

std::optional<SceneKind> ParseSceneKind(std::string_view name) {
  if (name == "canvas") return SceneKind::kCanvas;
  if (name == "tangle") return SceneKind::kTangle;
  if (name == "hub") return SceneKind::kHub;
  if (name == "mess") return SceneKind::kMess;
  return std::nullopt;
}

Edit GenerateScene(SceneKind kind, int shapes, uint64_t seed) {
  if (shapes <= 0) return {};
  switch (kind) {
    case SceneKind::kCanvas:
      return Generator(seed).Canvas(shapes);
    case SceneKind::kTangle:
      return Generator(seed).Tangle(shapes);
    case SceneKind::kHub:
      return Generator(seed).Hub(shapes);
    case SceneKind::kMess:
      return Generator(seed).Mess(shapes);
  }
  return {};
}

}  // namespace elbow
