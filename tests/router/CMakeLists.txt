add_library(elbow_sketch STATIC picture.cc sketch.cc)
target_link_libraries(elbow_sketch PUBLIC elbow_router)

elbow_test(router_test
  SOURCES edits_test.cc routes_test.cc search_test.cc store_test.cc together_test.cc
  LIBRARIES elbow_generate elbow_pool elbow_scene_model elbow_sketch)

elbow_test(style_test
  SOURCES controls_test.cc options_test.cc styles_test.cc
  LIBRARIES elbow_sketch)
