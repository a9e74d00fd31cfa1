// Makes a scene from the parts of a drawing, by the rules that all editors share.

#ifndef ELBOW_CLIENT_FORMATS_PAGE_BUILDER_H_
#define ELBOW_CLIENT_FORMATS_PAGE_BUILDER_H_

#include <cstddef>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "client/formats/document.h"
#include "client/formats/geometry.h"

namespace elbow::formats {

// Coordinates are written to so many decimal places. Loose ends are read so too, so that they stay
// put however often a drawing is rerouted.
inline constexpr int kCoordinatePlaces = 3;
inline constexpr int kAnchorPlaces = 6;

// Editors put up with a missing or repeated id, and a scene does not.
class UniqueIds {
 public:
  // `id` itself the first time, and after that a name made from it.
  std::string Claim(const std::string& id);

 private:
  std::unordered_set<std::string> taken_;
};

// Add all the shapes, then the arrows.
class PageBuilder {
 public:
  void AddShape(v1::Shape shape, std::string caption);

  // Text that routes should go round. It is left out where it would be in the way of a fixed end.
  void AddText(std::string id, const Bounds& bounds, std::string text);

  const v1::Shape* FindShape(const std::string& id) const;

  // A loose end, one with a `point`, that touches a shape is pinned to it, so that the route meets
  // the shape squarely. An arrow with two loose ends is decoration unless they touch two shapes.
  void AddArrow(v1::Connector connector, std::string caption);

  void Leave(std::string id, std::string reason);

  Page Finish() &&;

 private:
  struct Text {
    std::string id;
    Bounds bounds;
    std::string text;
  };

  Vec PositionOf(const v1::Endpoint& end) const;
  const v1::Shape* TouchedShape(Vec point, Vec other_end) const;

  Page page_;
  std::unordered_map<std::string, int> shape_index_;
  // Of each shape, with the reach of a loose end.
  std::vector<Bounds> reaches_;
  std::vector<Text> texts_;
  std::vector<Vec> fixed_ends_;
};

// The routes that have a length, by connector id.
std::unordered_map<std::string, const v1::Route*> DrawableRoutes(const v1::RouteResponse& response);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_PAGE_BUILDER_H_
