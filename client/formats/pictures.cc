#include "client/formats/pictures.h"

#include <algorithm>
#include <cstdint>

#include "client/formats/codecs.h"
#include "client/formats/errors.h"
#include "client/formats/json.h"
#include "client/formats/text.h"
#include "wire/percent.h"

namespace elbow::formats {
namespace {

constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1A\n";
constexpr char kLatin1[] = "ISO-8859-1";

absl::Status NoDrawing() {
  return BadInput(
      "the picture holds no drawing; export it with \"Embed scene\" in Excalidraw, or \"Include a "
      "copy of my diagram\" in draw.io");
}

// Excalidraw wraps the file's bytes in JSON, one character for each. Early versions did not.
absl::StatusOr<std::string> UnwrapExcalidraw(std::string_view bytes, const char* encoding) {
  absl::StatusOr<std::string> text = Transcode(bytes, encoding, "UTF-8");
  if (!text.ok()) return text;
  const absl::StatusOr<Json> wrapper = ParseJson(*text);
  if (!wrapper.ok()) return At("the drawing within the picture", wrapper.status());
  const Json& encoded = Member(*wrapper, "encoded");
  if (!encoded.is_string()) return text;
  absl::StatusOr<std::string> file = Transcode(encoded.get<std::string>(), "UTF-8", kLatin1);
  if (!file.ok() || Member(*wrapper, "compressed") != true) return file;
  return Inflate(*file);
}

// Some versions of draw.io encode the file as a URI once, and some twice.
std::string UnwrapDrawio(std::string text) {
  for (int i = 0; i < 2 && text.starts_with('%'); ++i) {
    // Java writes + for a space, where JavaScript writes %20 and never +.
    std::ranges::replace(text, '+', ' ');
    text = PercentDecoded(text);
  }
  return text;
}

// The text of a tEXt, zTXt or iTXt chunk, given what follows its keyword.
absl::StatusOr<std::string> ChunkText(std::string_view type, std::string_view rest) {
  if (type == "tEXt" || rest.size() < 2) return std::string(rest);
  if (type == "zTXt") return Inflate(rest.substr(1));
  const bool compressed = rest[0] != 0;
  rest.remove_prefix(2);
  // A language and a translated keyword.
  for (int i = 0; i < 2; ++i) rest.remove_prefix(rest.find('\0') + 1);
  return compressed ? Inflate(rest) : std::string(rest);
}

}  // namespace

bool IsPng(std::string_view bytes) { return bytes.starts_with(kPngSignature); }

bool IsSvg(const pugi::xml_document& xml) {
  return std::string_view(xml.document_element().name()) == "svg";
}

absl::StatusOr<std::string> DrawingInPng(std::string_view png) {
  // A chunk is its length, its type, its data and a checksum.
  constexpr size_t kFraming = 12;
  png.remove_prefix(kPngSignature.size());
  while (png.size() >= kFraming) {
    size_t length = 0;
    for (const char byte : png.substr(0, 4)) length = length << 8 | static_cast<uint8_t>(byte);
    if (length > png.size() - kFraming) break;
    const std::string_view type = png.substr(4, 4);
    const std::string_view data = png.substr(8, length);
    png.remove_prefix(length + kFraming);
    if (type == "IEND") return NoDrawing();
    if (type != "tEXt" && type != "zTXt" && type != "iTXt") continue;

    const std::string_view keyword = data.substr(0, data.find('\0'));
    const bool excalidraw = keyword == "application/vnd.excalidraw+json";
    if (!excalidraw && keyword != "mxfile" && keyword != "mxGraphModel") continue;
    absl::StatusOr<std::string> text = ChunkText(type, data.substr(data.find('\0') + 1));
    if (!text.ok()) return text;
    if (excalidraw) return UnwrapExcalidraw(*text, type == "iTXt" ? "UTF-8" : kLatin1);
    return UnwrapDrawio(*std::move(text));
  }
  return BadInput("the PNG is damaged or cut short");
}

absl::StatusOr<std::string> DrawingInSvg(const pugi::xml_document& svg) {
  const std::string content(Trim(svg.document_element().attribute("content").value()));
  if (content.starts_with('<') || content.starts_with('%')) return UnwrapDrawio(content);
  if (!content.empty()) {
    const absl::StatusOr<std::string> decoded = DecodeBase64(content);
    return decoded.ok() ? UnwrapDrawio(*decoded) : decoded;
  }

  const auto find_comment = [&](std::string_view text) {
    return svg.find_node([&](pugi::xml_node node) {
      return node.type() == pugi::node_comment && Trim(node.value()) == text;
    });
  };
  const pugi::xml_node start = find_comment("payload-start");
  if (start.empty()) return NoDrawing();
  absl::StatusOr<std::string> payload = DecodeBase64(start.next_sibling().value());
  if (!payload.ok()) return payload;
  return UnwrapExcalidraw(*payload, find_comment("payload-version:2").empty() ? "UTF-8" : kLatin1);
}

}  // namespace elbow::formats
