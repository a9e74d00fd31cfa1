// The elements of an Excalidraw file, and the scene that they make.

#ifndef ELBOW_CLIENT_FORMATS_EXCALIDRAW_ELEMENTS_H_
#define ELBOW_CLIENT_FORMATS_EXCALIDRAW_ELEMENTS_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/formats/document.h"
#include "client/formats/geometry.h"
#include "client/formats/json.h"

namespace elbow::formats::excalidraw {

// How far short of a shape the editor stops a bound arrow.
inline constexpr double kBindingGap = 5;
inline constexpr const char* kBindingKeys[] = {"startBinding", "endBinding"};
// In a binding, a copy of a fixedPoint that the router chose. While they agree, the end is not the
// author's pin, and the router may choose again.
inline constexpr char kRoutedPointKey[] = "routedPoint";

struct End {
  // The element that it is bound to.
  std::optional<size_t> element;
  // The anchor that the author chose.
  std::optional<Vec> pin;
};

// Elements refer to each other by their index in the file.
struct Element {
  std::string id;
  std::string type;
  bool deleted = false;
  // Its id, box, outline and rotation.
  v1::Shape shape;
  // Of an arrow or a line, on the canvas.
  Polyline points;
  End ends[2];
  std::string text;
  // Text that is bound to a shape or an arrow, and the way back.
  std::optional<size_t> container;
  std::optional<size_t> label;
};

// Checks the type of every field that is used. `text` is the source of `file`, for errors.
absl::StatusOr<std::vector<Element>> ReadElements(const Json& file, std::string_view text);

// A line that comes back to its start is a shape drawn by hand. Other strokes are not in the way.
bool IsShape(const Element& element);

Page MakePage(const std::vector<Element>& elements);

}  // namespace elbow::formats::excalidraw

#endif  // ELBOW_CLIENT_FORMATS_EXCALIDRAW_ELEMENTS_H_
