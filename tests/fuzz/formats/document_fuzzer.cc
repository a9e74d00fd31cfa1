// Feeds any bytes to the readers of scene JSON, Excalidraw, draw.io, SVG and PNG. What they accept
// must survive being printed, drawn and rerouted.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "client/formats/document.h"
#include "client/formats/geometry.h"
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

void CheckPage(Document& document, size_t index) {
  const absl::StatusOr<Page> page = document.ReadPage(index);
  if (!page.ok() || !IsModest(page->scene)) return;
  const std::string json = WriteSceneJson(page->scene);
  const absl::StatusOr<v1::Scene> again = ReadSceneJson(json);
  Require(again.ok() && WriteSceneJson(*again) == json, "printed JSON reads as the same scene");

  const v1::RouteResponse routes = MakeRoutes(page->scene);
  const std::string svg = WriteSvg(page->scene, routes, page->captions);
  Require(DecodeText(svg).ok() && ParseXml(svg).ok(), "the picture is XML");
  if (document.format() == Format::kJson) return;

  Require(document.Reroute(index, routes).ok(), "a page that reads can be rerouted");
  const auto rerouted = OpenDocument(document.Write());
  Require(rerouted.ok(), "the output opens");
  const absl::StatusOr<Page> after = (*rerouted)->ReadPage(index);
  Require(after.ok(), "the rerouted page reads");
  Require(WriteSceneJson(after->scene) == json, "rerouting keeps the scene");
  Require((*rerouted)->Reroute(index, routes).value_or(-1) == 0, "rerouting again changes nothing");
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
