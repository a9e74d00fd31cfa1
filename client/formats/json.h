// JSON that keeps the order of its keys, parsed within limits, with errors that give a place.

#ifndef ELBOW_CLIENT_FORMATS_JSON_H_
#define ELBOW_CLIENT_FORMATS_JSON_H_

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"

namespace elbow::formats {

using Json = nlohmann::ordered_json;

// The keys and indices that lead to a value.
using JsonPath = std::vector<std::variant<std::string, size_t>>;

// Parses the result of DecodeText. Comments are skipped. A key given twice is an error.
absl::StatusOr<Json> ParseJson(std::string_view text);

// "line 3, shapes[1].width", for a value of a text that parses.
std::string PlaceInJson(std::string_view text, const JsonPath& path);

// A value as a message names it: "a list", "12", "\"wide\"".
std::string Describe(const Json& value);

// A number that prints as JavaScript prints it: 12, not 12.0.
Json JsonNumber(double number);

// Text as from JSON.stringify, so that the numbers in a file from JavaScript keep their spelling.
// An indent of -1 gives one line.
std::string Stringify(const Json& json, int indent, char indent_with);

// The member of an object. Null if there is none, or if `object` is no object.
const Json& Member(const Json& object, const char* key);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_JSON_H_
