# A project that uses an installed Elbow. tests/package/check builds it outside the checkout.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES C CXX)

find_package(elbow 0.1 REQUIRED COMPONENTS ${PART})
add_executable(${PART} ${PART}.cc)
target_link_libraries(${PART} PRIVATE elbow::${PART})
