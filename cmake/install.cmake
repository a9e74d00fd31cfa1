# `cmake --install`, find_package(elbow), and the two Debian packages.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS elbow elbow-load elbow-server COMPONENT runtime)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT runtime)

foreach(name router client proto grpc)
  set_target_properties(elbow_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(elbow_${name} INTERFACE cxx_std_20)
  add_library(elbow::${name} ALIAS elbow_${name})
endforeach()

# Two export sets, so that a user of the router alone needs neither gRPC nor Protobuf.
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/elbow)
install(TARGETS elbow_router EXPORT elbow-router
  COMPONENT development INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS elbow_client elbow_proto elbow_grpc EXPORT elbow-client
  COMPONENT development INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
foreach(set elbow-router elbow-client)
  install(EXPORT ${set} NAMESPACE elbow:: DESTINATION ${config_dir} COMPONENT development)
endforeach()
install(DIRECTORY router/include/elbow client/include/elbow proto/elbow ${PROJECT_BINARY_DIR}/proto/elbow
  TYPE INCLUDE COMPONENT development FILES_MATCHING PATTERN *.h PATTERN *.proto)
write_basic_package_version_file(elbow-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/elbow-config.cmake ${PROJECT_BINARY_DIR}/elbow-config-version.cmake
  DESTINATION ${config_dir} COMPONENT development)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Elbow project")
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEB_COMPONENT_INSTALL ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_RUNTIME_PACKAGE_NAME elbow)
  set(CPACK_DEBIAN_RUNTIME_PACKAGE_SECTION net)
  set(CPACK_DEBIAN_RUNTIME_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_RUNTIME_DESCRIPTION "The server, the elbow command and the load tester.")
  set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME libelbow-dev)
  set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
  set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS libabsl-dev)
  set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_RECOMMENDS
    "libgrpc++-dev, libprotobuf-dev, protobuf-compiler-grpc")
  set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION "The router and client libraries for C++.")
  include(CPack)
endif()
