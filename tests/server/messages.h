#ifndef ELBOW_TESTS_SERVER_MESSAGES_H_
#define ELBOW_TESTS_SERVER_MESSAGES_H_

#include <string>

#include "elbow/v1/router.pb.h"
#include "google/protobuf/text_format.h"
#include "gtest/gtest.h"

namespace elbow {

// From Protobuf's text format.
inline v1::RouteRequest RequestOf(const std::string& text) {
  v1::RouteRequest request;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &request)) << text;
  return request;
}

// Two shapes that face each other, and the straight route from (100, 30) to (200, 30).
inline v1::RouteRequest Pair() {
  return RequestOf(R"(scene {
    shapes { id: "secret-a" width: 100 height: 60 }
    shapes { id: "secret-b" x: 200 width: 100 height: 60 }
    connectors { id: "secret-c" source { shape: "secret-a" } target { shape: "secret-b" } } })");
}

// No work to route, and an answer of some 300 bytes a connector.
inline v1::RouteRequest Dangling(int connectors) {
  v1::RouteRequest request;
  for (int i = 0; i < connectors; ++i) {
    request.mutable_scene()->add_connectors()->set_id(std::to_string(i).append(250, 'c'));
  }
  return request;
}

}  // namespace elbow

#endif  // ELBOW_TESTS_SERVER_MESSAGES_H_
