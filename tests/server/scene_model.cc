#include "tests/server/scene_model.h"

#include <cmath>
#include <iterator>
#include <memory>
#include <random>
#include <utility>
#include <vector>

namespace elbow {
namespace {

class EditMaker {
 public:
  EditMaker(const SceneModel& scene, int room, const Pick& pick)
      : scene_(scene), room_(room), pick_(pick) {}

  Edit Make() {
    for (int steps = OneIn(4) ? 1 + pick_(6) : 1; steps > 0; --steps) Step();
    for (auto& [id, shape] : shapes_) edit_.put_shapes.push_back(std::move(shape));
    for (auto& [id, connector] : connectors_) edit_.put_connectors.push_back(std::move(connector));
    return std::move(edit_);
  }

 private:
  void Step() {
    const int roll = pick_(32);
    if (roll < 8) {
      Put(NewShape());
    } else if (roll < 16) {
      Put(NewConnector());
    } else if (roll < 18) {
      edit_.remove_shapes.push_back(Id("s"));
    } else if (roll < 20) {
      edit_.remove_connectors.push_back(Id("c"));
    } else if (roll < 22) {
      edit_.options = NewOptions();
    } else if (!scene_.shapes.empty()) {
      const Shape& shape = AnyShape();
      if (roll < 24) return Resize(shape);
      Move(shape, /*with_children=*/roll < 26);
    }
  }

  void Resize(Shape shape) {
    shape.width = Size();
    shape.height = Size();
    Put(shape);
  }

  void Move(const Shape& held, bool with_children) {
    const Point step{(pick_(81) - 40) / 4.0, (pick_(81) - 40) / 4.0};
    for (auto [id, shape] : scene_.shapes) {
      const bool child = shape.x >= held.x && shape.x <= held.x + held.width && shape.y >= held.y &&
                         shape.y <= held.y + held.height;
      if (id != held.id && !(with_children && child)) continue;
      shape.x += step.x;
      shape.y += step.y;
      Put(shape);
    }
  }

  Shape NewShape() {
    Shape shape{Id("s"), Coordinate(), Coordinate(), Size(), Size()};
    if (OneIn(3)) shape.outline = static_cast<Outline>(1 + pick_(4));
    if (shape.outline == Outline::kPolygon) shape.polygon = NewPolygon();
    if (OneIn(8)) shape.rotation = 15 * pick_(24) - 165;
    if (OneIn(8)) shape.margin = pick_(30);
    shape.passable = OneIn(12);
    return shape;
  }

  std::vector<Point> NewPolygon() {
    const std::vector<Point> polygons[] = {
        {{0.5, 0}, {0, 1}, {1, 1}},
        {{0, 0}, {1, 1}, {0, 1}, {0, 0}},
        {{0.25, 0}, {1, 0}, {0.75, 1}, {0, 1}},
        {{0, 0}, {0.75, 0}, {1, 0.5}, {0.75, 1}, {0, 1}, {0.25, 0.5}},
        {{0, 0}, {0.25, 0}, {0.25, 0.75}, {0.75, 0.75}, {0.75, 0}, {1, 0}, {1, 1}, {0, 1}},
        {{0.75, 0.75}, {1.25, 0.75}, {1, 1.25}}};
    return polygons[pick_(std::size(polygons))];
  }

  Point Anchor() { return {pick_(5) / 4.0, pick_(5) / 4.0}; }

  std::vector<Heading> Headings() {
    std::vector<Heading> headings;
    if (!OneIn(3)) return headings;
    for (int heading = 1; heading <= 4; ++heading) {
      if (OneIn(3)) headings.push_back(static_cast<Heading>(heading));
    }
    return headings;
  }

  Endpoint NewEnd() {
    Endpoint end;
    if (OneIn(6)) end.head_size = 4 * pick_(8);
    if (OneIn(6)) {
      end.point = Place();
    } else if (OneIn(7)) {
      end.connector = scene_.connectors.empty() || OneIn(8) ? Id("c") : Any(scene_.connectors).id;
      if (OneIn(3)) end.position = pick_(5) / 4.0;
    } else {
      end.shape = scene_.shapes.empty() || OneIn(16) ? Id("s") : AnyShape().id;
      for (int count = OneIn(6) ? 1 + pick_(4) : 0; count > 0; --count) {
        end.ports.push_back({Anchor(), Headings()});
      }
      if (OneIn(end.ports.empty() ? 4 : 32)) end.anchor = Anchor();
      if (OneIn(8)) end.bundle = OneIn(2) ? "in" : "out";
      if (OneIn(8)) end.gap = pick_(10);
    }
    if (end.ports.empty() || OneIn(16)) end.headings = Headings();
    return end;
  }

  // Mostly at the end, so that many current routes are sound until something moves.
  Point NearTo(const Endpoint& end) {
    const auto shape = scene_.shapes.find(end.shape);
    if (shape == scene_.shapes.end() || OneIn(8)) return end.point ? *end.point : Place();
    const Point anchor = end.anchor          ? *end.anchor
                         : end.ports.empty() ? Anchor()
                                             : end.ports[0].anchor;
    const Shape& box = shape->second;
    return {box.x + anchor.x * box.width, box.y + anchor.y * box.height};
  }

