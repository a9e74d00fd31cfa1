// The style of a draw.io cell, such as "ellipse;fillColor=none;".

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_STYLE_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_STYLE_H_

#include <string>
#include <string_view>
#include <vector>

namespace elbow::formats::drawio {

// Keeps every entry, in order.
class CellStyle {
 public:
  CellStyle() = default;
  explicit CellStyle(std::string_view text);

  // The last value given for a key, or `fallback`.
  std::string_view Get(std::string_view key, std::string_view fallback = "") const;
  double Number(std::string_view key, double fallback = 0) const;

  // Whether it starts from the editor's style of this name.
  bool Names(std::string_view name) const;
  // Whether it is drawn as this shape, by name or by its "shape" key.
  bool Is(std::string_view shape) const;

  void Set(std::string_view key, std::string_view value);
  void Erase(std::string_view key);

  std::string text() const;

 private:
  // Each is "name" or "key=value". The last is empty if the text ends in a semicolon.
  std::vector<std::string> entries_;
};

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_STYLE_H_
