add_executable(elbow arguments.cc commands.cc files.cc main.cc notes.cc routing.cc)
target_compile_definitions(elbow PRIVATE ELBOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(elbow PRIVATE elbow_client elbow_wire elbow_formats absl::strings absl::time)
