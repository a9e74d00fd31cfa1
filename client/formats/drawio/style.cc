#include "client/formats/drawio/style.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "client/formats/text.h"

namespace elbow::formats::drawio {
namespace {

auto HasKey(std::string_view key) {
  return [key](std::string_view entry) {
    return entry.starts_with(key) && entry.substr(key.size()).starts_with('=');
  };
}

}  // namespace

CellStyle::CellStyle(std::string_view text) {
  for (const std::string_view entry : Split(text, ';')) entries_.emplace_back(entry);
}

std::string_view CellStyle::Get(std::string_view key, std::string_view fallback) const {
  const auto found = std::find_if(entries_.rbegin(), entries_.rend(), HasKey(key));
  if (found == entries_.rend()) return fallback;
  return {found->begin() + key.size() + 1, found->end()};
}

double CellStyle::Number(std::string_view key, double fallback) const {
  return ParseNumber(Get(key)).value_or(fallback);
}

bool CellStyle::Names(std::string_view name) const {
  return std::ranges::find(entries_, name) != entries_.end();
}

bool CellStyle::Is(std::string_view shape) const {
  const std::string_view given = Get("shape");
  return given.empty() ? Names(shape) : given == shape;
}

void CellStyle::Set(std::string_view key, std::string_view value) {
  const std::string entry = std::string(key) + "=" + std::string(value);
  const auto found = std::find_if(entries_.rbegin(), entries_.rend(), HasKey(key));
  if (found != entries_.rend()) {
    *found = entry;
    return;
  }
  const bool closed = !entries_.empty() && entries_.back().empty();
  entries_.insert(entries_.end() - (closed ? 1 : 0), entry);
}

void CellStyle::Erase(std::string_view key) { std::erase_if(entries_, HasKey(key)); }

std::string CellStyle::text() const { return absl::StrJoin(entries_, ";"); }

}  // namespace elbow::formats::drawio
