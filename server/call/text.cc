#include "server/call/text.h"

#include "nlohmann/json.hpp"

namespace elbow {

std::string Quoted(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string CleanText(std::string_view text, size_t max_bytes) {
  return nlohmann::json::parse(Quoted(text.substr(0, max_bytes))).get<std::string>() +
         (text.size() > max_bytes ? "..." : "");
}

}  // namespace elbow
