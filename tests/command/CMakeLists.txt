foreach(script local remote)
  add_test(NAME command.${script}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(command.${script} PROPERTIES TIMEOUT 300)
endforeach()
