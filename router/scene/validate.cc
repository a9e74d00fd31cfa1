// The faults that fail a whole edit. Those of one connector, such as an end on a missing shape, are
// left to the router, which marks that route invalid.

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "elbow/router.h"
#include "router/geometry/polygon.h"

namespace elbow {
namespace {

struct Range {
  double low;
  double high;
  const char* words;
};

constexpr Range kCoordinate{-1e9, 1e9, "from -1e9 to 1e9"};
constexpr Range kLength{0, 1e6, "from 0 to 1e6"};
constexpr Range kFraction{0, 1, "from 0 to 1"};
constexpr Range kFactor{1, 1e6, "from 1 to 1e6"};
constexpr Range kGrid{0.01, 1e6, "0, or from 0.01 to 1e6"};
constexpr size_t kMostCorners = 256;

// The name of a field, spelt out only when it is at fault: `group[index].leaf`.
struct Field {
  const char* group;
  const char* leaf = nullptr;
  int index = -1;

  std::string Name() const {
    return absl::StrCat(group, index < 0 ? "" : absl::StrCat("[", index, "]"), leaf ? "." : "",
                        leaf ? leaf : "");
  }
};

// Keeps the first fault among the fields that it is shown.
class Inspector {
 public:
  const std::string& fault() const { return fault_; }

  void Inspect(const Shape& shape) {
    Number({"x"}, shape.x, kCoordinate);
    Number({"y"}, shape.y, kCoordinate);
    Number({"width"}, shape.width, kCoordinate);
    Number({"height"}, shape.height, kCoordinate);
    Enumerator({"outline"}, shape.outline, Outline::kRectangle, Outline::kPolygon);
    if (!std::isfinite(shape.rotation)) Report({"rotation"}, "is not a finite number");
    Number({"margin"}, shape.margin, kLength);
    Points("polygon", shape.polygon);
    if (shape.outline == Outline::kPolygon) {
      InspectPolygon(shape);
    } else if (!shape.polygon.empty()) {
      Report({"polygon"}, "needs OUTLINE_POLYGON");
    }
  }

  void Inspect(const Connector& connector) {
    Inspect("source", connector.source);
    Inspect("target", connector.target);
    if (connector.style) {
      Enumerator({"style"}, *connector.style, Style::kOrthogonal, Style::kStraight);
    }
    for (int i = 0; i < std::ssize(connector.vias); ++i) {
      Number({"vias", "x", i}, connector.vias[i].x, kCoordinate);
      Number({"vias", "y", i}, connector.vias[i].y, kCoordinate);
    }
    for (int i = 0; i < std::ssize(connector.labels); ++i) {
      Number({"labels", "width", i}, connector.labels[i].width, kLength);
      Number({"labels", "height", i}, connector.labels[i].height, kLength);
      Number({"labels", "position", i}, connector.labels[i].position, kFraction);
      Enumerator({"labels", "side", i}, connector.labels[i].side, LabelSide::kOn, LabelSide::kAny);
    }
    Points("fixed_route", connector.fixed_route);
    Points("current_route", connector.current_route);
  }

  void Inspect(const Options& options) {
    Enumerator({"style"}, options.style, Style::kOrthogonal, Style::kStraight);
    Number({"margin"}, options.margin, kLength);
    Number({"spacing"}, options.spacing, kLength);
    Number({"stub"}, options.stub, kLength);
    if (options.grid != 0) Number({"grid"}, options.grid, kGrid);
    Number({"corner_radius"}, options.corner_radius, kLength);
    Number({"smoothness"}, options.smoothness, kFraction);
    const Costs& costs = options.costs;
    Number({"costs", "bend"}, costs.bend, kLength);
    Number({"costs", "crossing"}, costs.crossing, kLength);
    Number({"costs", "overlap"}, costs.overlap, kLength);
    Number({"costs", "shape"}, costs.shape, kLength);
    Number({"costs", "proximity"}, costs.proximity, kLength);
    Number({"costs", "proximity_range"}, costs.proximity_range, kLength);
    Number({"costs", "diagonal"}, costs.diagonal, kFactor);
    Number({"costs", "tight"}, costs.tight, kLength);
  }

