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
  // As a fragment, it has nodes for the white space outside its root too.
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

XmlPatch::XmlPatch(std::string_view text, const pugi::xml_document& xml) : text_(text) {
  const pugi::xml_node first = xml.first_child();
  if (first.type() == pugi::node_declaration &&
      !absl::EqualsIgnoreCase(first.attribute("encoding").as_string("UTF-8"), "UTF-8")) {
    Replace(first, R"(<?xml version="1.0" encoding="UTF-8"?>)");
  }
}

void XmlPatch::Replace(pugi::xml_node node, std::string replacement) {
  replacements_[Begin(node)] = {End(node), std::move(replacement)};
}

std::string XmlPatch::Apply() const {
  std::string result;
  size_t copied = 0;
  for (const auto& [begin, replacement] : replacements_) {
    result.append(text_, copied, begin - copied).append(replacement.second);
    copied = replacement.first;
  }
  return result.append(text_, copied);
}

size_t XmlPatch::Begin(pugi::xml_node node) const {
  // The offset is that of the node's name or value.
  const size_t offset = node.offset_debug();
  return node.type() == pugi::node_pcdata ? offset : text_.rfind('<', offset - 1);
}

size_t XmlPatch::End(pugi::xml_node node) const {
  if (!node.next_sibling().empty()) return Begin(node.next_sibling());
  if (node.parent() == node.root()) return text_.size();
  return text_.rfind("</", End(node.parent()) - 1);
}

}  // namespace elbow::formats
