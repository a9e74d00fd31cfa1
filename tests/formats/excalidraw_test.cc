#include "absl/strings/str_replace.h"
#include "client/formats/json.h"
#include "tests/formats/support.h"

namespace elbow::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string Service() { return Fixture("service.excalidraw"); }

v1::Connector ConnectorOf(const std::string& file, const std::string& id) {
  return ById(PageOf(file).scene.connectors(), id);
}

Json ElementOf(const std::string& file, const std::string& id) {
  const Json json = Json::parse(file);
  for (const Json& element : json["elements"]) {
    if (element["id"] == id) return element;
  }
  return nullptr;
}

std::string WithQueryOverTheCache() {
  return WithLine(Service(), "query", {{60, -5}, {60, -40}, {460, -40}, {460, -5}});
}

TEST(Excalidraw, ShapesAreTheLiveElementsAndFreeText) {
  const v1::Scene scene = PageOf(Service()).scene;
  EXPECT_THAT(IdsOf(scene.shapes()), ElementsAre("web", "cache", "db", "gate", "tilted", "note"));
  EXPECT_EQ(ById(scene.shapes(), "db").outline(), v1::OUTLINE_ELLIPSE);
  EXPECT_EQ(ById(scene.shapes(), "gate").outline(), v1::OUTLINE_DIAMOND);
  EXPECT_EQ(ById(scene.shapes(), "tilted").rotation(), 30);
}

TEST(Excalidraw, EndsAreChosenPinnedOrFree) {
  const v1::Connector query = ConnectorOf(Service(), "query");
  EXPECT_EQ(query.source().ShortDebugString(), R"(shape: "web" gap: 5)");
  EXPECT_EQ(query.labels(0).ShortDebugString(), "width: 30 height: 25");
  EXPECT_EQ(ToVec(ConnectorOf(Service(), "pinned").target().anchor()), (Vec{0.5, -0.0625}));
  EXPECT_EQ(ToVec(ConnectorOf(Service(), "half").target().point()), (Vec{600, 134}));
}

TEST(Excalidraw, ALooseArrowIsDecorationUnlessItJoinsTwoShapes) {
  const v1::Connector touching = ConnectorOf(Service(), "touching");
  EXPECT_EQ(touching.source().shape(), "cache");
  EXPECT_EQ(touching.target().shape(), "tilted");
  EXPECT_EQ(ArrowOf(Service(), "flourish").left, Reason::kDecoration);
}

TEST(Excalidraw, ARotatedArrowHasItsEndsTurned) {
  const std::string file =
      R"({"elements": [{"id": "a", "type": "rectangle", "width": 9, "height": 9},
      {"id": "c", "type": "arrow", "x": 100, "y": 0, "angle": 1.5707963267948966,
       "points": [[0, 0], [200, 0]], "startBinding": {"elementId": "a"}}]})";
  EXPECT_EQ(ToVec(ConnectorOf(file, "c").target().point()), (Vec{200, 100}));
}

TEST(Excalidraw, WritesAnElbowArrowThatTheEditorKeeps) {
  const std::string file = WithQueryOverTheCache();
  const Json arrow = ElementOf(file, "query");
  EXPECT_EQ(arrow["x"], 60);
  EXPECT_EQ(arrow["points"].dump(), "[[0,0],[0,-35],[400,-35],[400,0]]");
  EXPECT_EQ(arrow["fixedSegments"].dump(), R"([{"index":2,"start":[0,-35],"end":[400,-35]}])");
  EXPECT_EQ(arrow["endBinding"]["fixedPoint"].dump(), "[0.5,-0.083333]");
  EXPECT_EQ(arrow["elbowed"], true);
  EXPECT_EQ(arrow["version"], 4);
  EXPECT_EQ(arrow["futureField"].dump(), "[1,2]");
  EXPECT_EQ(ElementOf(file, "db")["boundElements"].dump(), R"([{"id":"query","type":"arrow"}])");
  EXPECT_EQ(ElementOf(file, "query-text")["y"], -52.5);
  for (const char* id : {"web", "cache", "gone", "turn", "flourish"}) {
    EXPECT_EQ(ElementOf(file, id), ElementOf(Service(), id));
  }
}

TEST(Excalidraw, AnArrowWhoseLabelIsMovedGetsPointsAndIsNoElbowArrow) {
  const Polyline line = {{60, -5}, {60, -55}, {460, -55}, {460, -5}};
  const std::string file = WithLine(Service(), "query", line, 0.26);
  EXPECT_EQ(ElementOf(file, "query")["points"].dump(),
            "[[0,0],[0,-50],[80,-50],[400,-50],[400,0]]");
  EXPECT_EQ(ElementOf(file, "query-text")["x"], 125);
  EXPECT_NE(ElementOf(file, "query")["elbowed"], true);
  EXPECT_EQ(ElementOf(WithLine(Service(), "query", line), "query")["elbowed"], true);
}

TEST(Excalidraw, NumbersKeepTheSpellingOfJavaScript) {
  const std::string text = R"([1e-7,0.00001,-0.5,1e+21,12,"1.50 \" 1.50",5e-324,1e+23])";
  EXPECT_EQ(Stringify(Json::parse(text), -1, ' '), text);
}

TEST(Excalidraw, AnEndThatIsMovedAfterRoutingIsTheAuthorsPin) {
  Json file = Json::parse(WithQueryOverTheCache());
  Json& fixed = file["elements"][8]["endBinding"]["fixedPoint"];
  fixed[0] = 0.5001;
  EXPECT_FALSE(ConnectorOf(file.dump(), "query").target().has_anchor());
  fixed[0] = 0.25;
  EXPECT_EQ(ConnectorOf(file.dump(), "query").target().anchor().x(), 0.25);
}

TEST(Excalidraw, ReroutingAgainChangesNothing) {
  const std::string once = Rerouted(Service());
  EXPECT_NE(once, Service());
  EXPECT_EQ(Rerouted(once), once);
}

TEST(Excalidraw, KeepsTheLayoutOfTheText) {
  const auto windows = [](const std::string& text) {
    return absl::StrReplaceAll(text, {{"\n", "\r\n"}});
  };
  EXPECT_THAT(Rerouted(Service()), testing::StartsWith("{\n  \"type\": \"excalidraw\",\n"));
  EXPECT_EQ(Rerouted(windows(Service())), windows(Rerouted(Service())));
  EXPECT_EQ(Rerouted(Json::parse(Service()).dump()).find('\n'), std::string::npos);
}

TEST(Excalidraw, RepeatedIdsGetNamesOfTheirOwn) {
  const std::string file = Edited(Service(), R"("id": "cache")", R"("id": "web")");
  EXPECT_EQ(PageOf(file).scene.shapes(1).id(), "web#2");
}

TEST(Excalidraw, AFieldOfTheWrongTypeIsAnError) {
  EXPECT_EQ(ErrorOf(Edited(Service(), R"("x": 200)", R"("x": "far")")),
            R"(line 7, elements[2].x: expected a number, found "far")");
  EXPECT_THAT(ErrorOf(Edited(Service(), "[272, 0]", "[272]")), HasSubstr("elements[8].points"));
  EXPECT_THAT(ErrorOf("---\n\nexcalidraw-plugin: parsed\n---\n"), HasSubstr(".excalidraw.md"));
  EXPECT_THAT(ErrorOf(R"({"elements": [7]})"), HasSubstr("needs a \"type\""));
  EXPECT_THAT(ErrorOf(R"({"type": "excalidrawlib"})"), HasSubstr("no list of \"elements\""));
}

}  // namespace
}  // namespace elbow::formats
