#include "client/formats/xml.h"

#include <algorithm>
#include <sstream>

#include "absl/strings/match.h"
#include "client/formats/errors.h"
#include "client/formats/text.h"

namespace elbow::formats {

absl::StatusOr<pugi::xml_document> ParseXml(std::string_view text) {
  const size_t values = std::ranges::count_if(text, [](char c) { return c == '<' || c == '='; });
  if (values > kMaxValues) {
    return BadInput("the file is over the limit of {} tags and attributes", kMaxValues);
  }
  // As a fragment, it keeps the line ends outside its root.
  constexpr unsigned kOptions = pugi::parse_full | pugi::parse_ws_pcdata | pugi::parse_fragment;
  pugi::xml_document xml;
  const pugi::xml_parse_result result =
      xml.load_buffer(text.data(), text.size(), kOptions & ~pugi::parse_eol, pugi::encoding_utf8);
  if (!result) {
    return BadInput("{}: not valid XML: {}", LineAndColumn(text, result.offset),
                    result.description());
  }
  for (pugi::xml_node node : xml.children()) {
    if (node.type() == pugi::node_element && node != xml.document_element()) {
      return BadInput("{}: not valid XML: a second root element",
                      LineAndColumn(text, node.offset_debug()));
    }
    pugi::xml_attribute encoding = node.attribute("encoding");
    if (node.type() == pugi::node_declaration &&
        !absl::EqualsIgnoreCase(encoding.value(), "UTF-8")) {
      encoding.set_value("UTF-8");
    }
  }
  return xml;
}

std::string WriteXml(pugi::xml_node node) {
  std::ostringstream text;
  node.print(text, "", pugi::format_raw, pugi::encoding_utf8);
  return std::move(text).str();
}

void SetAttribute(pugi::xml_node node, const char* name, const std::string& value) {
  pugi::xml_attribute attribute = node.attribute(name);
  if (attribute.empty()) attribute = node.append_attribute(name);
  attribute.set_value(value.c_str());
}

}  // namespace elbow::formats
