// Percent-encoding. All in the header, so that the installed client library needs no other.

#ifndef ELBOW_WIRE_PERCENT_H_
#define ELBOW_WIRE_PERCENT_H_

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/strings/ascii.h"

namespace elbow {

// What JavaScript's encodeURIComponent leaves as it is.
inline bool IsPlainInUri(char byte) {
  return absl::ascii_isalnum(byte) || std::string_view("-_.!~*'()").find(byte) != std::string::npos;
}

inline std::string PercentEncoded(std::string_view text, bool (*is_plain)(char) = IsPlainInUri) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string encoded;
  for (const char byte : text) {
    const auto bits = static_cast<uint8_t>(byte);
    if (is_plain(byte)) {
      encoded += byte;
    } else {
      encoded += {'%', kDigits[bits / 16], kDigits[bits % 16]};
    }
  }
  return encoded;
}

// A "%" without two hexadecimal digits stays as it is.
inline std::string PercentDecoded(std::string_view text) {
  std::string decoded;
  for (size_t i = 0; i < text.size(); ++i) {
    auto bits = static_cast<uint8_t>(text[i]);
    if (bits == '%' && i + 2 < text.size() && absl::ascii_isxdigit(text[i + 1]) &&
        absl::ascii_isxdigit(text[i + 2])) {
      std::from_chars(text.data() + i + 1, text.data() + i + 3, bits, 16);
      i += 2;
    }
    decoded += static_cast<char>(bits);
  }
  return decoded;
}

}  // namespace elbow

#endif  // ELBOW_WIRE_PERCENT_H_
