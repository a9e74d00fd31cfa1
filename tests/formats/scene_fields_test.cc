// Polygons, ports, heads and label sides, in JSON and in pictures.

#include <google/protobuf/text_format.h>
#include <google/protobuf/util/json_util.h>

#include <string>

#include "client/formats/scene_json.h"
#include "client/formats/svg.h"
#include "tests/formats/support.h"
#include "wire/local.h"

namespace elbow::formats {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr char kScene[] = R"({
  "shapes": {"id": "t", "x": 10, "width": 40, "height": 20, "outline": "polygon",
             "polygon": [{"x": 0.5}, {"x": 1, "y": 1}, {"y": 1}]},
  "connectors": {"id": "c", "source": {"shape": "t", "ports": {"anchor": {"x": 1, "y": 1}}},
                 "target": {"point": {"x": 150, "y": 20}, "headSize": 20}}})";

TEST(SceneJson, ReadsAnEnumWhoseNameHasTwoWords) {
  const auto read = [](const std::string& side) {
    return ReadSceneJson(R"({"connectors": {"labels": {"side": ")" + side + "\"}}}");
  };
  for (const char* side : {"LABEL_SIDE_LEFT", "labelSideLeft", "left", "1"})
    EXPECT_EQ(read(side).value().connectors(0).labels(0).side(), v1::LABEL_SIDE_LEFT) << side;
  EXPECT_THAT(read("above").status().ToString(), HasSubstr("unknown label side"));
}

TEST(SceneJson, WritesPortZeroButNoHeadSizeOfZero) {
  const v1::Scene scene = ReadSceneJson(kScene).value();
  EXPECT_THAT(WriteRoutesJson(RouteLocally(scene).value()), HasSubstr(R"("sourcePort":0)"));
  const std::string json = WriteSceneJson(scene);
  EXPECT_THAT(json, Not(HasSubstr(R"("headSize":0)")));
  EXPECT_EQ(ReadSceneJson(json).value().SerializeAsString(), scene.SerializeAsString());
}

// Sets every field, taking the member of each choice that `turn` picks.
void Fill(google::protobuf::Message& message, int turn) {
  using Field = google::protobuf::FieldDescriptor;
  const google::protobuf::Reflection& access = *message.GetReflection();
  for (int i = 0; i < message.GetDescriptor()->field_count(); ++i) {
    const Field* field = message.GetDescriptor()->field(i);
    const auto* choice = field->real_containing_oneof();
    if (choice != nullptr && choice->field(turn % choice->field_count()) != field) continue;
    if (field->cpp_type() == Field::CPPTYPE_MESSAGE) {
      Fill(field->is_repeated() ? *access.AddMessage(&message, field)
                                : *access.MutableMessage(&message, field),
           turn);
      continue;
    }
    const char* value = field->cpp_type() == Field::CPPTYPE_STRING ? "'text'" : "1";
    ASSERT_TRUE(google::protobuf::TextFormat::ParseFieldValueFromString(value, field, &message));
  }
}

TEST(SceneJson, CarriesEveryFieldOfTheApi) {
  for (int turn = 0; turn < 3; ++turn) {
    v1::Scene scene;
    Fill(scene, turn);
    EXPECT_EQ(ReadSceneJson(WriteSceneJson(scene)).value().DebugString(), scene.DebugString());
  }
  v1::RouteResponse routes;
  Fill(routes, 0);
  v1::RouteResponse read;
  ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(WriteRoutesJson(routes), &read).ok());
  EXPECT_EQ(read.DebugString(), routes.DebugString());
}

TEST(Svg, ShowsPortsJunctionsAndWhatBecameOfCurrentRoutes) {
  const v1::Scene scene = ReadSceneJson(R"({
    "shapes": {"id": "s", "x": 80, "y": 80, "width": 40, "height": 40},
    "connectors": [
      {"id": "sound", "source": {"point": {}}, "target": {"point": {"x": 200}},
       "currentRoute": [{}, {"x": 200}]},
      {"id": "through", "source": {"point": {"y": 100}}, "target": {"point": {"x": 200, "y": 100}},
       "currentRoute": [{"y": 100}, {"x": 200, "y": 100}]},
      {"id": "branch", "source": {"connector": "sound"},
       "target": {"shape": "s", "ports": [{"anchor": {"x": 0.5}}, {"anchor": {"x": 0.5, "y": 1}}]}}]})")
                              .value();
  const std::string svg = WriteSvg(scene, RouteLocally(scene).value());
  EXPECT_THAT(svg, HasSubstr(R"( kept" stroke="#334155"><title>sound<)"));
  EXPECT_THAT(svg, HasSubstr(R"(class="current" d="M0 100 L200 100")"));
  EXPECT_THAT(svg, Not(HasSubstr(R"(class="current" d="M0 0)")));
  EXPECT_THAT(svg, HasSubstr(R"(class="port" cx="100" cy="120")"));
  EXPECT_THAT(svg, HasSubstr(R"(<circle cx="100" cy="0")"));
}

TEST(Svg, DrawsPolygonsAndHeadsOfTheirSize) {
  const v1::Scene scene = ReadSceneJson(kScene).value();
  const std::string svg = WriteSvg(scene, RouteLocally(scene).value());
  EXPECT_THAT(svg, HasSubstr(R"(polygon points="30 0 50 20 10 20")"));
  EXPECT_THAT(svg, HasSubstr(R"(d="M150 20L130 10L130 30Z")"));
}

}  // namespace
}  // namespace elbow::formats
