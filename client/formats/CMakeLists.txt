find_package(Boost 1.81 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(pugixml CONFIG REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(elbow_formats STATIC ${sources})
target_include_directories(elbow_formats PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(elbow_formats
  PUBLIC elbow_proto absl::status absl::statusor fmt::fmt
  PRIVATE absl::strings Boost::headers nlohmann_json::nlohmann_json pugixml::pugixml ZLIB::ZLIB)
