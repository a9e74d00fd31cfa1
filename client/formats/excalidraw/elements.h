// The elements of an Excalidraw file.

#ifndef ELBOW_CLIENT_FORMATS_EXCALIDRAW_ELEMENTS_H_
#define ELBOW_CLIENT_FORMATS_EXCALIDRAW_ELEMENTS_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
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
  // It is bound to a point within the element, and not to its outline.
  bool inside = false;
  // How far short of the element it stopped, in files that say.
  std::optional<double> gap;
  // It has an arrowhead.
  bool headed = false;
};

// Elements refer to each other by their index in the file.
struct Element {
  std::string id;
  std::string type;
  bool deleted = false;
  bool locked = false;
  // It has neither an outline nor a fill.
  bool unseen = false;
  bool elbowed = false;
  bool rounded = false;
  // From the innermost outwards.
  std::vector<std::string> groups;
  // Its id, box, outline and rotation.
  v1::Shape shape;
  // Of an arrow or a line, on the canvas.
  Polyline points;
  End ends[2];
  // Or the name of a frame.
  std::string text;
  // Text that is bound to a shape or an arrow, and the way back.
  std::optional<size_t> container;
  std::optional<size_t> label;
};

// Checks the type of every field that is used. `text` is the source of `file`, for errors.
absl::StatusOr<std::vector<Element>> ReadElements(const Json& file, std::string_view text);

}  // namespace elbow::formats::excalidraw

#endif  // ELBOW_CLIENT_FORMATS_EXCALIDRAW_ELEMENTS_H_
