find_package(OpenSSL REQUIRED)
add_compile_definitions(ELBOW_VERSION="${PROJECT_VERSION}")

# These two use neither gRPC nor Protobuf nor absl::Mutex, so ThreadSanitizer can check them.
add_library(elbow_pool STATIC cpu_quota.cc pool.cc)
target_link_libraries(elbow_pool PUBLIC elbow_router Threads::Threads PRIVATE absl::strings)

add_library(elbow_engine STATIC scene_hash.cc)
target_link_libraries(elbow_engine
  PUBLIC elbow_pool absl::flat_hash_map absl::strings PRIVATE OpenSSL::Crypto)

# Messages in and out, and routing without a server.
add_library(elbow_convert STATIC convert.cc local.cc survey.cc)
target_link_libraries(elbow_convert PUBLIC elbow_engine elbow_proto)
