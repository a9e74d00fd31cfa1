#include "client/formats/text.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "client/formats/errors.h"

namespace elbow::formats {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

bool Continues(char byte) { return (byte & 0xC0) == 0x80; }

// The length of the character that starts `text`, or 0 if it is not valid UTF-8.
size_t CharacterLength(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (text.size() < length || !std::all_of(text.begin() + 1, text.begin() + length, Continues)) {
    return 0;
  }
  const auto second = static_cast<uint8_t>(text[1]);
  const bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
  const bool unassignable = (lead == 0xED && second >= 0xA0) || (lead == 0xF4 && second >= 0x90);
  return overlong || unassignable ? 0 : length;
}

// The encoding in <?xml ... encoding="NAME"?>, or nothing.
std::string DeclaredEncoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  const std::string_view declaration = bytes.substr(0, bytes.find("?>"));
  const size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return "";
  const std::string_view rest = declaration.substr(open + 1);
  // iconv reads what follows a slash as an instruction.
  return absl::AsciiStrToUpper(std::string(rest.substr(0, rest.find_first_of("\"'/"))));
}

std::string EncodingOf(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // JSON and XML start with ASCII, so a NUL gives away UTF-16 that has no mark.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  // A declaration that reads as ASCII is not in UTF-16, whatever it says.
  const std::string declared = DeclaredEncoding(bytes);
  return declared.empty() || declared.starts_with("UTF") ? "UTF-8" : declared;
}

double ByteWidth(char byte) {
  if (Continues(byte)) return 0;
  // Characters of three bytes and more are mostly CJK and emoji.
  if (static_cast<uint8_t>(byte) >= 0xE0) return 1;
  if (" .,:;'!|()fijlrtI"sv.find(byte) != std::string_view::npos) return 0.32;
  if ("mwMW@"sv.find(byte) != std::string_view::npos) return 0.88;
  return absl::ascii_isupper(byte) ? 0.7 : 0.58;
}

}  // namespace

absl::StatusOr<std::string> DecodeText(std::string_view bytes) {
  if (bytes.size() > kMaxFileBytes) return TooLarge("the file");
  const std::string encoding = EncodingOf(bytes);
  absl::StatusOr<std::string> text =
      encoding == "UTF-8" ? std::string(bytes) : Transcode(bytes, encoding, "UTF-8");
  if (!text.ok()) return text;
  if (text->starts_with(kUtf8Mark)) text->erase(0, kUtf8Mark.size());

  const std::string_view view = *text;
  for (size_t i = 0; i < view.size();) {
    const size_t length = CharacterLength(view.substr(i));
    if (length == 0 || view[i] == 0) {
      return BadInput("{}: byte 0x{:02X} is not UTF-8 text; save the file as UTF-8",
                      LineAndColumn(view, i), static_cast<uint8_t>(view[i]));
    }
    i += length;
  }
  return text;
}

absl::StatusOr<std::string> Transcode(std::string_view bytes, const std::string& from,
                                      const std::string& to) {
  iconv_t converter = iconv_open(to.c_str(), from.c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return BadInput("unknown encoding {}; save the file as UTF-8", Quote(from));
  }
  std::string result;
  char* in = const_cast<char*>(bytes.data());
  size_t in_left = bytes.size();
  bool failed = false;
  while (in_left > 0 && !failed) {
    std::array<char, 1 << 16> buffer;
    char* out = buffer.data();
    size_t out_left = buffer.size();
    failed = iconv(converter, &in, &in_left, &out, &out_left) == SIZE_MAX && errno != E2BIG;
    result.append(buffer.data(), out);
  }
  iconv_close(converter);
  if (failed) {
    return BadInput("the {} text is damaged at byte {}", Printable(from), bytes.size() - in_left);
  }
  return result;
}

std::string LineAndColumn(std::string_view text, size_t offset) {
  const std::string_view before = text.substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  return fmt::format("line {}, column {}", std::ranges::count(before, '\n') + 1,
                     line.size() - std::ranges::count_if(line, Continues) + 1);
}

std::string_view Trim(std::string_view text) {
  const absl::string_view trimmed = absl::StripAsciiWhitespace({text.data(), text.size()});
  return {trimmed.data(), trimmed.size()};
}

std::vector<std::string_view> Split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (size_t end; (end = text.find(separator)) != std::string_view::npos;) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::optional<double> ParseNumber(std::string_view text) {
  double number = 0;
  if (!absl::SimpleAtod({text.data(), text.size()}, &number) || !std::isfinite(number)) {
    return std::nullopt;
  }
  return number;
}

std::string Printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t length = CharacterLength(text);
    const std::string_view character = text.substr(0, std::max<size_t>(length, 1));
    const bool control = character < " " || (character >= "\x7F" && character < "\xC2\xA0");
    if (length == 1 && absl::ascii_isspace(text[0])) {
      result += ' ';
    } else if (length == 0 || control || character == "\uFFFE" || character == "\uFFFF") {
      result += "\uFFFD";
    } else {
      result += character;
    }
    text.remove_prefix(character.size());
  }
  return result;
}

std::string Quote(std::string_view text) {
  const std::string_view start = FitText(text, 40);
  return fmt::format("\"{}{}\"", Printable(start), start.size() < text.size() ? "..." : "");
}

double TextWidth(std::string_view line) {
  double width = 0;
  for (const char byte : line) width += ByteWidth(byte);
  return width;
}

std::string_view FitText(std::string_view line, double ems) {
  for (size_t i = 0; i < line.size(); ++i) {
    ems -= ByteWidth(line[i]);
    if (ems < 0) return line.substr(0, i);
  }
  return line;
}

}  // namespace elbow::formats
