// XML that can be written back with its comments, order and white space.

#ifndef ELBOW_CLIENT_FORMATS_XML_H_
#define ELBOW_CLIENT_FORMATS_XML_H_

#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace elbow::formats {

// Parses the result of DecodeText. Entities that a document defines are not expanded.
absl::StatusOr<pugi::xml_document> ParseXml(std::string_view text);

std::string WriteXml(pugi::xml_node node);

// Adds the attribute if it is missing.
void SetAttribute(pugi::xml_node node, const char* name, const std::string& value);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_XML_H_
