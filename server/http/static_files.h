#ifndef ELBOW_SERVER_HTTP_STATIC_FILES_H_
#define ELBOW_SERVER_HTTP_STATIC_FILES_H_

#include <filesystem>
#include <string_view>

#include "server/http/exchange.h"

namespace elbow {

// Responds with the file that a URL's path names under `root`, or a folder's index.html. Returns
// false, having sent nothing, if there is none, if it is hidden, or if a link leads out of `root`.
bool ServeFile(const std::filesystem::path& root, std::string_view url_path,
               HttpResponder& responder, HttpHeaders headers);

}  // namespace elbow

#endif  // ELBOW_SERVER_HTTP_STATIC_FILES_H_
