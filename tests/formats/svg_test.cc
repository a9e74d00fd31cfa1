#include "client/formats/svg.h"

#include "client/formats/xml.h"
#include "tests/formats/support.h"

namespace elbow::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Strings = std::vector<std::string>;

// The attribute values or texts that an XPath selects in the picture.
Strings Select(const std::string& scene, const v1::RouteResponse& routes, const char* xpath) {
  const pugi::xml_document svg = ParseXml(WriteSvg(ReadSceneJson(scene).value(), routes)).value();
  Strings values;
  for (const pugi::xpath_node& found : svg.select_nodes(xpath)) {
    values.emplace_back(found.node() ? found.node().child_value() : found.attribute().value());
  }
  return values;
}

constexpr char kConnector[] =
    R"({"connectors": {"id": "c", "labels": {"width": 40, "height": 20}}})";
constexpr char kLine[] = "//g[starts-with(@class,'route')]/path[@marker-end]/@d";

TEST(Svg, DrawsContainersBehindTheirChildren) {
  EXPECT_THAT(Select(R"({"shapes": [{"id": "child", "x": 40, "y": 40, "width": 50, "height": 30},
                                    {"id": "parent", "width": 200, "height": 200}]})",
                     {}, "//text"),
              ElementsAre("parent", "child"));
}

TEST(Svg, DrawsOutlinesRotationAndPassableShapes) {
  const std::string scene = R"({"shapes": [
      {"id": "d", "x": 40, "width": -40, "height": 20, "outline": "diamond", "rotation": 30},
      {"id": "e", "x": 100, "width": 40, "height": 10, "outline": "ellipse", "passable": true}]})";
  EXPECT_THAT(Select(scene, {}, "//polygon/@points"), ElementsAre("20 0 40 10 20 20 0 10"));
  EXPECT_THAT(Select(scene, {}, "//@transform"), ElementsAre("rotate(30 20 10)"));
  EXPECT_THAT(Select(scene, {}, "//ellipse[@stroke-dasharray]/@fill"), ElementsAre("none"));
}

TEST(Svg, IdsStayText) {
  const std::string scene = R"({"shapes": {"id": "<b>&\"\u0001", "width": 200, "height": 50}})";
  EXPECT_THAT(Select(scene, {}, "//text"), ElementsAre("<b>&\"\uFFFD"));
  EXPECT_THAT(Select(scene, {}, "//b"), IsEmpty());
}

TEST(Svg, LongIdsAreWrappedOrCutButWholeInTheTitle) {
  const std::string id(100, 'x');
  const std::string scene = R"({"shapes": {"width": 60, "height": 40, "id": ")" + id + "\"}}";
  EXPECT_THAT(Select(scene, {}, "//text"), ElementsAre("xxxxxxxxx…"));
  EXPECT_THAT(Select(scene, {}, "//title"), ElementsAre(id));
  EXPECT_THAT(Select(Edited(scene, id, "three words"), {}, "//text"),
              ElementsAre("three", "words"));
}

TEST(Svg, DrawsThePathWhereThereIsOne) {
  v1::RouteResponse routes = OneRoute("c", {{0, 0}, {50, 0}, {50, 50}});
  EXPECT_THAT(Select(kConnector, routes, kLine), ElementsAre("M0 0 L50 0 L50 50"));
  routes.mutable_routes(0)->set_path("M0 0 Q50 0 50 50");
  EXPECT_THAT(Select(kConnector, routes, kLine), ElementsAre("M0 0 Q50 0 50 50"));
}

TEST(Svg, TheViewHoldsTheLabels) {
  const v1::RouteResponse routes = OneRoute("c", {{0, 0}, {100, 0}}, {{10, 0}});
  EXPECT_THAT(Select(kConnector, routes, "//g[@class='label']/rect/@x"), ElementsAre("-10"));
  EXPECT_THAT(Select(kConnector, routes, "/svg/@viewBox"), ElementsAre("-34 -34 158 68"));
  EXPECT_THAT(Select("{}", {}, "/svg/@viewBox"), ElementsAre("-24 -24 48 48"));
}

TEST(Svg, HopsShrinkWhereTheyWouldOverlap) {
  v1::RouteResponse routes = OneRoute("c", {{100, 0}, {0, 0}});
  for (const double x : {20, 80, 26}) SetPoint({x, 0}, routes.mutable_routes(0)->add_jumps());
  EXPECT_THAT(Select(kConnector, routes, "//path[@class='jumps']/@d"),
              ElementsAre("M75 0A5 5 0 0 1 85 0M23 0A3 3 0 0 1 29 0M17 0A3 3 0 0 1 23 0"));
  EXPECT_THAT(Select(kConnector, routes, "//@clip-path"), ElementsAre("url(#holes0)"));
}

TEST(Svg, MarksOutcomes) {
  v1::RouteResponse routes = OneRoute("c", {{0, 0}, {100, 0}});
  v1::Route& route = *routes.mutable_routes(0);
  route.set_outcome(v1::OUTCOME_TIGHT);
  EXPECT_THAT(Select(kConnector, routes, "//@marker-end"), ElementsAre("url(#tight)"));
  route.set_outcome(v1::OUTCOME_BLOCKED);
  route.set_problem("no way");
  EXPECT_THAT(Select(kConnector, routes, "//g[@class='route blocked']/title"),
              ElementsAre(HasSubstr("no way")));
  route.clear_points();
  EXPECT_THAT(Select(kConnector, routes, kLine), IsEmpty());
}

}  // namespace
}  // namespace elbow::formats
