# The messages and the service stubs are apart, so that most code need not include gRPC.
set(stem ${CMAKE_CURRENT_BINARY_DIR}/elbow/v1/router)
add_custom_command(
  OUTPUT ${stem}.pb.h ${stem}.pb.cc ${stem}.grpc.pb.h ${stem}.grpc.pb.cc
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR}
          --cpp_out=${CMAKE_CURRENT_BINARY_DIR} --grpc_out=${CMAKE_CURRENT_BINARY_DIR}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin> elbow/v1/router.proto
  DEPENDS elbow/v1/router.proto)
add_custom_target(elbow_generated DEPENDS ${stem}.pb.h ${stem}.grpc.pb.h)

add_library(elbow_proto STATIC ${stem}.pb.cc)
add_dependencies(elbow_proto elbow_generated)
target_include_directories(elbow_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
target_link_libraries(elbow_proto PUBLIC protobuf::libprotobuf)

add_library(elbow_grpc STATIC ${stem}.grpc.pb.cc)
target_link_libraries(elbow_grpc PUBLIC elbow_proto gRPC::grpc++)
