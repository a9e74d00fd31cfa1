// Feeds any bytes to the readers of scene JSON, Excalidraw, draw.io, SVG and PNG. What they accept
// must survive being printed, drawn, rerouted and mended.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "client/formats/document.h"
#include "client/formats/geometry.h"
#include "client/formats/redraw/redraw.h"
#include "client/formats/scene_json.h"
#include "client/formats/svg.h"
#include "client/formats/text.h"
#include "client/formats/xml.h"

namespace elbow::formats {
namespace {

void Require(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "Not true: %s\n", claim);
  std::abort();
}

// The router refuses scenes with vast numbers, so nothing is written for those.
bool IsModest(const v1::Scene& scene) {
  const auto modest = [](Vec v) { return Length(v) < 1e9; };
  for (const v1::Shape& s : scene.shapes()) {
    if (!modest({s.x(), s.y()}) || !modest(SizeOf(s)) || !modest({s.rotation(), 0})) return false;
  }
  for (const v1::Connector& connector : scene.connectors()) {
    for (const v1::Endpoint* end : {&connector.source(), &connector.target()}) {
      if (!modest(ToVec(end->point())) || !modest(ToVec(end->anchor()))) return false;
    }
  }
  return true;
}

// Any routes will do, if they keep the ends that are fixed. The router has fuzzers of its own.
v1::RouteResponse MakeRoutes(const v1::Scene& scene) {
  const auto place = [&](const v1::Endpoint& end, Vec side) {
    for (const v1::Shape& shape : scene.shapes()) {
      if (shape.id() != end.shape()) continue;
      return PointAt(shape, end.has_anchor() ? ToVec(end.anchor()) : side);
    }
    return ToVec(end.point());
  };
  v1::RouteResponse response;
  for (const v1::Connector& connector : scene.connectors()) {
    v1::Route& route = *response.add_routes();
    route.set_connector(connector.id());
    const Vec from = place(connector.source(), {1, 0.5});
    const Vec to = place(connector.target(), {0, 0.25});
    const Vec bend = {to.x, from.y};
    for (const Vec point : {from, bend, to}) SetPoint(point, route.add_points());
    for (int i = 0; i < connector.labels_size(); ++i) SetPoint(bend, route.add_labels());
    SetPoint((from + bend) * 0.5, route.add_jumps());
  }
  return response;
}

void CheckScene(const Page& page) {
  const std::string json = WriteSceneJson(page.scene);
  const absl::StatusOr<v1::Scene> again = ReadSceneJson(json);
  Require(again.ok() && WriteSceneJson(*again) == json, "printed JSON reads as the same scene");
  const std::string svg = WriteSvg(page.scene, MakeRoutes(page.scene), page.captions);
  Require(DecodeText(svg).ok() && ParseXml(svg).ok(), "the picture is XML");
}

void CheckPage(Document& document, size_t index) {
  if (const v1::Scene* scene = document.scene()) {
    if (IsModest(*scene)) CheckScene({.scene = *scene});
    return;
  }
  const Request requests[] = {
      {.mend = true, .style = v1::STYLE_UNSPECIFIED}, {.style = v1::STYLE_CURVED}, {}};
  for (const Request& request : requests) {
    const absl::StatusOr<Study> study = StudyPage(document, index);
    if (!study.ok()) return;
    const Page page = FirstPage(*study, request);
    if (!IsModest(page.scene)) return;
    CheckScene(page);

    const absl::StatusOr<Report> report = Redraw(document, index, request, MakeRoutes);
    // A route may take an arrow past the limit on coordinates.
    if (!report.ok()) return;
    const std::string written = document.Write();
    const auto redrawn = OpenDocument(written);
    Require(redrawn.ok(), "the output opens");
    if (!report->settled) continue;
    Require(Redraw(**redrawn, index, request, MakeRoutes).ok(), "the redrawn page reads");
    Require((*redrawn)->Write() == written, "redrawing again changes nothing");
  }
}

}  // namespace
}  // namespace elbow::formats

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const auto document = elbow::formats::OpenDocument({reinterpret_cast<const char*>(data), size});
  if (!document.ok()) return 0;
  const size_t pages = (*document)->page_names().size();
  for (size_t i = 0; i < pages; ++i) elbow::formats::CheckPage(**document, i);
  return 0;
}
