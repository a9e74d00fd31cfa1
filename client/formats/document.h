// A file that holds scenes: scene JSON, or a drawing from Excalidraw or draw.io.

#ifndef ELBOW_CLIENT_FORMATS_DOCUMENT_H_
#define ELBOW_CLIENT_FORMATS_DOCUMENT_H_

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/formats/svg.h"
#include "elbow/v1/router.pb.h"

namespace elbow::formats {

enum class Format { kJson, kSvg, kExcalidraw, kDrawio };

// An arrow of a drawing that is no connector of its scene.
struct LeftArrow {
  std::string id;
  std::string reason;
};

struct Page {
  v1::Scene scene;
  Captions captions;
  std::vector<LeftArrow> left;
};

// Rerouting a page leaves its scene as it was, so rerouting it again changes nothing.
class Document {
 public:
  virtual ~Document() = default;

  virtual Format format() const = 0;

  // One for each page, of which there is at least one. A name may be empty.
  virtual std::vector<std::string> page_names() const { return {""}; }

  virtual absl::StatusOr<Page> ReadPage(size_t index) const = 0;

  // Gives the connectors of a page the routes of its scene, and returns how many that changed.
  // A connector whose route has no length stays as it was. Fails for scene JSON.
  virtual absl::StatusOr<int> Reroute(size_t index, const v1::RouteResponse& routes) = 0;

  // The plain file, in UTF-8, even if it was read from within a picture.
  virtual std::string Write() const = 0;
};

// Tells the format by the content.
absl::StatusOr<std::unique_ptr<Document>> OpenDocument(std::string_view bytes);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_DOCUMENT_H_
