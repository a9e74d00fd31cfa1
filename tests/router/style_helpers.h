// What the tests of styles, labels and jumps share.

#ifndef TESTS_ROUTER_STYLE_HELPERS_H_
#define TESTS_ROUTER_STYLE_HELPERS_H_

#include "tests/router/test_scene.h"

namespace elbow::test {

inline Connector& Fixed(TestScene& scene, const Polyline& line) {
  Connector& connector = scene.Join(Endpoint{}, Endpoint{});
  connector.fixed_route = line;
  return connector;
}

inline Shape BoxOf(const Label& label, Point centre) {
  return {"", centre.x - label.width / 2, centre.y - label.height / 2, label.width, label.height};
}

inline bool Overlap(const Shape& a, const Shape& b) {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height &&
         b.y <= a.y + a.height;
}

}  // namespace elbow::test

#endif  // TESTS_ROUTER_STYLE_HELPERS_H_
