add_library(elbow_test_scene STATIC picture.cc test_scene.cc)
target_link_libraries(elbow_test_scene PUBLIC elbow_router)

# ThreadSanitizer runs these, and would take too long over the rest.
set(threaded edits_test.cc store_test.cc)
elbow_test(threads_test
  SOURCES ${threaded} LIBRARIES elbow_generate elbow_pool elbow_scene_model)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cc)
list(REMOVE_ITEM sources ${threaded})
elbow_test(router_test
  SOURCES ${sources} LIBRARIES elbow_generate elbow_scene_model elbow_test_scene absl::strings)
