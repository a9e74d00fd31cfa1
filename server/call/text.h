// Escapes for text that comes from outside, or goes there.

#ifndef ELBOW_SERVER_CALL_TEXT_H_
#define ELBOW_SERVER_CALL_TEXT_H_

#include <cstddef>
#include <string>
#include <string_view>

namespace elbow {

// Valid UTF-8 of about `max_bytes` at most: bad bytes become U+FFFD, and a cut end "...".
std::string CleanText(std::string_view text, size_t max_bytes);

// A JSON string, with its quotes, on one line.
std::string Quoted(std::string_view text);

}  // namespace elbow

#endif  // ELBOW_SERVER_CALL_TEXT_H_
