// Matches the names that people type against those that are allowed.

#ifndef ELBOW_CLIENT_FORMATS_SPELLING_H_
#define ELBOW_CLIENT_FORMATS_SPELLING_H_

#include <string>
#include <string_view>
#include <vector>

namespace elbow::formats {

// Whether two names differ only in case, underscores, hyphens and spaces.
bool SameName(std::string_view a, std::string_view b);

// Advice for a name that is none of `names`: `did you mean "width"?`, or else all of them.
std::string SuggestName(std::string_view typed, const std::vector<std::string>& names);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_SPELLING_H_