 private:
  void InspectPolygon(const Shape& shape) {
    const std::vector<Point>& corners = shape.polygon;
    if (corners.size() < 3 || corners.size() > kMostCorners) {
      return Report({"polygon"}, absl::StrCat("has ", corners.size(),
                                              " corners but must have from 3 to ", kMostCorners));
    }
    for (int i = 0; i < std::ssize(corners); ++i) {
      if (std::abs(corners[i].x * shape.width) > kCoordinate.high ||
          std::abs(corners[i].y * shape.height) > kCoordinate.high) {
        Report({"polygon", nullptr, i}, "lies more than 1e9 from the corner of the box");
      }
    }
    if (fault_.empty() && !IsSimple(DistinctCorners(corners))) {
      Report({"polygon"}, "crosses or touches itself");
    }
  }

  void Inspect(const char* name, const Endpoint& end) {
    if (end.point) {
      Number({name, "point.x"}, end.point->x, kCoordinate);
      Number({name, "point.y"}, end.point->y, kCoordinate);
    }
    if (end.anchor) {
      Number({name, "anchor.x"}, end.anchor->x, kCoordinate);
      Number({name, "anchor.y"}, end.anchor->y, kCoordinate);
    }
    for (Heading heading : end.headings) {
      Enumerator({name, "headings"}, heading, Heading::kUnspecified, Heading::kLeft);
    }
    Number({name, "gap"}, end.gap, kLength);
    Number({name, "position"}, end.position, kFraction);
    Number({name, "head_size"}, end.head_size, kLength);
    for (const Port& port : end.ports) {
      Number({name, "ports.anchor.x"}, port.anchor.x, kCoordinate);
      Number({name, "ports.anchor.y"}, port.anchor.y, kCoordinate);
      for (Heading heading : port.headings) {
        Enumerator({name, "ports.headings"}, heading, Heading::kUnspecified, Heading::kLeft);
      }
    }
  }

  void Points(const char* name, const std::vector<Point>& points) {
    for (int i = 0; i < std::ssize(points); ++i) {
      Number({name, "x", i}, points[i].x, kCoordinate);
      Number({name, "y", i}, points[i].y, kCoordinate);
    }
  }

  void Number(const Field& field, double value, const Range& range) {
    const bool in_range = value >= range.low && value <= range.high;  // False for NaN.
    if (!in_range) ReportNumber(field, value, range);
  }

  void Number(const Field& field, const std::optional<double>& value, const Range& range) {
    if (value) Number(field, *value, range);
  }

  template <typename Enum>
  void Enumerator(const Field& field, Enum value, Enum first, Enum last) {
    if (value < first || value > last) Report(field, "has an unknown enum value");
  }

  [[gnu::cold]] void ReportNumber(const Field& field, double value, const Range& range) {
    Report(field, std::isfinite(value) ? absl::StrCat("is ", value, " but must be ", range.words)
                                       : "is not a finite number");
  }

  [[gnu::cold]] void Report(const Field& field, const std::string& complaint) {
    if (fault_.empty()) fault_ = absl::StrCat(field.Name(), " ", complaint);
  }

  std::string fault_;
};

template <typename Element>
absl::Status ValidateAll(const char* kind, const std::vector<Element>& elements) {
  absl::flat_hash_set<std::string_view> ids;
  ids.reserve(elements.size());
  Inspector inspector;
  for (const Element& element : elements) {
    if (element.id.empty()) {
      return absl::InvalidArgumentError(
          absl::StrCat(kind, " at index ", ids.size(), ": id is empty"));
    }
    const bool repeated = !ids.insert(element.id).second;
    inspector.Inspect(element);
    if (repeated || !inspector.fault().empty()) {
      return absl::InvalidArgumentError(
          absl::StrCat(kind, " \"", absl::Utf8SafeCHexEscape(element.id),
                       "\": ", repeated ? "id is repeated" : inspector.fault()));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status Validate(const Edit& edit) {
  if (edit.options) {
    Inspector inspector;
    inspector.Inspect(*edit.options);
    if (!inspector.fault().empty()) {
      return absl::InvalidArgumentError(absl::StrCat("options: ", inspector.fault()));
    }
  }
  absl::Status status = ValidateAll("shape", edit.put_shapes);
  return status.ok() ? ValidateAll("connector", edit.put_connectors) : status;
}

}  // namespace elbow
