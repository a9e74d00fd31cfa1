// Routes in this process, with no server.

#include <elbow/router.h>

#include <iostream>

int main() {
  const absl::StatusOr<elbow::Update> update = elbow::Drawing().Apply({
      .put_shapes = {{.id = "a", .x = 0, .y = 0, .width = 100, .height = 60},
                     {.id = "b", .x = 300, .y = 0, .width = 100, .height = 60}},
      .put_connectors = {{.id = "ab", .source = {.shape = "a"}, .target = {.shape = "b"}}},
  });
  if (!update.ok()) {
    std::cerr << update.status() << "\n";
    return 1;
  }
  for (const elbow::Route* route : update->changed) {
    std::cout << route->connector;
    for (const elbow::Point& point : route->points) std::cout << " " << point.x << "," << point.y;
    std::cout << "\n";
  }
}
