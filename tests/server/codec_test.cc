// Requests from bytes: limits, validation and the canonical form. Responses to bytes.

#include "server/codec/codec.h"

#include <cmath>
#include <functional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "gmock/gmock.h"
#include "tests/server/messages.h"
#include "wire/local.h"
#include "wire/survey.h"

namespace elbow {
namespace {

namespace pb = google::protobuf;
using testing::HasSubstr;

absl::StatusOr<Request> Decode(const std::string& bytes, const Limits& limits = {}) {
  const absl::StatusOr<size_t> survey = SurveyRequest(bytes, limits);
  return survey.ok() ? DecodeRequest(bytes) : survey.status();
}

std::string HashOf(const v1::RouteRequest& message) {
  const absl::StatusOr<Request> request = Decode(message.SerializeAsString());
  EXPECT_TRUE(request.ok()) << request.status();
  return request.ok() ? SceneHash().Apply(request->edit).Hex() : "";
}

std::string Fault(const std::string& text, const Limits& limits = {}) {
  return Decode(RequestOf(text).SerializeAsString(), limits).status().ToString();
}

TEST(Decode, NamesTheElementAndTheField) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"preview: true", "no input"},
      {"scene { shapes { id: 'a' } shapes {} }", "shape at index 1: id is empty"},
      {"scene { connectors { id: 'c' } connectors { id: 'c' } }", "\"c\": id is repeated"},
      {"edit { put_shapes { id: 'a' } put_shapes { id: 'a' } }", "shape \"a\": id is repeated"},
      {"scene { shapes { id: 'a\\n' y: -1.1e9 } }", "shape \"a\\n\": y is -1.1e+09 but must be"},
      {"scene { shapes { id: 'a' x: 1.5e9 width: -1e9 } }", "x is 1.5e+09"},
      {"scene { shapes { id: 'a' x: 1e9 width: -1.5e9 } }", "width is -1.5e+09"},
      {"scene { shapes { id: 'a' outline: 257 } }", "outline has an unknown enum value"},
      {"scene { connectors { id: 'c' style: -1 } }", "style has an unknown enum value"},
      {"scene { connectors { id: 'c' target { headings: 256 } } }", "target.headings has an"},
      {"scene { connectors { id: 'c' source { gap: -1 } } }", "source.gap is -1"},
      {"scene { connectors { id: 'c' labels {} labels { position: 2 } } }", "labels[1].position"},
      {"scene { connectors { id: 'c' source { position: 2 } } }", "source.position is 2"},
      {"scene { connectors { id: 'c' target { head_size: -1 } } }", "target.head_size is -1"},
      {"scene { shapes { id: 'a' outline: OUTLINE_POLYGON } }", "polygon has 0 corners"},
      {"scene { shapes { id: 'a' polygon {} } }", "polygon needs OUTLINE_POLYGON"},
      {"scene { options { grid: 0.005 } }", "options: grid is 0.005"},
      {"scene { options { smoothness: 1.5 } }", "smoothness is 1.5"},
      {"edit { options { costs { diagonal: 0.5 } } }", "costs.diagonal is 0.5"},
      {"scene { options { costs { bend: 2e6 } } }", "costs.bend is 2e+06"},
  };
  for (const auto& [text, fault] : cases) {
    EXPECT_THAT(Fault(text), AllOf(HasSubstr("INVALID_ARGUMENT"), HasSubstr(fault)));
  }
  EXPECT_EQ(Fault("scene {}"), "OK");
  EXPECT_EQ(
      Fault("scene { shapes { id: 'a' x: -1e9 width: -1e9 } connectors { id: 'a' vias {} } }"),
      "OK");
}

// Sets each scalar field under `message` in turn, and calls `visit` while it is set.
void ForEachField(pb::Message& message, double number,
                  const std::function<void(const pb::FieldDescriptor&)>& visit) {
  const pb::Reflection& reflect = *message.GetReflection();
  for (int i = 0; i < message.GetDescriptor()->field_count(); ++i) {
    const pb::FieldDescriptor* field = message.GetDescriptor()->field(i);
    const std::string before = message.SerializeAsString();
    if (auto* shape = dynamic_cast<v1::Shape*>(&message); shape && field->name() == "polygon") {
      // The corner that is varied is the third of a triangle.
      shape->set_outline(v1::OUTLINE_POLYGON);
      shape->add_polygon()->set_x(1);
      shape->add_polygon()->set_y(1);
    }
    if (field->message_type() != nullptr) {
      ForEachField(field->is_repeated() ? *reflect.AddMessage(&message, field)
                                        : *reflect.MutableMessage(&message, field),
                   number, visit);
    } else if (field->name() == "id") {
      reflect.SetString(&message, field, "id");
      continue;
    } else {
      if (field->type() == pb::FieldDescriptor::TYPE_DOUBLE) {
        reflect.SetDouble(&message, field, field->name() == "diagonal" ? 1 + number : number);
      } else if (field->type() == pb::FieldDescriptor::TYPE_BOOL) {
        reflect.SetBool(&message, field, true);
      } else if (field->type() == pb::FieldDescriptor::TYPE_STRING) {
        reflect.SetString(&message, field, "text");
      } else if (field->is_repeated()) {
        reflect.AddEnumValue(&message, field, 2);
      } else {
        reflect.SetEnumValue(&message, field, 2);
      }
      visit(*field);
    }
    message.ParseFromString(before);
  }
}

