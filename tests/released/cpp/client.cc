// Routes two shapes on the server named on the command line, then moves one.

#include <elbow/client.h>

#include <iostream>

void PutBox(elbow::v1::Edit& edit, const char* id, double x) {
  elbow::v1::Shape& shape = *edit.add_put_shapes();
  shape.set_id(id);
  shape.set_x(x);
  shape.set_width(100);
  shape.set_height(60);
}

int Fail(const absl::Status& status) {
  std::cerr << status << "\n";
  return 1;
}

int main(int argc, char** argv) {
  const auto client = elbow::Client::Create({.address = argc > 1 ? argv[1] : "127.0.0.1:50051"});
  if (!client.ok()) return Fail(client.status());
  elbow::Canvas canvas(*client, "board-7");

  elbow::v1::Edit draw;
  PutBox(draw, "a", 0);
  PutBox(draw, "b", 300);
  elbow::v1::Connector& arrow = *draw.add_put_connectors();
  arrow.set_id("ab");
  arrow.mutable_source()->set_shape("a");
  arrow.mutable_target()->set_shape("b");
  elbow::v1::Edit drag;
  PutBox(drag, "b", 400);

  for (const elbow::v1::Edit& edit : {draw, drag}) {
    const absl::StatusOr<elbow::CanvasUpdate> update = canvas.Apply(edit);
    if (!update.ok()) return Fail(update.status());
    for (const elbow::v1::Route& route : update->changed) {
      std::cout << route.connector();
      for (const auto& point : route.points()) std::cout << " " << point.x() << "," << point.y();
      std::cout << "\n";
    }
  }
}
