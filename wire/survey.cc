#include "wire/survey.h"

#include <cstdint>

#include "elbow/v1/router.pb.h"

namespace elbow {
namespace {

// The most that a nested message, a string or an unknown field takes, parsed and then converted.
constexpr size_t kBytesPerPart = 96;

enum WireType : uint8_t { kVarint = 0, kFixed64 = 1, kDelimited = 2, kFixed32 = 5 };

// Each method reads one message. After a fault they all do nothing.
class Surveyor {
 public:
  explicit Surveyor(const Limits& limits) : limits_(limits) {}

  absl::StatusOr<size_t> Request(std::string_view bytes) {
    Fields(bytes, v1::RouteRequest::kPreviewFieldNumber, [&](int number, std::string_view value) {
      if (number == v1::RouteRequest::kSceneFieldNumber) Scene(value);
      if (number == v1::RouteRequest::kEditFieldNumber) Edit(value);
    });
    if (!status_.ok()) return status_;
    return kCopiesOfText * bytes.size() + kBytesPerPart * parts_ +
           kBytesPerElement * (shapes_ + connectors_);
  }

 private:
  void Scene(std::string_view bytes) {
    Fields(bytes, 0, [&](int number, std::string_view value) {
      if (number == v1::Scene::kShapesFieldNumber) Shape(value);
      if (number == v1::Scene::kConnectorsFieldNumber) Connector(value);
      if (number == v1::Scene::kOptionsFieldNumber) Options(value);
    });
  }

  void Edit(std::string_view bytes) {
    Fields(bytes, 0, [&](int number, std::string_view value) {
      if (number == v1::Edit::kPutShapesFieldNumber) Shape(value);
      if (number == v1::Edit::kPutConnectorsFieldNumber) Connector(value);
      if (number == v1::Edit::kOptionsFieldNumber) Options(value);
      if (number == v1::Edit::kRemoveShapesFieldNumber) {
        Id(value, "a removed shape's id");
        Check(++removed_shapes_, limits_.shapes, "the edit", "removed shapes", "max_shapes");
      }
      if (number == v1::Edit::kRemoveConnectorsFieldNumber) {
        Id(value, "a removed connector's id");
        Check(++removed_connectors_, limits_.connectors, "the edit", "removed connectors",
              "max_connectors");
      }
    });
  }

  void Options(std::string_view bytes) {
    Fields(bytes, v1::Options::kShareTrunksFieldNumber, [&](int number, std::string_view value) {
      if (number == v1::Options::kCostsFieldNumber) Numbers(value, v1::Costs::kTightFieldNumber);
    });
  }

  void Shape(std::string_view bytes) {
    if (++shapes_ > limits_.shapes) status_.Update(CheckSceneSize(shapes_, 0, limits_));
    Fields(bytes, v1::Shape::kPassableFieldNumber, [&](int number, std::string_view value) {
      if (number == v1::Shape::kIdFieldNumber) Id(value, "a shape's id");
      if (number == v1::Shape::kPolygonFieldNumber) Numbers(value, v1::Point::kYFieldNumber);
    });
  }

  void Connector(std::string_view bytes) {
    if (++connectors_ > limits_.connectors) status_.Update(CheckSceneSize(0, connectors_, limits_));
    size_t vias = 0;
    size_t labels = 0;
    size_t points = 0;
    size_t current_points = 0;
    // An end that comes twice is merged, so its ports add up.
    size_t source_ports = 0;
    size_t target_ports = 0;
    Fields(bytes, v1::Connector::kStyleFieldNumber, [&](int number, std::string_view value) {
      switch (number) {
        case v1::Connector::kIdFieldNumber:
          return Id(value, "a connector's id");
        case v1::Connector::kSourceFieldNumber:
          return Endpoint(value, source_ports);
        case v1::Connector::kTargetFieldNumber:
          return Endpoint(value, target_ports);
        case v1::Connector::kViasFieldNumber:
          Numbers(value, v1::Via::kYFieldNumber);
          return Check(++vias, limits_.vias, "a connector", "vias", "max_vias");
        case v1::Connector::kLabelsFieldNumber:
          Numbers(value, v1::Label::kSideFieldNumber);
          return Check(++labels, limits_.labels, "a connector", "labels", "max_labels");
        case v1::Connector::kFixedRouteFieldNumber:
          Numbers(value, v1::Point::kYFieldNumber);
          return Check(++points, limits_.fixed_points, "a connector", "fixed_route points",
                       "max_fixed_points");
        case v1::Connector::kCurrentRouteFieldNumber:
          Numbers(value, v1::Point::kYFieldNumber);
          return Check(++current_points, limits_.fixed_points, "a connector",
                       "current_route points", "max_fixed_points");
        default:
          return;
      }
    });
  }