TEST(Decode, EveryFieldOfTheProtoReachesTheHash) {
  v1::RouteRequest request;
  std::set<std::string> hashes = {HashOf(RequestOf("scene {}")),
                                  HashOf(RequestOf("scene { shapes { id: 'id' } }")),
                                  HashOf(RequestOf("scene { connectors { id: 'id' } }"))};
  ForEachField(*request.mutable_scene(), 0.25, [&](const pb::FieldDescriptor& field) {
    EXPECT_TRUE(hashes.insert(HashOf(request)).second) << field.full_name();
  });
  EXPECT_GT(hashes.size(), 50);
}

TEST(Decode, EveryNumberMustBeFinite) {
  for (const double number : {NAN, INFINITY, -INFINITY}) {
    v1::RouteRequest request;
    ForEachField(*request.mutable_scene(), number, [&](const pb::FieldDescriptor& field) {
      if (field.type() != pb::FieldDescriptor::TYPE_DOUBLE) return;
      EXPECT_THAT(Decode(request.SerializeAsString()).status().ToString(),
                  HasSubstr(field.name() + " is not a finite number"));
    });
  }
}

TEST(Decode, ScenesThatMeanTheSameHaveOneHash) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", R"(options { style: STYLE_ORTHOGONAL margin: 12 spacing: 8 stub: 16 grid: -0.0
                corner_radius: 0 smoothness: 0.6 costs { bend: 40 crossing: 120 overlap: 2
                proximity: 0 proximity_range: 40 diagonal: 1 tight: 3 } })"},
      {"shapes { id: 'a' } shapes { id: 'b' }", "shapes { id: 'b' } shapes { id: 'a' }"},
      {"shapes { id: 'a' margin: 0 }",
       "shapes { id: 'a' x: -0.0 height: -0.0 margin: -0.0 outline: OUTLINE_RECTANGLE }"},
      {"shapes { id: 'a' x: 1 y: 2 width: 3 height: 4 }",
       "shapes { id: 'a' x: 4 y: 6 width: -3 height: -4 }"},
      {"shapes { id: 'a' }", "shapes { id: 'a' rotation: -720 }"},
      {"shapes { id: 'a' rotation: 270 }", "shapes { id: 'a' rotation: -90 }"},
      {"shapes { id: 'a' rotation: 180 }", "shapes { id: 'a' rotation: -180 }"},
      {"connectors { id: 'c' source { headings: [1, 3] } labels {} }",
       "connectors { id: 'c' source { headings: [3, 0, 1, 3] } target {} labels {position: 0.5} }"},
  };
  for (const auto& [one, other] : cases) {
    EXPECT_EQ(HashOf(RequestOf("scene {" + one + "}")), HashOf(RequestOf("scene {" + other + "}")))
        << other;
  }
  EXPECT_NE(HashOf(RequestOf("scene {}")), HashOf(RequestOf("scene {options {costs {shape: 0}}}")));
  EXPECT_NE(HashOf(RequestOf("scene { shapes { id: 'a' } }")),
            HashOf(RequestOf("scene { shapes { id: 'a' margin: 12 } }")));
}

