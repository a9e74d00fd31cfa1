#include <fmt/core.h>

#include "client/formats/text.h"
#include "client/formats/xml.h"
#include "tests/formats/support.h"

namespace elbow::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

std::string Shop() { return Fixture("shop.drawio"); }

std::string Model(const std::string& cells) {
  return "<mxGraphModel><root>" + cells + "</root></mxGraphModel>";
}

// An edge "e" from a vertex of 200 by 100 at the origin to a point.
std::string OneEdge(const std::string& vertex_style, const std::string& edge_style) {
  return Model(fmt::format(
      R"(<mxCell id="v" vertex="1" style="{}"><mxGeometry width="200" height="100"/></mxCell>
         <mxCell id="e" edge="1" source="v" style="{}">
           <mxGeometry><mxPoint x="500" y="25" as="targetPoint"/></mxGeometry></mxCell>)",
      vertex_style, edge_style));
}

v1::Endpoint SourceOf(const std::string& file) { return PageOf(file).scene.connectors(0).source(); }

std::string Select(const std::string& file, const char* xpath) {
  return pugi::xpath_query(xpath).evaluate_string(ParseXml(file).value());
}

TEST(Drawio, ShapesArePlacedOnTheCanvas) {
  const v1::Scene scene = PageOf(Shop()).scene;
  EXPECT_THAT(IdsOf(scene.shapes()),
              ElementsAre("lane", "cart", "wall", "pay", "done", "order", "order-total", "icon",
                          "turned", "lane/label", "order/label", "icon/label"));
  EXPECT_EQ(ById(scene.shapes(), "pay").ShortDebugString(),
            R"(id: "pay" x: 480 y: 100 width: 100 height: 70 outline: OUTLINE_DIAMOND)");
  EXPECT_TRUE(ById(scene.shapes(), "lane").passable());
  EXPECT_FALSE(ById(scene.shapes(), "order").passable());
  EXPECT_EQ(ById(scene.shapes(), "icon/label").y(), 447);
  EXPECT_EQ(PageOf(Shop()).captions["cart"], "Cart & co");
}

TEST(Drawio, AStackWithNoHeadingIsOrdinaryShapes) {
  const v1::Scene scene = PageOf(Edited(Shop(), "swimlane;childLayout", "childLayout")).scene;
  EXPECT_THAT(ById(scene.connectors(), "print").source().headings(), testing::IsEmpty());
  EXPECT_THAT(IdsOf(scene.shapes()), testing::Contains("order-id"));
}

