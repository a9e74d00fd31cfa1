cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES C CXX)

find_package(elbow 0.1 REQUIRED COMPONENTS ${PART})
add_executable(${PART} ${PART}.cc)
add_executable(${PART}_names ${PART}_names.cc)
target_link_libraries(${PART} PRIVATE elbow::${PART})
target_link_libraries(${PART}_names PRIVATE elbow::${PART})
