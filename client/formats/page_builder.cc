#include "client/formats/page_builder.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace elbow::formats {
namespace {

// How far from an outline a loose end may be and still touch it.
constexpr double kReach = 12;
// The router's default stub: the room that a fixed end needs.
constexpr double kStub = 16;
constexpr double kTextMargin = 4;

Bounds Grown(const Bounds& bounds, double by) {
  return {bounds.min - Vec{by, by}, bounds.max + Vec{by, by}};
}

// Exact for a rectangle, and otherwise measured towards the centre.
double DistanceToOutline(const v1::Shape& shape, Vec point) {
  const Vec anchor = AnchorAt(shape, point);
  if (shape.outline() > v1::OUTLINE_RECTANGLE) {
    return Length(point - PointAt(shape, ProjectOntoOutline(shape.outline(), anchor)));
  }
  const Vec size = SizeOf(shape);
  return std::abs(std::max((std::abs(anchor.x - 0.5) - 0.5) * size.x,
                           (std::abs(anchor.y - 0.5) - 0.5) * size.y));
}

}  // namespace

std::string UniqueIds::Claim(const std::string& id) {
  std::string unique = id;
  for (size_t n = taken_.size(); unique.empty() || !taken_.insert(unique).second; ++n) {
    unique = id + "#" + std::to_string(n);
  }
  return unique;
}

void PageBuilder::AddShape(v1::Shape shape, std::string caption) {
  shape_index_[shape.id()] = page_.scene.shapes_size();
  const bool solid = !shape.passable() && shape.width() != 0 && shape.height() != 0;
  reaches_.push_back(solid ? Grown(BoundsOf(shape), kReach) : Bounds());
  page_.captions[shape.id()] = std::move(caption);
  *page_.scene.add_shapes() = std::move(shape);
}

void PageBuilder::AddText(std::string id, const Bounds& bounds, std::string text) {
  texts_.push_back({std::move(id), bounds, std::move(text)});
}

const v1::Shape* PageBuilder::FindShape(const std::string& id) const {
  const auto found = shape_index_.find(id);
  return found == shape_index_.end() ? nullptr : &page_.scene.shapes(found->second);
}

Vec PageBuilder::PositionOf(const v1::Endpoint& end) const {
  if (end.has_point()) return Round(ToVec(end.point()), kCoordinatePlaces);
  const v1::Shape& shape = *FindShape(end.shape());
  return end.has_anchor() ? PointAt(shape, ToVec(end.anchor())) : CentreOf(shape);
}

const v1::Shape* PageBuilder::TouchedShape(Vec point, Vec other_end) const {
  const v1::Shape* nearest = nullptr;
  double least = kReach;
  for (size_t i = 0; i < reaches_.size(); ++i) {
    // A pinned end leads outwards, which is the wrong way from a wall round the other end.
    if (!reaches_[i].Holds(point) || Grown(reaches_[i], -kReach).Holds(other_end)) continue;
    const double distance = DistanceToOutline(page_.scene.shapes(i), point);
    if (distance < least) {
      least = distance;
      nearest = &page_.scene.shapes(i);
    }
  }
  return nearest;
}

void PageBuilder::AddArrow(v1::Connector connector, std::string caption) {
  v1::Endpoint* ends[] = {connector.mutable_source(), connector.mutable_target()};
  const Vec positions[] = {PositionOf(*ends[0]), PositionOf(*ends[1])};
  const bool loose = ends[0]->has_point() && ends[1]->has_point();
  for (int i = 0; i < 2; ++i) {
    if (!ends[i]->has_point()) continue;
    SetPoint(positions[i], ends[i]->mutable_point());
    if (const v1::Shape* shape = TouchedShape(positions[i], positions[1 - i])) {
      ends[i]->set_shape(shape->id());
      SetPoint(AnchorAt(*shape, positions[i]), ends[i]->mutable_anchor());
    }
  }
  if (loose &&
      (ends[0]->has_point() || ends[1]->has_point() || ends[0]->shape() == ends[1]->shape())) {
    Leave(connector.id(), "it is loose and does not join two shapes");
    return;
  }
  for (int i = 0; i < 2; ++i) {
    if (ends[i]->has_point() || ends[i]->has_anchor()) fixed_ends_.push_back(positions[i]);
  }
  page_.captions[connector.id()] = std::move(caption);
  *page_.scene.add_connectors() = std::move(connector);
}

void PageBuilder::Leave(std::string id, std::string reason) {
  page_.left.push_back({std::move(id), std::move(reason)});
}

Page PageBuilder::Finish() && {
  for (Text& text : texts_) {
    const Bounds near = Grown(text.bounds, kStub);
    if (FindShape(text.id) != nullptr ||
        std::ranges::any_of(fixed_ends_, [&](Vec end) { return near.Holds(end); })) {
      continue;
    }
    v1::Shape shape;
    shape.set_id(text.id);
    SetBox(Round(text.bounds.min, kCoordinatePlaces), Round(text.bounds.size(), kCoordinatePlaces),
           &shape);
    shape.set_margin(kTextMargin);
    AddShape(std::move(shape), std::move(text.text));
  }
  return std::move(page_);
}

std::unordered_map<std::string, const v1::Route*> DrawableRoutes(
    const v1::RouteResponse& response) {
  std::unordered_map<std::string, const v1::Route*> routes;
  for (const v1::Route& route : response.routes()) {
    if (Length(PointsOf(route)) > 0) routes[route.connector()] = &route;
  }
  return routes;
}

}  // namespace elbow::formats
