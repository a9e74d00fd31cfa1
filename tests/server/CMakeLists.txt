add_library(elbow_scene_model STATIC scene_model.cc)
target_link_libraries(elbow_scene_model PUBLIC elbow_router)

add_library(elbow_harness STATIC harness.cc)
add_dependencies(elbow_harness elbow-server)
target_compile_definitions(elbow_harness PUBLIC ELBOW_SERVER="$<TARGET_FILE:elbow-server>")
target_compile_options(elbow_harness PRIVATE -O0)
target_link_libraries(elbow_harness PUBLIC GTest::gtest)
target_include_directories(elbow_harness PUBLIC ${PROJECT_SOURCE_DIR})

# It links no gRPC, so it also runs under ThreadSanitizer.
elbow_test(core_test
  SOURCES cache_test.cc engine_test.cc pool_test.cc
  LIBRARIES elbow_engine elbow_generate elbow_scene_model)

elbow_test(server_test
  SOURCES codec_test.cc grpc_test.cc http_test.cc
  LIBRARIES elbow_codec elbow_harness gRPC::grpc++)
