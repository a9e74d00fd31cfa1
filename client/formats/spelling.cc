#include "client/formats/spelling.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"

namespace elbow::formats {
namespace {

// What other diagram libraries call things.
constexpr std::pair<std::string_view, std::string_view> kSynonyms[] = {
    {"nodes", "shapes"},   {"edges", "connectors"}, {"arrows", "connectors"}, {"from", "source"},
    {"to", "target"},      {"waypoints", "vias"},   {"side", "headings"},     {"type", "outline"},
    {"angle", "rotation"}, {"padding", "margin"},   {"circle", "ellipse"},    {"top", "up"},
    {"bottom", "down"},    {"north", "up"},         {"south", "down"},        {"east", "right"},
    {"west", "left"}};

std::string Fold(std::string_view name) {
  std::string folded;
  for (const char c : name) {
    if (c != '_' && c != '-' && c != ' ') folded += absl::ascii_tolower(c);
  }
  return folded;
}

// The insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> d(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      d[i][j] = std::min(
          {d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.size()][b.size()];
}

}  // namespace

bool SameName(std::string_view a, std::string_view b) { return a == b || Fold(a) == Fold(b); }

std::string SuggestName(std::string_view typed, const std::vector<std::string>& names) {
  const std::string word = Fold(typed.substr(0, 64));
  const std::string* best = nullptr;
  size_t least = (word.size() + 1) / 3 + 1;
  for (const std::string& name : names) {
    const std::string folded = Fold(name);
    const std::pair<std::string_view, std::string_view> pair(word, folded);
    const bool meant = (!word.empty() && folded.starts_with(word)) ||
                       std::ranges::find(kSynonyms, pair) != std::end(kSynonyms);
    const size_t distance = meant ? 0 : EditDistance(word, folded);
    if (distance < least) {
      least = distance;
      best = &name;
    }
  }
  if (best != nullptr) return "did you mean \"" + *best + "\"?";
  return "expected one of: " + absl::StrJoin(names, ", ");
}

}  // namespace elbow::formats
