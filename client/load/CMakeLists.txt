add_library(elbow_generate STATIC generate.cc)
target_include_directories(elbow_generate PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/router/include)
