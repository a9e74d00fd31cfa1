// Excalidraw files.

#ifndef ELBOW_CLIENT_FORMATS_EXCALIDRAW_EXCALIDRAW_H_
#define ELBOW_CLIENT_FORMATS_EXCALIDRAW_EXCALIDRAW_H_

#include <memory>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/formats/document.h"

namespace elbow::formats::excalidraw {

// Whether the text is meant for Excalidraw, and so is no scene JSON.
bool Recognise(std::string_view text);

absl::StatusOr<std::unique_ptr<Document>> Open(std::string_view text);

}  // namespace elbow::formats::excalidraw

#endif  // ELBOW_CLIENT_FORMATS_EXCALIDRAW_EXCALIDRAW_H_
