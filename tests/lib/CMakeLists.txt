add_catch_test(lib_tests)
set_target_properties(lib_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

# The right twins are part of the build, and each macro of the file is a test that the compiler must refuse.
set(mistakes ${CMAKE_CURRENT_SOURCE_DIR}/rejected/mistakes.cpp)
add_library(right_twins OBJECT ${mistakes})
target_link_libraries(right_twins PRIVATE rebound::rebound)
target_compile_options(right_twins PRIVATE -O0 -Wno-unused-parameter)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${mistakes})
file(STRINGS ${mistakes} conditions REGEX "^#(if|elif)")
find_package(Boost REQUIRED)
find_package(Python3 REQUIRED)
set(check_syntax ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -w ${mistakes}
                 -I${PROJECT_SOURCE_DIR}/lib/include "-idirafter$<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>")

add_test(NAME compiles.right_twins COMMAND ${check_syntax})
foreach(condition IN LISTS conditions)
  string(REGEX MATCH "[A-Z_]+" macro "${condition}")
  string(TOLOWER ${macro} name)
  if(condition MATCHES "// (.*)")
    add_test(NAME does_not_compile.${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/rejected/says_why.py
                                                   ${CMAKE_MATCH_1} ${check_syntax} -D${macro})
  else()
    add_test(NAME does_not_compile.${name} COMMAND ${check_syntax} -Wfatal-errors -D${macro})
    set_tests_properties(does_not_compile.${name} PROPERTIES PASS_REGULAR_EXPRESSION "error")
  endif()
endforeach()

add_executable(faults rejected/faults.cpp)
target_link_libraries(faults PRIVATE rebound::rebound)
target_compile_options(faults PRIVATE -O0)
set_target_properties(faults PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_test(NAME stopped_by_assertions COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/rejected/faults.py $<TARGET_FILE:faults>)
