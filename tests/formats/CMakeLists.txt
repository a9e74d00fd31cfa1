find_package(nlohmann_json CONFIG REQUIRED)
find_package(pugixml CONFIG REQUIRED)

elbow_test(formats_test
  SOURCES drawio_test.cc excalidraw_test.cc lines_test.cc redraw_test.cc scene_fields_test.cc
    scene_json_test.cc svg_test.cc
  LIBRARIES elbow_wire elbow_formats absl::strings nlohmann_json::nlohmann_json pugixml::pugixml)
target_compile_definitions(formats_test PRIVATE FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures/")
