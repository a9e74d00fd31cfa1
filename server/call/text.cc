#include "server/call/text.h"

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "nlohmann/json.hpp"

namespace elbow {

std::string Quoted(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string CleanText(std::string_view text, size_t max_bytes) {
  return nlohmann::json::parse(Quoted(text.substr(0, max_bytes))).get<std::string>() +
         (text.size() > max_bytes ? "..." : "");
}

std::string PercentEncoded(std::string_view text) {
  std::string encoded;
  for (const char byte : text) {
    if (absl::ascii_isprint(byte) && byte != '%') {
      encoded += byte;
    } else {
      absl::StrAppendFormat(&encoded, "%%%02X", static_cast<unsigned char>(byte));
    }
  }
  return encoded;
}

std::string PercentDecoded(std::string_view text) {
  std::string decoded;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '%' && i + 2 < text.size() && absl::ascii_isxdigit(text[i + 1]) &&
        absl::ascii_isxdigit(text[i + 2])) {
      decoded += absl::HexStringToBytes({&text[i + 1], 2});
      i += 2;
    } else {
      decoded += text[i];
    }
  }
  return decoded;
}

}  // namespace elbow
