file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(elbow_router STATIC ${sources})
target_include_directories(elbow_router PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(elbow_router
  PUBLIC absl::status absl::statusor absl::function_ref
  PRIVATE absl::flat_hash_map absl::flat_hash_set absl::hash absl::inlined_vector absl::strings Threads::Threads)
# GCC 12 takes the elements of an InlinedVector for uninitialised.
target_compile_options(elbow_router PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
