#include "client/formats/excalidraw/elements.h"

#include <cmath>
#include <numbers>
#include <unordered_map>
#include <utility>

#include "client/formats/errors.h"
#include "client/formats/sketch.h"

namespace elbow::formats::excalidraw {
namespace {

// Reads the fields of one element. One that is missing or null has its default, as in the editor.
class Fields {
 public:
  explicit Fields(const Json& element) : element_(element) {}

  // The first field of the wrong type, and what is wrong with it.
  const char* bad_key() const { return bad_key_; }
  const absl::Status& status() const { return status_; }

  double Number(const char* key) { return Get(key, &Json::is_number, "a number", 0.0); }
  bool Flag(const char* key) { return Get(key, &Json::is_boolean, "true or false", false); }
  std::string Text(const char* key) { return Get(key, &Json::is_string, "text", std::string()); }
  Json List(const char* key) { return Get(key, &Json::is_array, "a list", Json::array()); }
  Json Object(const char* key) { return Get(key, &Json::is_object, "an object", Json::object()); }

  Vec Point(const char* key, const Json& pair) {
    if (pair.is_array() && pair.size() >= 2 && pair[0].is_number() && pair[1].is_number()) {
      return {pair[0].get<double>(), pair[1].get<double>()};
    }
    Fail(key, "each point to be two numbers", pair);
    return {};
  }

  void Fail(const char* key, std::string_view expected, const Json& found) {
    if (!status_.ok()) return;
    bad_key_ = key;
    status_ = BadInput("expected {}, found {}", expected, Describe(found));
  }

 private:
  template <typename T>
  T Get(const char* key, bool (Json::*has_type)() const, std::string_view expected, T fallback) {
    const Json& value = Member(element_, key);
    if ((value.*has_type)()) return value.get<T>();
    if (!value.is_null()) Fail(key, expected, value);
    return fallback;
  }

