# Uses neither gRPC nor Protobuf nor absl::Mutex, so ThreadSanitizer can check it.
add_library(elbow_pool STATIC cpu_quota.cc pool.cc)
target_link_libraries(elbow_pool PUBLIC elbow_router Threads::Threads PRIVATE absl::strings)
