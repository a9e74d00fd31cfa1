find_package(Boost 1.81 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)
add_compile_definitions(ELBOW_VERSION="${PROJECT_VERSION}")

# Uses neither gRPC nor Protobuf nor absl::Mutex, so ThreadSanitizer can check it.
add_library(elbow_engine STATIC engine/admission.cc engine/cache.cc engine/engine.cc)
target_link_libraries(elbow_engine
  PUBLIC elbow_hash elbow_pool absl::flat_hash_map absl::node_hash_map absl::strings)

# Bytes in and out.
add_library(elbow_codec STATIC codec/arena.cc codec/codec.cc)
target_link_libraries(elbow_codec PUBLIC elbow_engine elbow_wire)

file(GLOB sources CONFIGURE_DEPENDS call/*.cc grpc/*.cc http/*.cc)
add_executable(elbow-server main.cc ${sources})
target_link_libraries(elbow-server PRIVATE
  elbow_codec absl::flags absl::flags_parse absl::str_format absl::synchronization
  Boost::headers gRPC::grpc++
  gRPC::grpc++_reflection nlohmann_json::nlohmann_json OpenSSL::SSL prometheus-cpp::core
  spdlog::spdlog)
