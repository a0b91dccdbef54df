add_catch_test(lib_tests)
set_target_properties(lib_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

# The right twins are part of the build, and each macro of the file is a test that the compiler must refuse.
set(mistakes ${CMAKE_CURRENT_SOURCE_DIR}/rejected/mistakes.cpp)
add_library(right_twins OBJECT ${mistakes})
target_link_libraries(right_twins PRIVATE rebound::rebound)
target_compile_options(right_twins PRIVATE -O0 -Wno-unused-parameter)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${mistakes})
file(STRINGS ${mistakes} conditions REGEX "^#(if|elif)")
string(REGEX MATCHALL "[A-Z_]+" macros "${conditions}")
find_package(Boost REQUIRED)
set(check_syntax ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -w -Wfatal-errors ${mistakes}
                 -I${PROJECT_SOURCE_DIR}/lib/include "-idirafter$<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>")

add_test(NAME compiles.right_twins COMMAND ${check_syntax})
foreach(macro IN LISTS macros)
  string(TOLOWER ${macro} name)
  add_test(NAME does_not_compile.${name} COMMAND ${check_syntax} -D${macro})
  set_tests_properties(does_not_compile.${name} PROPERTIES PASS_REGULAR_EXPRESSION "error")
endforeach()
