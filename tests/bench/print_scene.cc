// Prints a generated scene as JSON, so that other routers can be given it.

#include <iostream>

#include "client/formats/scene_json.h"
#include "client/load/scenes.h"

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: print_scene KIND:SHAPES\n";
    return 2;
  }
  const auto source = elbow::load::OpenSceneSource(argv[1]);
  if (!source.ok()) {
    std::cerr << "print_scene: " << source.status().message() << "\n";
    return 1;
  }
  std::cout << elbow::formats::WriteSceneJson((*source)(/*seed=*/1));
  return 0;
}
