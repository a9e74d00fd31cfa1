# What the command shares with the server.
find_package(OpenSSL REQUIRED)

# Apart from the rest, since the engine must link no Protobuf.
add_library(elbow_hash STATIC scene_hash.cc)
target_compile_definitions(elbow_hash PRIVATE ELBOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(elbow_hash PUBLIC elbow_router PRIVATE absl::strings OpenSSL::Crypto)

add_library(elbow_wire STATIC convert.cc local.cc survey.cc)
target_link_libraries(elbow_wire PUBLIC elbow_hash elbow_pool elbow_proto absl::flat_hash_map)
