# It links no gRPC, so it also runs under ThreadSanitizer.
elbow_test(core_test
  SOURCES cache_test.cc engine_test.cc pool_test.cc
  LIBRARIES elbow_engine elbow_generate elbow_scene_model)

elbow_test(server_test
  SOURCES codec_test.cc grpc_test.cc harness.cc http_test.cc
  LIBRARIES elbow_convert gRPC::grpc++)
add_dependencies(server_test elbow-server)
target_compile_definitions(server_test PRIVATE ELBOW_SERVER="$<TARGET_FILE:elbow-server>")

add_library(elbow_scene_model STATIC scene_model.cc)
target_link_libraries(elbow_scene_model PUBLIC elbow_router)
