find_package(Boost 1.81 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)
add_compile_definitions(ELBOW_VERSION="${PROJECT_VERSION}")

# These two use neither gRPC nor Protobuf nor absl::Mutex, so ThreadSanitizer can check them.
add_library(elbow_pool STATIC cpu_quota.cc pool.cc)
target_link_libraries(elbow_pool PUBLIC elbow_router Threads::Threads PRIVATE absl::strings)

add_library(elbow_engine STATIC admission.cc cache.cc engine.cc scene_hash.cc)
target_link_libraries(elbow_engine
  PUBLIC elbow_pool absl::flat_hash_map absl::node_hash_map absl::strings PRIVATE OpenSSL::Crypto)

# Messages in and out, and routing without a server.
add_library(elbow_convert STATIC arena.cc codec.cc convert.cc local.cc survey.cc)
target_link_libraries(elbow_convert PUBLIC elbow_engine elbow_proto)

add_executable(elbow-server
  call.cc call_record.cc config.cc grpc_door.cc log.cc main.cc metrics.cc service.cc text.cc
  http/connection.cc http/grpc_web.cc http/listener.cc http/route_exchange.cc http/routes.cc
  http/static_files.cc)
target_link_libraries(elbow-server PRIVATE
  elbow_convert absl::flags absl::flags_parse absl::str_format absl::synchronization
  Boost::headers gRPC::grpc++
  gRPC::grpc++_reflection nlohmann_json::nlohmann_json OpenSSL::SSL prometheus-cpp::core
  spdlog::spdlog)
