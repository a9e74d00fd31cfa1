# elbow_fuzzer(NAME SOURCES files... LIBRARIES targets... SEEDS folder)
#
# The sources define LLVMFuzzerTestOneInput. Every build gets a test that replays the seeds. With
# -DELBOW_FUZZ=ON and clang, the same target is a libFuzzer binary, which replays them just as well.
function(elbow_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SEEDS" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  if(ELBOW_FUZZ)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(${name} PRIVATE elbow_fuzz_replay)
  endif()
  cmake_path(ABSOLUTE_PATH arg_SEEDS)
  file(GLOB seeds CONFIGURE_DEPENDS ${arg_SEEDS}/*)
  add_test(NAME ${name}.seeds COMMAND ${name} ${seeds})
  set_tests_properties(${name}.seeds PROPERTIES TIMEOUT 300)
endfunction()

add_library(elbow_fuzz_replay OBJECT replay.cc)

# Each subfolder with a CMakeLists.txt adds fuzzers of its own.
file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list_file IN LISTS folders)
  cmake_path(GET list_file PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
