// A file that holds scenes: scene JSON, or a drawing from Excalidraw or draw.io.

#ifndef ELBOW_CLIENT_FORMATS_DOCUMENT_H_
#define ELBOW_CLIENT_FORMATS_DOCUMENT_H_

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/formats/sketch.h"
#include "elbow/v1/router.pb.h"

namespace elbow::formats {

enum class Format { kJson, kSvg, kExcalidraw, kDrawio };

class Document {
 public:
  virtual ~Document() = default;

  virtual Format format() const = 0;

  // One for each page, of which there is at least one. A name may be empty.
  virtual std::vector<std::string> page_names() const { return {""}; }

  // Null for a drawing.
  virtual const v1::Scene* scene() const { return nullptr; }

  // These two fail for scene JSON. The second returns the arrows that are now different.
  virtual absl::StatusOr<Sketch> ReadSketch(size_t index) const = 0;
  virtual absl::StatusOr<Ids> Apply(size_t index, const Changes& changes) = 0;

  // The plain file, in UTF-8, even if it was read from within a picture.
  virtual std::string Write() const = 0;
};

// Tells the format by the content.
absl::StatusOr<std::unique_ptr<Document>> OpenDocument(std::string_view bytes);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_DOCUMENT_H_