  const Json& element_;
  const char* bad_key_ = "";
  absl::Status status_;
};

void ReadGeometry(Fields& fields, Element& element) {
  const Vec corner = {fields.Number("x"), fields.Number("y")};
  const Vec size = {fields.Number("width"), fields.Number("height")};
  v1::Shape& shape = element.shape;
  shape.set_id(element.id);
  SetBox(corner, size, &shape);
  shape.set_rotation(Round(fields.Number("angle") * 180 / std::numbers::pi, kAnchorPlaces));
  if (element.type == "ellipse") shape.set_outline(v1::OUTLINE_ELLIPSE);
  if (element.type == "diamond") shape.set_outline(v1::OUTLINE_DIAMOND);

  Polyline& points = element.points;
  for (const Json& pair : fields.List("points")) {
    points.push_back(corner + fields.Point("points", pair));
  }
  // The earliest arrows had only a size.
  if (element.type == "arrow" && points.size() < 2) points = {corner, corner + size};
  if (points.empty()) return;
  const Bounds bounds = BoundsOf(points);
  SetBox(bounds.min, bounds.size(), &shape);
  if (shape.rotation() == 0) return;
  for (Vec& p : points) p = bounds.centre() + Rotate(p - bounds.centre(), shape.rotation());
}

// Fills in the pin, and returns the id of the element that the end is bound to.
std::string ReadEnd(Fields& fields, const char* key, End& end) {
  const Json binding = fields.Object(key);
  const Json& fixed = Member(binding, "fixedPoint");
  end.inside = Member(binding, "mode") == "inside";
  if (const Json& gap = Member(binding, "gap"); gap.is_number()) end.gap = gap.get<double>();
  // On other arrows a fixedPoint is only something to aim at.
  if ((fields.Flag("elbowed") || end.inside) && !fixed.is_null()) {
    // The editor turns 0.5 into 0.5001.
    const auto read = [&](const Json& pair) {
      const Vec v = fields.Point(key, pair);
      return Vec{std::abs(v.x - 0.5) < 2e-4 ? 0.5 : v.x, std::abs(v.y - 0.5) < 2e-4 ? 0.5 : v.y};
    };
    const Json& routed = Member(binding, kRoutedPointKey);
    if (routed.is_null() || read(routed) != read(fixed)) end.pin = read(fixed);
  }
  const Json& id = Member(binding, "elementId");
  if (id.is_string()) return id.get<std::string>();
  if (!id.is_null()) fields.Fail(key, "its elementId to be text", id);
  return "";
}

// These only inform choices, so one of the wrong type is taken to be missing.
void ReadLook(const Json& json, Element& element) {
  element.locked = Member(json, "locked") == true;
  element.elbowed = Member(json, "elbowed") == true;
  element.rounded =
      Member(json, "roundness").is_object() || Member(json, "strokeSharpness") == "round";
  element.unseen = Member(json, "strokeColor") == "transparent" &&
                   Member(json, "backgroundColor") == "transparent" && element.type != "image";
  for (const Json& group : Member(json, "groupIds")) {
    if (group.is_string()) element.groups.push_back(group.get<std::string>());
  }
  element.ends[0].headed = Member(json, "startArrowhead").is_string();
  element.ends[1].headed =
      Member(json, "endArrowhead").is_string() || !json.contains("endArrowhead");
  if (element.type.ends_with("frame")) {
    const Json& name = Member(json, "name");
    element.text = name.is_string() ? name.get<std::string>() : "Frame";
  }
}

// What an element refers to, by id.
struct Links {
  std::string container;
  std::string ends[2];
};

void Resolve(const std::vector<Links>& links, std::vector<Element>& elements) {
  std::unordered_map<std::string, size_t> live;
  for (size_t i = 0; i < elements.size(); ++i) {
    if (!elements[i].deleted) live[elements[i].id] = i;
  }
  const auto find = [&](const std::string& id) -> std::optional<size_t> {
    const auto found = live.find(id);
    if (found == live.end()) return std::nullopt;
    return found->second;
  };
  for (size_t i = 0; i < elements.size(); ++i) {
    Element& element = elements[i];
    if (element.type == "text") element.container = find(links[i].container);
    if (element.container && !elements[*element.container].label) {
      elements[*element.container].label = i;
    }
    for (int e = 0; e < 2; ++e) element.ends[e].element = find(links[i].ends[e]);
  }
}

}  // namespace

absl::StatusOr<std::vector<Element>> ReadElements(const Json& file, std::string_view text) {
  const Json& list = Member(file, "elements");
  if (!list.is_array()) return BadInput("this Excalidraw file has no list of \"elements\"");
  if (list.size() > kMaxElements) {
    return BadInput("the drawing is over the limit of {} elements", kMaxElements);
  }
  std::vector<Element> elements(list.size());
  std::vector<Links> links(list.size());
  UniqueIds ids;
  for (size_t i = 0; i < list.size(); ++i) {
    Element& element = elements[i];
    Fields fields(list[i]);
    element.deleted = fields.Flag("isDeleted");
    if (element.deleted) continue;
    element.type = fields.Text("type");
    if (element.type.empty()) {
      return BadInput("{}: an element needs a \"type\"", PlaceInJson(text, {"elements", i}));
    }
    element.id = ids.Claim(fields.Text("id"));
    element.text = fields.Text("text");
    ReadGeometry(fields, element);
    ReadLook(list[i], element);
    links[i].container = fields.Text("containerId");
    for (int e = 0; e < 2; ++e)
      links[i].ends[e] = ReadEnd(fields, kBindingKeys[e], element.ends[e]);
    // Read only when the element is written.
    fields.List("boundElements");
    fields.Number("version");
    if (!fields.status().ok()) {
      return At(PlaceInJson(text, {"elements", i, fields.bad_key()}), fields.status());
    }
  }
  Resolve(links, elements);
  return elements;
}

}  // namespace elbow::formats::excalidraw
