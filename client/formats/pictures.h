// Takes out the drawing that Excalidraw or draw.io has embedded in a picture.

#ifndef ELBOW_CLIENT_FORMATS_PICTURES_H_
#define ELBOW_CLIENT_FORMATS_PICTURES_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/formats/xml.h"

namespace elbow::formats {

bool IsPng(std::string_view bytes);
bool IsSvg(const pugi::xml_document& xml);

// The bytes of the plain file.
absl::StatusOr<std::string> DrawingInPng(std::string_view png);
absl::StatusOr<std::string> DrawingInSvg(const pugi::xml_document& svg);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_PICTURES_H_
