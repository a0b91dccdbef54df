# Built on request only: cmake --build build --target study
find_package(benchmark QUIET)
if(benchmark_FOUND)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(study EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(study PRIVATE lambda_core benchmark::benchmark)
endif()