  std::vector<Point> NewCurrentRoute(const Connector& connector) {
    std::vector<Point> points = {NearTo(connector.source)};
    for (int stops = pick_(3); stops >= 0; --stops) {
      const Point from = points.back();
      const Point to = stops > 0 ? Place() : NearTo(connector.target);
      if (!OneIn(4)) points.push_back(OneIn(2) ? Point{from.x, to.y} : Point{to.x, from.y});
      points.push_back(to);
    }
    if (OneIn(16)) points.resize(1);
    return points;
  }

  Connector NewConnector() {
    Connector connector{Id("c"), NewEnd(), NewEnd()};
    if (OneIn(4)) connector.style = AnyStyle();
    for (int count = OneIn(6) ? 1 + pick_(3) : 0; count > 0; --count) {
      Via& via = connector.vias.emplace_back();
      if (!OneIn(4)) via.x = Coordinate();
      if (!OneIn(4)) via.y = Coordinate();
    }
    for (int count = OneIn(4) ? 1 + pick_(2) : 0; count > 0; --count) {
      connector.labels.push_back({1.0 * pick_(80), 1.0 * pick_(30), pick_(5) / 4.0});
      if (OneIn(2)) connector.labels.back().side = static_cast<LabelSide>(pick_(5));
    }
    if (OneIn(5)) connector.current_route = NewCurrentRoute(connector);
    for (int count = OneIn(12) ? 1 + pick_(5) : 0; count > 0; --count) {
      connector.fixed_route.push_back(Place());
    }
    return connector;
  }

  Options NewOptions() {
    Options options;
    if (OneIn(2)) options.style = AnyStyle();
    Costs& costs = options.costs;
    for (double* length :
         {&options.margin, &options.spacing, &options.stub, &options.grid, &options.corner_radius,
          &costs.overlap, &costs.proximity, &costs.tight}) {
      if (OneIn(4)) *length = pick_(25);
    }
    for (double* cost : {&costs.bend, &costs.crossing, &costs.proximity_range}) {
      if (OneIn(4)) *cost = 20 * pick_(10);
    }
    if (OneIn(4)) options.smoothness = pick_(5) / 4.0;
    if (OneIn(4)) costs.diagonal = 1 + pick_(4) / 2.0;
    if (OneIn(6)) costs.shape = pick_(10);
    options.independent = OneIn(6);
    options.line_jumps = OneIn(2);
    options.share_trunks = OneIn(3);
    return options;
  }

  void Put(const Shape& shape) { shapes_[shape.id] = shape; }
  void Put(const Connector& connector) { connectors_[connector.id] = connector; }

  bool OneIn(int count) { return pick_(count) == count - 1; }
  std::string Id(std::string kind) { return kind.append(std::to_string(pick_(room_))); }
  Style AnyStyle() { return static_cast<Style>(1 + pick_(5)); }
  const Shape& AnyShape() { return Any(scene_.shapes); }
  template <typename Element>
  const Element& Any(const std::map<std::string, Element>& elements) {
    return std::next(elements.begin(), pick_(static_cast<int>(elements.size())))->second;
  }
  // Mostly round numbers, so that shapes touch and line up, and ties are common.
  double Coordinate() {
    const double round = 20 * pick_(static_cast<int>(9 * std::sqrt(room_)));
    return OneIn(4) ? round + pick_(60) / 3.0 : round;
  }
  Point Place() { return {Coordinate(), Coordinate()}; }
  double Size() { return OneIn(8) ? 40 * pick_(12) : 20 + 20 * pick_(5); }

  const SceneModel& scene_;
  const int room_;
  const Pick& pick_;
  Edit edit_;
  std::map<std::string, Shape> shapes_;
  std::map<std::string, Connector> connectors_;
};

}  // namespace

void SceneModel::Apply(const Edit& edit) {
  for (const std::string& id : edit.remove_shapes) shapes.erase(id);
  for (const std::string& id : edit.remove_connectors) connectors.erase(id);
  for (const Shape& shape : edit.put_shapes) shapes[shape.id] = shape;
  for (const Connector& connector : edit.put_connectors) connectors[connector.id] = connector;
  if (edit.options) options = *edit.options;
}

Edit SceneModel::Whole() const {
  Edit edit{.options = options};
  for (const auto& [id, shape] : shapes) edit.put_shapes.push_back(shape);
  for (const auto& [id, connector] : connectors) edit.put_connectors.push_back(connector);
  return edit;
}

void ApplyAnswer(const SceneModel& scene, std::span<const Route* const> changed, RouteMap& routes) {
  std::erase_if(routes, [&](const auto& held) { return !scene.connectors.contains(held.first); });
  for (const Route* route : changed) routes[route->connector] = *route;
}

Pick SeededPick(unsigned seed) {
  return [random = std::make_shared<std::mt19937>(seed)](int count) {
    return static_cast<int>((*random)() % count);
  };
}

Edit RandomEdit(const SceneModel& scene, int room, const Pick& pick) {
  return EditMaker(scene, room, pick).Make();
}

}  // namespace elbow
