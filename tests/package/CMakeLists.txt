# Only so that clang-tidy and editors know how these compile. ./check builds and runs them.
add_library(elbow_consumer OBJECT EXCLUDE_FROM_ALL consumer/client.cc consumer/router.cc)
target_link_libraries(elbow_consumer PRIVATE elbow::client elbow::router)
