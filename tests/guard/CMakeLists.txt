# Only so that clang-tidy and editors know how these compile. ./check builds and runs them.
file(GLOB sources ../released/cpp/*.cc)
add_library(elbow_released OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(elbow_released PRIVATE elbow::client elbow::router)