TEST(Survey, NamesEachLimitAndAllowsWhatIsAtIt) {
  const Limits limits{.shapes = 1,
                      .connectors = 1,
                      .id_bytes = 2,
                      .vias = 1,
                      .labels = 1,
                      .fixed_points = 1,
                      .ports = 1};
  EXPECT_EQ(Fault("scene { shapes { id: 'ab' } connectors { id: 'ab' vias {} labels {} "
                  "fixed_route {} current_route {} source { ports {} } target { ports {} } } }",
                  limits),
            "OK");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"scene { shapes {} shapes {} }", "max_shapes"},
      {"edit { put_connectors {} put_connectors {} }", "max_connectors"},
      {"edit { remove_shapes: ['a', 'b'] }", "max_shapes"},
      {"edit { remove_connectors: 'abc' }", "max_id_bytes"},
      {"scene { shapes { id: 'abc' } }", "max_id_bytes"},
      {"scene { connectors { target { bundle: 'abc' } } }", "max_id_bytes"},
      {"scene { connectors { vias {} vias {} } }", "max_vias"},
      {"scene { connectors { labels {} labels {} } }", "max_labels"},
      {"scene { connectors { fixed_route {} fixed_route {} } }", "max_fixed_points"},
      {"scene { connectors { current_route {} current_route {} } }", "max_fixed_points"},
      {"scene { connectors { source { ports {} ports {} } } }", "max_ports"},
      {"scene { connectors { source { connector: 'abc' } } }", "max_id_bytes"},
  };
  for (const auto& [text, flag] : cases) {
    EXPECT_THAT(Fault(text, limits), AllOf(HasSubstr("RESOURCE_EXHAUSTED"), HasSubstr(flag)));
  }
  // Protobuf merges two scenes in a row into one.
  const std::string one = RequestOf("scene { shapes {} }").SerializeAsString();
  EXPECT_TRUE(absl::IsResourceExhausted(SurveyRequest(one + one, limits).status()));
}

TEST(Survey, TheEstimateCoversWhatParsingTakes) {
  v1::RouteRequest points;
  v1::RouteRequest headings;
  v1::RouteRequest unknown;
  v1::Connector* drawn = points.mutable_scene()->add_connectors();
  v1::Endpoint* end = headings.mutable_scene()->add_connectors()->mutable_source();
  v1::Costs* costs = unknown.mutable_edit()->mutable_options()->mutable_costs();
  v1::RouteRequest ports;
  v1::RouteRequest corners;
  v1::Shape* shape = corners.mutable_scene()->add_shapes();
  for (int i = 0; i < 4000; ++i) {
    if (i % 200 == 0) ports.mutable_scene()->add_connectors();
    v1::Port* port =
        ports.mutable_scene()->mutable_connectors(i / 200)->mutable_source()->add_ports();
    port->mutable_anchor();
    port->add_headings(v1::HEADING_UP);
    shape->add_polygon();
    drawn->add_current_route();
    drawn->add_fixed_route();
    end->add_headings(v1::HEADING_UP);
    v1::Costs::GetReflection()->MutableUnknownFields(costs)->AddVarint(15, 0);
  }
  for (const v1::RouteRequest* request : {&points, &headings, &unknown, &ports, &corners}) {
    EXPECT_GT(*SurveyRequest(request->SerializeAsString(), Limits()), request->SpaceUsedLong());
  }
}

TEST(Survey, RefusesEveryTruncation) {
  const std::string bytes = Pair().SerializeAsString();
  for (size_t size = 1; size < bytes.size(); ++size) {
    EXPECT_EQ(SurveyRequest(bytes.substr(0, size), Limits()).status(), MalformedRequest());
  }
}

TEST(EncodeBatch, KeepsEachMessageWithinTheLimit) {
  const Route small{.connector = "small"};
  const Route large{.connector = "large", .path = std::string(kMaxResponseBytes - 1000, 'M')};
  const Route huge{.connector = "huge", .path = std::string(kMaxResponseBytes, 'M')};
  std::vector<const Route*> routes(1000, &small);
  routes.insert(routes.end(), {&large, &large, &small, &huge});

  std::span<const Route* const> rest = routes;
  int encoded = 0;
  absl::StatusOr<std::string> batch;
  while ((batch = EncodeBatch(rest, /*provisional=*/true)).ok()) {
    v1::RouteResponse response;
    ASSERT_TRUE(response.ParseFromString(*batch));
    EXPECT_LE(batch->size(), kMaxResponseBytes);
    EXPECT_TRUE(response.routes(0).provisional());
    encoded += response.routes_size();
  }
  EXPECT_EQ(encoded, 1003);
  EXPECT_THAT(batch.status().ToString(), HasSubstr("\"huge\" is larger than the limit"));
}

TEST(RouteLocally, KeepsTheOrderOfTheConnectorsAndTheServersLimits) {
  v1::RouteRequest request = Dangling(20);
  const absl::StatusOr<v1::RouteResponse> response = RouteLocally(request.scene());
  ASSERT_EQ(response->routes_size(), 20);
  for (int i = 0; i < 20; ++i) {
    EXPECT_EQ(response->routes(i).connector(), request.scene().connectors(i).id());
  }
  EXPECT_EQ(response->summary().scene_hash(), HashOf(request));
  request.mutable_scene()->add_shapes()->set_id(std::string(257, 's'));
  EXPECT_TRUE(absl::IsResourceExhausted(RouteLocally(request.scene()).status()));
}

}  // namespace
}  // namespace elbow
