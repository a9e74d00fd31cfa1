find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

add_library(elbow_generate STATIC generate.cc)
target_include_directories(elbow_generate PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/router/include)

add_library(elbow_load STATIC
  audit.cc drag.cc load.cc open_loop.cc print.cc scenes.cc tally.cc ../command/files.cc)
target_link_libraries(elbow_load
  PUBLIC elbow_client elbow_wire elbow_generate
  PRIVATE elbow_formats absl::strings fmt::fmt nlohmann_json::nlohmann_json)

add_executable(elbow-load main.cc)
target_compile_definitions(elbow-load PRIVATE ELBOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(elbow-load PRIVATE elbow_load absl::flags absl::flags_parse absl::time)