  void Endpoint(std::string_view bytes, size_t& ports) {
    Fields(bytes, v1::Endpoint::kGapFieldNumber, [&](int number, std::string_view value) {
      if (number == v1::Endpoint::kShapeFieldNumber) Id(value, "an end's shape id");
      if (number == v1::Endpoint::kBundleFieldNumber) Id(value, "an end's bundle id");
      if (number == v1::Endpoint::kConnectorFieldNumber) Id(value, "an end's connector id");
      if (number == v1::Endpoint::kPortsFieldNumber) {
        Port(value);
        Check(++ports, limits_.ports, "an end", "ports", "max_ports");
      }
      if (number == v1::Endpoint::kHeadingsFieldNumber) parts_ += value.size() / 4;
      if (number == v1::Endpoint::kPointFieldNumber || number == v1::Endpoint::kAnchorFieldNumber) {
        Numbers(value, v1::Point::kYFieldNumber);
      }
    });
  }

  void Port(std::string_view bytes) {
    Fields(bytes, 0, [&](int number, std::string_view value) {
      if (number == v1::Port::kAnchorFieldNumber) Numbers(value, v1::Point::kYFieldNumber);
      if (number == v1::Port::kHeadingsFieldNumber) parts_ += 1 + value.size() / 4;
    });
  }

  void Numbers(std::string_view bytes, int last_number) {
    Fields(bytes, last_number, [](int, std::string_view) {});
  }

  void Id(std::string_view id, const char* what) {
    Check(id.size(), limits_.id_bytes, what, "bytes", "max_id_bytes");
  }

  void Check(size_t count, size_t limit, const char* what, const char* unit, const char* flag) {
    if (count > limit) status_.Update(PastLimit(what, limit, unit, flag));
  }

  // Shows `visit` each length-delimited field. A message holds at most `inline_fields` scalars in
  // its own bytes; any more are unknown or repeated, and take memory of their own.
  template <typename Visitor>
  void Fields(std::string_view bytes, int inline_fields, Visitor visit) {
    while (!bytes.empty() && status_.ok()) {
      const uint64_t tag = Varint(bytes);
      const uint64_t type = tag & 7;
      if (type == kDelimited) {
        visit(static_cast<int>(static_cast<uint32_t>(tag) >> 3), Take(bytes, Varint(bytes)));
      } else if (type == kVarint) {
        Varint(bytes);
      } else if (type == kFixed64 || type == kFixed32) {
        Take(bytes, type == kFixed64 ? 8 : 4);
      } else {
        status_.Update(MalformedRequest());  // Proto3 has no groups.
      }
      if (type == kDelimited || --inline_fields < 0) ++parts_;
    }
  }

  uint64_t Varint(std::string_view& bytes) {
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
      const auto byte = static_cast<uint8_t>(bytes.front());
      bytes.remove_prefix(1);
      value |= uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return value;
    }
    status_.Update(MalformedRequest());
    return 0;
  }

  std::string_view Take(std::string_view& bytes, uint64_t size) {
    if (size > bytes.size()) status_.Update(MalformedRequest());
    const std::string_view taken = bytes.substr(0, size);
    bytes.remove_prefix(taken.size());
    return taken;
  }

  const Limits& limits_;
  absl::Status status_;
  size_t shapes_ = 0;
  size_t connectors_ = 0;
  size_t removed_shapes_ = 0;
  size_t removed_connectors_ = 0;
  size_t parts_ = 0;
};

}  // namespace

absl::StatusOr<size_t> SurveyRequest(std::string_view bytes, const Limits& limits) {
  if (absl::Status status = CheckRequestBytes(bytes.size(), limits); !status.ok()) return status;
  return Surveyor(limits).Request(bytes);
}

absl::Status MalformedRequest() {
  return absl::InvalidArgumentError(
      "the request is not a well-formed elbow.v1.RouteRequest with UTF-8 strings");
}

}  // namespace elbow
