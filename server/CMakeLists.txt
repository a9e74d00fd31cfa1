find_package(Boost 1.81 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)
add_compile_definitions(ELBOW_VERSION="${PROJECT_VERSION}")

# Uses neither gRPC nor Protobuf nor absl::Mutex, so ThreadSanitizer can check it.
file(GLOB sources CONFIGURE_DEPENDS engine/*.cc)
add_library(elbow_engine STATIC ${sources})
target_link_libraries(elbow_engine
  PUBLIC elbow_hash elbow_pool absl::flat_hash_map absl::inlined_vector absl::node_hash_map absl::strings)

# Bytes in and out.
add_library(elbow_codec STATIC codec/arena.cc codec/codec.cc)
target_link_libraries(elbow_codec PUBLIC elbow_engine elbow_wire)

# gRPC's standard services, each under its standard file name. Linking one makes it known to reflection.
set(standard ${CMAKE_CURRENT_BINARY_DIR}/standard)
configure_file(grpc/health.proto ${standard}/grpc/health/v1/health.proto COPYONLY)
foreach(version v1 v1alpha)
  configure_file(grpc/reflection.proto ${standard}/grpc/reflection/${version}/reflection.proto @ONLY)
endforeach()
foreach(name health/v1/health reflection/v1/reflection reflection/v1alpha/reflection)
  set(stem ${standard}/grpc/${name})
  add_custom_command(OUTPUT ${stem}.pb.h ${stem}.pb.cc DEPENDS ${stem}.proto
    COMMAND protobuf::protoc -I ${standard} --cpp_out=${standard} grpc/${name}.proto)
  list(APPEND standard_sources ${stem}.pb.cc)
endforeach()
add_custom_target(elbow_standard_protos DEPENDS ${standard_sources})
add_dependencies(elbow_generated elbow_standard_protos)

file(GLOB sources CONFIGURE_DEPENDS call/*.cc grpc/*.cc http/*.cc)
add_executable(elbow-server main.cc ${sources} ${standard_sources})
target_include_directories(elbow-server SYSTEM PRIVATE ${standard})
target_link_libraries(elbow-server PRIVATE
  elbow_codec absl::flags absl::flags_parse absl::str_format absl::synchronization absl::time
  Boost::headers gRPC::grpc++ nlohmann_json::nlohmann_json OpenSSL::SSL prometheus-cpp::core
  spdlog::spdlog)
