#include "tests/router/picture.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <sstream>
#include <stdexcept>
#include <utility>
#include <vector>

namespace elbow::test {
namespace {

constexpr double kCell = 20;

// By row, then column.
using Cells = std::map<std::pair<int, int>, char>;

Cells LettersOf(const std::string& text) {
  Cells cells;
  std::istringstream lines(text.substr(1));
  std::string line;
  for (int row = 0; std::getline(lines, line); ++row) {
    for (int column = 0; column < std::ssize(line); ++column) {
      if (std::isupper(line[column]) != 0) cells[{row, column}] = line[column];
    }
  }
  return cells;
}

// A tip lies on the border of two cells, so the samples stop short of it.
void Draw(const Polyline& line, Cells& cells) {
  for (size_t i = 1; i < line.size(); ++i) {
    const Point a = line[i - 1];
    const Point b = line[i];
    const char stroke = a.y == b.y ? '-' : (a.x == b.x ? '|' : '?');
    const int samples = static_cast<int>(std::ceil(Apart(a, b)));
    for (int sample = i == 1 ? 1 : 0; sample < samples + (i + 1 < line.size() ? 1 : 0); ++sample) {
      const double t = 1.0 * sample / samples;
      const int row = static_cast<int>(std::floor((a.y + (b.y - a.y) * t) / kCell));
      const int column = static_cast<int>(std::floor((a.x + (b.x - a.x) * t) / kCell));
      if (row < 0 || column < 0) throw std::runtime_error("a route leaves the picture");
      char& cell = cells[{row, column}];
      cell = cell == 0 || cell == stroke || std::isupper(cell) != 0 ? stroke : '+';
    }
  }
}

}  // namespace

Picture::Picture(std::string_view text, std::string_view pairs) : text_(text) {
  for (const auto& [cell, letter] : LettersOf(text_)) {
    const Point corner = {cell.second * kCell, cell.first * kCell};
    const std::string id(1, letter);
    if (std::ranges::find(shapes, id, &Shape::id) == shapes.end())
      Add(id, corner.x, corner.y, 0, 0);
    Shape& box = shape(letter);
    const double right = std::max(box.x + box.width, corner.x + kCell);
    box.x = std::min(box.x, corner.x);
    box.width = right - box.x;
    box.height = corner.y + kCell - box.y;
  }
  std::istringstream words{std::string(pairs)};
  for (std::string pair; words >> pair;) Join(pair.substr(0, 1), pair.substr(1));
}

Shape& Picture::shape(char letter) {
  return *std::ranges::find(shapes, std::string(1, letter), &Shape::id);
}

std::string Picture::Routed() const {
  Cells cells = LettersOf(text_);
  for (const Route& route : Routes()) Draw(route.points, cells);
  std::vector<std::string> rows(cells.rbegin()->first.first + 1);
  for (const auto& [cell, mark] : cells) {
    rows[cell.first].resize(cell.second, ' ');
    rows[cell.first] += mark;
  }
  std::string text;
  for (const std::string& row : rows) text += "\n" + row;
  return text;
}

}  // namespace elbow::test
