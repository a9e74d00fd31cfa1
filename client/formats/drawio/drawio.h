// draw.io files. A redrawn edge has exact ends, and a waypoint at each bend.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_DRAWIO_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_DRAWIO_H_

#include <memory>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/formats/document.h"
#include "client/formats/xml.h"

namespace elbow::formats::drawio {

// `xml` is `text`, parsed. A compressed page is inflated only when it is used.
absl::StatusOr<std::unique_ptr<Document>> Open(std::string_view text, pugi::xml_document xml);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_DRAWIO_H_
