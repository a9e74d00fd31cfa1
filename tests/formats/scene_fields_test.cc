// Polygons, ports, heads and label sides, in JSON and in pictures.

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

TEST(Svg, DrawsPolygonsAndHeadsOfTheirSize) {
  const v1::Scene scene = ReadSceneJson(kScene).value();
  const std::string svg = WriteSvg(scene, RouteLocally(scene).value());
  EXPECT_THAT(svg, HasSubstr(R"(polygon points="30 0 50 20 10 20")"));
  EXPECT_THAT(svg, HasSubstr(R"(d="M150 20L130 10L130 30Z")"));
}

}  // namespace
}  // namespace elbow::formats
