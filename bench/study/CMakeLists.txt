# Without the tests it is built on request only: cmake --build build --target study
add_library(study_checks STATIC EXCLUDE_FROM_ALL check.cpp workloads.cpp)
target_link_libraries(study_checks PUBLIC lambda_core)

add_executable(study eager_substitution.cpp evaluation.cpp explicit_substitution.cpp library.cpp main.cpp
                     representations.cpp rivals.cpp tables.cpp)
target_link_libraries(study PRIVATE study_checks)
if(NOT PI_FORALL_TESTS)
  set_target_properties(study PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

find_package(benchmark QUIET)
if(benchmark_FOUND)
  target_sources(study PRIVATE timing.cpp)
  target_link_libraries(study PRIVATE benchmark::benchmark)
else()
  target_sources(study PRIVATE no_timing.cpp)
endif()
