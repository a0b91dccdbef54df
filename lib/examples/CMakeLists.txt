# The .lam parser and the reducers, for the `lambda` program, the tests and the study.
add_library(lambda_core STATIC lambda/parse.cpp lambda/reduce.cpp)
target_include_directories(lambda_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/../..)
target_link_libraries(lambda_core PUBLIC rebound::rebound)

add_executable(lambda lambda/main.cpp)
target_link_libraries(lambda PRIVATE lambda_core)

if(PI_FORALL_TESTS AND PROJECT_NAME STREQUAL pi-forall)
  find_package(rapidcheck REQUIRED)
  add_executable(rebound-tour tour.cpp)
  target_link_libraries(rebound-tour PRIVATE rebound::rebound rapidcheck)
  target_compile_options(rebound-tour PRIVATE -O0)
endif()
