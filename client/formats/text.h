// Encodings, and users' text. Past DecodeText, all text is UTF-8.

#ifndef ELBOW_CLIENT_FORMATS_TEXT_H_
#define ELBOW_CLIENT_FORMATS_TEXT_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace elbow::formats {

// Valid UTF-8 with no byte-order mark and no NUL, from UTF-8, UTF-16, UTF-32, or the encoding that
// an XML declaration names. Code pages are never guessed.
absl::StatusOr<std::string> DecodeText(std::string_view bytes);

// Converts between two encodings, named as iconv names them.
absl::StatusOr<std::string> Transcode(std::string_view bytes, const std::string& from,
                                      const std::string& to);

// "line 3, column 7", for a byte offset.
std::string LineAndColumn(std::string_view text, size_t offset);

std::string_view Trim(std::string_view text);
std::vector<std::string_view> Split(std::string_view text, char separator);

// A finite number, with nothing but spaces around it.
std::optional<double> ParseNumber(std::string_view text);

// Text with U+FFFD for whatever a terminal or XML cannot hold, and spaces for tabs and line ends.
std::string Printable(std::string_view text);

// Printable text in quotes, cut short if it is long: for messages.
std::string Quote(std::string_view text);

// About how wide a line is in a sans-serif font, in ems.
double TextWidth(std::string_view line);

// The longest start of a line that is no wider than `ems`.
std::string_view FitText(std::string_view line, double ems);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_TEXT_H_
