// Scenes and their routes, drawn in ASCII.
//
//   AAA
//   AAA-+
//   AAA | BBB
//       +-BBB
//         BBB
//
// Each capital letter names a shape: the least box that holds every cell with that letter. So a
// container needs only its corners. A cell is 20 units square, and the first is at the origin.

#ifndef TESTS_ROUTER_PICTURE_H_
#define TESTS_ROUTER_PICTURE_H_

#include <string>
#include <string_view>

#include "tests/router/test_scene.h"

namespace elbow::test {

// Has the shapes of a picture, and ignores its routes.
class Picture : public TestScene {
 public:
  // `text` starts with a line break, as a raw string does. Each word of `pairs`, such as "AB",
  // adds a connector.
  explicit Picture(std::string_view text, std::string_view pairs = "");

  Shape& shape(char letter);

  // The text as it was given, and with the router's routes in place of those that it shows.
  const std::string& wanted() const { return text_; }
  std::string Routed() const;

 private:
  std::string text_;
};

}  // namespace elbow::test

#endif  // TESTS_ROUTER_PICTURE_H_
