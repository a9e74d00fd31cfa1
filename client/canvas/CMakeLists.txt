add_library(elbow_client STATIC canvas.cc client.cc)
target_include_directories(elbow_client PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/client/include>
  PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(elbow_client
  PUBLIC elbow_proto absl::status absl::statusor
  PRIVATE elbow_grpc absl::strings)
