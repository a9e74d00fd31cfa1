find_package(benchmark CONFIG REQUIRED)

add_executable(router_bench router_bench.cc)
target_link_libraries(router_bench PRIVATE elbow_generate elbow_pool benchmark::benchmark_main)

add_executable(server_bench server_bench.cc)
target_link_libraries(server_bench PRIVATE
  elbow_codec elbow_grpc elbow_harness elbow_load benchmark::benchmark_main)

add_executable(print_scene print_scene.cc)
target_link_libraries(print_scene PRIVATE elbow_formats elbow_load)

# The plain build includes them, so that the checks notice when one no longer links.
set_target_properties(router_bench server_bench print_scene PROPERTIES
  EXCLUDE_FROM_ALL $<CONFIG:Sanitize> RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
