elbow_test(style_test
  SOURCES controls_test.cc options_test.cc sketch.cc styles_test.cc
  LIBRARIES elbow_router)
