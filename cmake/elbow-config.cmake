# find_package(elbow) gives elbow::router and elbow::client.
# With COMPONENTS router, it needs neither gRPC nor Protobuf.
include(CMakeFindDependencyMacro)

find_dependency(Threads)
find_dependency(absl CONFIG)
include(${CMAKE_CURRENT_LIST_DIR}/elbow-router.cmake)

if(NOT elbow_FIND_COMPONENTS OR "client" IN_LIST elbow_FIND_COMPONENTS)
  find_dependency(Protobuf)
  find_dependency(gRPC CONFIG)
  include(${CMAKE_CURRENT_LIST_DIR}/elbow-client.cmake)
endif()

foreach(elbow_component IN LISTS elbow_FIND_COMPONENTS)
  if(elbow_FIND_REQUIRED_${elbow_component} AND NOT TARGET elbow::${elbow_component})
    set(elbow_FOUND FALSE)
    set(elbow_NOT_FOUND_MESSAGE "The components are router and client, not ${elbow_component}.")
  endif()
endforeach()