TEST(Drawio, APortTurnsWithItsParent) {
  const v1::Scene scene = PageOf(Model(R"(
      <mxCell id="port" vertex="1" parent="box">
        <mxGeometry x="1" y="0.5" width="10" height="10" relative="1">
          <mxPoint x="-5" y="-5" as="offset"/></mxGeometry></mxCell>
      <mxCell id="box" vertex="1" style="rotation=90">
        <mxGeometry x="100" width="200" height="100"/></mxCell>)"))
                              .scene;
  EXPECT_EQ(CentreOf(scene.shapes(0)), (Vec{200, 150}));
}

TEST(Drawio, EdgesBecomeConnectorsOrAreLeft) {
  const Page page = PageOf(Shop());
  const auto& connectors = page.scene.connectors();
  EXPECT_EQ(ById(connectors, "checkout").source().ShortDebugString(), R"(shape: "cart")");
  EXPECT_EQ(ById(connectors, "paid").labels(0).position(), 0.25);
  EXPECT_THAT(ById(connectors, "print").source().headings(),
              ElementsAre(v1::HEADING_RIGHT, v1::HEADING_LEFT));
  EXPECT_EQ(ToVec(ById(connectors, "mail").target().point()), (Vec{500, 520}));
  EXPECT_EQ(ArrowOf(Shop(), "legend").left, Reason::kDecoration);
  EXPECT_EQ(ArrowOf(Shop(), "remark").left, Reason::kEndsOnArrow);
  EXPECT_EQ(ArrowOf(OneEdge("shape=umlLifeline", ""), "e").left, Reason::kSequence);
  EXPECT_EQ(ArrowOf(OneEdge("", "locked=1"), "e").left, Reason::kLocked);
  EXPECT_EQ(ArrowOf(OneEdge("", "shape=arrow"), "e").left, Reason::kIgnoresWaypoints);
  EXPECT_EQ(ArrowOf(OneEdge("", "shape=link"), "e").left, std::nullopt);
}

TEST(Drawio, AnEdgeWhoseLineIsNotWorkedOutHasNone) {
  EXPECT_THAT(ArrowOf(OneEdge("", "edgeStyle=orthogonalEdgeStyle"), "e").course.line,
              ElementsAre(Vec{200, 50}, Vec{350, 50}, Vec{350, 25}, Vec{500, 25}));
  for (const std::string& file :
       {OneEdge("", "edgeStyle=isometricEdgeStyle"), OneEdge("snapToPoint=1", ""),
        OneEdge("perimeter=calloutPerimeter", "")}) {
    EXPECT_FALSE(ArrowOf(file, "e").known());
  }
}

TEST(Drawio, OutlinesFollowDirectionAndFlips) {
  const auto tip = [](const std::string& style) {
    return ToVec(PageOf(OneEdge("triangle;" + style, "")).scene.shapes(0).polygon(1));
  };
  EXPECT_EQ(tip(""), (Vec{1, 0.5}));
  EXPECT_EQ(tip("flipH=1"), (Vec{0, 0.5}));
  EXPECT_EQ(tip("direction=north"), (Vec{0.5, 0}));
  EXPECT_EQ(tip("direction=north;flipV=1"), (Vec{0.5, 1}));
}

TEST(Drawio, PinsFollowPerimeterDirectionAndFlips) {
  const std::tuple<const char*, const char*, Vec> cases[] = {
      {"", "exitX=0.75;exitY=0.5", {1, 0.5}},
      {"", "exitX=0.75;exitY=0.5;exitPerimeter=0;exitDy=10", {0.75, 0.6}},
      {"rhombus", "exitX=1;exitY=1", {0.75, 0.75}},
      {"direction=south", "exitX=1;exitY=0.25", {0.75, 1}},
      {"direction=north;anchorPointDirection=0", "exitX=1;exitY=0.25", {1, 0.25}},
      {"flipH=1", "exitX=1;exitY=0.25", {1, 0.25}},
      {"flipH=1", "exitX=1;exitY=0.25;exitPerimeter=0", {0, 0.25}},
      {"perimeterSpacing=10", "exitX=1;exitY=0.5", {1.05, 0.5}},
  };
  for (const auto& [vertex, edge, anchor] : cases) {
    EXPECT_EQ(ToVec(SourceOf(OneEdge(vertex, edge)).anchor()), anchor) << vertex << " " << edge;
  }
}

TEST(Drawio, AWrittenEndIsExactAndCountsAsAPinOnlyOnceItIsMoved) {
  for (const char* direction : {"east", "south", "west", "north"}) {
    for (const char* flip : {"", "flipH=1", "flipV=1"}) {
      const std::string file =
          WithLine(OneEdge(fmt::format("direction={};{}", direction, flip), ""), "e",
                   {{200, 25}, {500, 25}});
      EXPECT_FALSE(SourceOf(file).has_anchor());
      EXPECT_EQ(ToVec(SourceOf(Edited(file, "routedExit=", "routedExit=9")).anchor()),
                (Vec{1, 0.25}));
    }
  }
}

TEST(Drawio, WritesWaypointsAndLabelsRelativeToTheirParents) {
  const std::string file = WithLine(Shop(), "paid", {{530, 170}, {530, 260}, {620, 260}}, 0.75);
  EXPECT_EQ(Select(file, "//*[@id='paid']/@style"),
            "exitX=0.5;exitY=1;edgeStyle=orthogonalEdgeStyle;entryX=0;entryY=0.5;entryDx=0;"
            "entryDy=0;entryPerimeter=0;routedEntry=0,0.5;");
  EXPECT_THAT(file, HasSubstr(R"(<Array as="points"><mxPoint x="430" y="210"/></Array>)"));
  EXPECT_THAT(file, HasSubstr(R"(<mxGeometry x="0.5" y="12" relative="1" as="geometry">)"));
  EXPECT_EQ(Select(file, "//*[@id='paid-label']//*[@as='offset']/@x"), "30");
  EXPECT_EQ(ById(PageOf(file).scene.connectors(), "paid").labels(0).position(), 0.25);
}

TEST(Drawio, OnlyTheLinesOfConnectorsChange) {
  const std::string before =
      Edited(Shop(), R"(<mxCell id="0"/>)", "<mxCell  id='0' value='&#xa;&gt;\"' ></mxCell>");
  const std::string after = Rerouted(before);
  const std::vector<std::string_view> old_lines = Split(before, '\n');
  const std::vector<std::string_view> new_lines = Split(after, '\n');
  ASSERT_EQ(old_lines.size(), new_lines.size());
  std::vector<std::string_view> changed;
  for (size_t i = 0; i < old_lines.size(); ++i) {
    if (old_lines[i] != new_lines[i]) changed.push_back(Split(old_lines[i], '"').at(1));
  }
  EXPECT_THAT(changed, testing::Contains("checkout"));
  EXPECT_THAT(changed, testing::IsSubsetOf(
                           {"checkout", "paid", "paid-label", "print", "file", "again", "mail"}));
}

TEST(Drawio, ReroutingAgainChangesNothing) {
  for (const size_t page : {0, 1}) {
    const std::string once = Rerouted(Shop(), page);
    EXPECT_NE(once, Shop());
    EXPECT_EQ(Rerouted(once, page), once);
  }
}

TEST(Drawio, APackedPageStaysPacked) {
  const std::string file = Rerouted(Shop(), 1);
  EXPECT_THAT(file, Not(HasSubstr(R"(id="ab")")));
  EXPECT_EQ(PageOf(file, 1).captions["a"], "Ünï 100%");
  EXPECT_THAT(OpenDocument(file).value()->page_names(), ElementsAre("Shop", "Packed"));
}

TEST(Drawio, ReadsTheDeclaredEncodingAndWritesUtf8) {
  const std::string utf8 = R"(<?xml version="1.0" encoding="UTF-8"?>)" + Fixture("small.drawio");
  for (const char* encoding : {"windows-1252", "UTF-16"}) {
    const std::string file = *Transcode(Edited(utf8, "UTF-8", encoding), "UTF-8", encoding);
    EXPECT_EQ(OpenDocument(file).value()->Write(), utf8);
  }
}

TEST(Drawio, DamageIsAnErrorThatNamesIt) {
  const std::pair<std::string, std::string> cases[] = {
      {Edited(Shop(), R"(x="380")", R"(x="3,8")"),
       R"(cell "pay": x is "3,8", not a finite number)"},
      {Edited(Shop(), R"(x="380")", R"(x="1e300")"), "beyond the limit of 1e9"},
      {Shop().substr(0, 400), "not valid XML"},
      {Shop() + "<mxfile/>", "a second root element"},
      {Model(R"(<mxCell id="a" parent="b"/><mxCell id="b" parent="a"/>)"), "within itself"},
      {"<mxfile><diagram>AAAA</diagram></mxfile>", "damaged or cut short"},
      {"<mxfile><diagram>!</diagram></mxfile>", "not valid base64"},
      {"<mxfile/>", "has no page"},
      {"<html/>", "its root element is \"html\""},
  };
  for (const auto& [file, error] : cases) EXPECT_THAT(ErrorOf(file), HasSubstr(error));
}

}  // namespace
}  // namespace elbow::formats
