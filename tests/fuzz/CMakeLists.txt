add_library(fuzz_targets STATIC check_pi.cpp parse_lam.cpp parse_pi.cpp ../syntax/parsed.cpp)
target_compile_definitions(fuzz_targets PRIVATE PI_FORALL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(fuzz_targets PUBLIC lambda_core pi_render pi_typecheck)
set_target_properties(fuzz_targets PROPERTIES UNITY_BUILD ON)

add_executable(fuzz_replay replay_test.cpp)
target_link_libraries(fuzz_replay PRIVATE test_main fuzz_targets)
set_target_properties(fuzz_replay PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_test(NAME fuzz_replay COMMAND fuzz_replay)

if(PI_FORALL_FUZZ)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-resource-dir OUTPUT_VARIABLE clang_files
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  find_library(LIBFUZZER NAMES clang_rt.fuzzer_no_main-${CMAKE_SYSTEM_PROCESSOR} clang_rt.fuzzer_no_main
               HINTS ${clang_files}/lib/linux ${clang_files}/lib/${CMAKE_SYSTEM_PROCESSOR}-* REQUIRED)
  add_executable(fuzzer fuzzer.cpp)
  target_link_libraries(fuzzer PRIVATE fuzz_targets ${LIBFUZZER})
else()
  target_compile_options(fuzz_targets PRIVATE -O0)
  add_library(fuzzer OBJECT fuzzer.cpp)  # without libFuzzer it can only be compiled
  target_link_libraries(fuzzer PRIVATE fuzz_targets)
endif()
