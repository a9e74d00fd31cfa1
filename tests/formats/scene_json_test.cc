#include <google/protobuf/util/json_util.h>

#include "absl/strings/str_replace.h"
#include "client/formats/codecs.h"
#include "client/formats/errors.h"
#include "client/formats/text.h"
#include "tests/formats/support.h"

namespace elbow::formats {
namespace {

using testing::HasSubstr;

// By Protobuf's own parser.
std::string Strictly(const std::string& json) {
  v1::Scene scene;
  EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(json, &scene).ok()) << json;
  return scene.DebugString();
}

constexpr char kClean[] = R"({
  "shapes": [{"id": "1", "width": 100, "height": 50, "outline": "OUTLINE_ELLIPSE"},
             {"id": "2", "x": 200, "y": 90, "width": 100, "height": 50}],
  "connectors": [{"id": "é", "source": {"shape": "1", "headings": ["HEADING_RIGHT"]},
                  "target": {"shape": "2"}, "vias": [{"x": 150}],
                  "labels": [{"width": 30, "height": 12}]}],
  "options": {"style": "STYLE_ORTHOGONAL", "cornerRadius": 4, "costs": {"proximityRange": 9}}})";

TEST(SceneJson, ReadsWhatPeopleTypeAsProtobufReadsTheCleanFile) {
  EXPECT_EQ(ReadSceneJson(kClean)->DebugString(), Strictly(kClean));
  EXPECT_EQ(ReadSceneJson(Fixture("typed.json")).value().DebugString(), Strictly(kClean));
}

TEST(SceneJson, ReadsEveryUnicodeEncodingAndLineEnd) {
  for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    const std::string text = "\uFEFF" + absl::StrReplaceAll(kClean, {{"\n", "\r\n"}});
    EXPECT_EQ(ReadSceneJson(*Transcode(text, "UTF-8", encoding)).value().DebugString(),
              Strictly(kClean));
  }
  EXPECT_EQ(ReadSceneJson(*Transcode(kClean, "UTF-8", "UTF-16LE")).value().DebugString(),
            Strictly(kClean));
}

TEST(SceneJson, WritesProto3JsonThatKeepsZeros) {
  const v1::Scene scene = *ReadSceneJson(kClean);
  EXPECT_EQ(Strictly(WriteSceneJson(scene)), scene.DebugString());
  EXPECT_EQ(WriteRoutesJson(OneRoute("c", {{0, 0.1}})), R"({
  "routes": [
    {"connector":"c","points":[{"x":0,"y":0.1}],"outcome":"OUTCOME_CLEAR"}
  ],
  "summary": {"computeMs":0}
}
)");
}

TEST(SceneJson, ErrorsGiveThePlaceAndTheLikelySpelling) {
  const std::pair<std::string, std::string> cases[] = {
      {"{\"shapes\": [{},\n{\"widht\": 1\n}]}",
       R"(line 2, shapes[1].widht: unknown field "widht"; did you mean "width"?)"},
      {R"({"edges": []})", R"(did you mean "connectors"?)"},
      {R"({"options": {"colour": 1}})", "expected one of: style, margin,"},
      {R"({"connectors": [{"source": {"headings": ["up", "rihgt"]}}]})",
       R"(connectors[0].source.headings[1]: unknown heading "rihgt"; did you mean "right"?)"},
      {R"({"options": {"style": "STYLE_ORTOGONAL"}})", R"(did you mean "orthogonal"?)"},
      {R"({"options": {"style": 99}})", "unknown style 99"},
      {R"({"shapes": [{"x": "1,5"}]})", R"(shapes[0].x: expected a finite number)"},
      {R"({"shapes": [{"x": "NaN"}]})", "expected a finite number"},
      {R"({"shapes": [{"x": ""}]})", "expected a finite number"},
      {R"({"shapes": [{"x": null}]})", "expected a number, found null"},
      {R"({"shapes": [{"x": 1e999}]})", "number overflow"},
      {R"({"shapes": [{"id": 1.10}]})", "expected text in quotes"},
      {R"({"shapes": [{"passable": "no"}]})", "expected true or false"},
      {R"({"shapes": [{"x": 1, "x": 2}]})", "shapes[0].x: this field is given twice"},
      {R"({"options": {"line_jumps": true, "lineJumps": false}})", "given twice"},
      {R"({"connectors": [{"source": {"shape": "a", "point": {}}}]})", "not both"},
      {R"({"connectors": [{"source": "a"}]})", R"(an object, such as {"shape": ...})"},
      {"{\"shapes\": [\n{},\n]}", "line 3, column 1: not valid JSON: remove the comma"},
      {R"({"shapes": [)", "found the end of the file"},
      {"{} {}", "expected end of input"},
      {std::string("{}\0{", 4), "byte 0x00"},
      {"{\"shapes\": [{\"id\": \"caf\xE9\"}]}", "line 1, column 24: byte 0xE9 is not UTF-8"},
      {" \n", "the file is empty"},
      {std::string(100'000, '['), "limit of 64 levels"},
  };
  for (const auto& [json, error] : cases) EXPECT_THAT(ErrorOf(json), HasSubstr(error));
}

TEST(SceneJson, RefusesAnObjectOfVeryManyKeys) {
  std::string json = "{";
  for (int i = 0; i < 5000; ++i) json += fmt::format("\"{}\": 0,", i);
  EXPECT_THAT(ErrorOf(json + "\"last\": 0}"), HasSubstr("limit of 4096 keys"));
}

TEST(SceneJson, AnIdDoesNotMakeItAnExcalidrawFile) {
  EXPECT_EQ(PageOf(R"({"shapes": [{"id": "elements"}]})").scene.shapes(0).id(), "elements");
}

TEST(Codecs, InflatingStopsAtTheLimit) {
  const absl::Status status = Inflate(Deflate(std::string(kMaxFileBytes + 1, ' '))).status();
  EXPECT_EQ(status.message(), "the inflated drawing is over the limit of 128 MiB");
}

TEST(Pictures, GiveTheSceneOfThePlainFile) {
  for (const auto& [picture, plain] : {std::pair("small.drawio.png", "small.drawio"),
                                       {"small-old.drawio.png", "small.drawio"},
                                       {"small.drawio.svg", "small.drawio"},
                                       {"small.excalidraw.png", "small.excalidraw"},
                                       {"small.excalidraw.svg", "small.excalidraw"}}) {
    EXPECT_EQ(OpenDocument(Fixture(picture)).value()->Write() + "\n", Fixture(plain)) << picture;
  }
}

TEST(Pictures, SayWhenTheyHoldNoDrawing) {
  EXPECT_THAT(ErrorOf("<svg/>"), HasSubstr("holds no drawing"));
  const std::string png = Fixture("small.drawio.png");
  EXPECT_THAT(ErrorOf(Edited(png, "mxfile", "Author")), HasSubstr("holds no drawing"));
  EXPECT_THAT(ErrorOf(png.substr(0, 100)), HasSubstr("cut short"));
}

}  // namespace
}  // namespace elbow::formats
