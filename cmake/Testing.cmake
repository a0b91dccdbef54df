find_package(Catch2 REQUIRED)

add_library(test_main STATIC ${PROJECT_SOURCE_DIR}/tests/support/main.cpp)
target_include_directories(test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(test_main PUBLIC PI_FORALL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_main PUBLIC Catch2::Catch2 rebound::rebound)
target_compile_options(test_main PUBLIC -O0)  # tests take longer to optimise than to run

# add_catch_test(NAME LIBRARY...): one Catch2 program from the .cpp files of the current folder.
function(add_catch_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE test_main ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests
                                           UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 6)
  add_test(NAME ${name} COMMAND ${name})
endfunction()
