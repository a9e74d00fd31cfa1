// Reads XML, and changes parts of it while the rest stays as it was, byte for byte.

#ifndef ELBOW_CLIENT_FORMATS_XML_H_
#define ELBOW_CLIENT_FORMATS_XML_H_

#include <cstddef>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/statusor.h"

namespace elbow::formats {

// Parses the result of DecodeText. Entities that a document defines are not expanded.
absl::StatusOr<pugi::xml_document> ParseXml(std::string_view text);

std::string WriteXml(pugi::xml_node node);

// Adds the attribute if it is missing.
void SetAttribute(pugi::xml_node node, const char* name, const std::string& value);

// The text of a document, with some of its nodes replaced.
class XmlPatch {
 public:
  // `xml` is `text`, parsed. If it declares another encoding than UTF-8, that is put right.
  XmlPatch(std::string_view text, const pugi::xml_document& xml);

  // `node` and its next sibling must have the names and values that were parsed, and no replaced
  // node may lie within another.
  void Replace(pugi::xml_node node, std::string replacement);

  std::string Apply() const;

 private:
  size_t Begin(pugi::xml_node node) const;
  size_t End(pugi::xml_node node) const;

  std::string text_;
  // From where each begins, to where it ends and what goes there.
  std::map<size_t, std::pair<size_t, std::string>> replacements_;
};

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_XML_H_
