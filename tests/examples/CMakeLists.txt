find_package(rapidcheck REQUIRED)
find_package(Python3 REQUIRED)

add_catch_test(example_tests lambda_core study_checks rapidcheck)
set_target_properties(example_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

add_test(NAME example_tour COMMAND rebound-tour)
add_test(NAME study_check COMMAND study --check)
add_test(NAME lambda_cli COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/lambda_cli.py $<TARGET_FILE:lambda>)
foreach(way installed fetched alone)
  add_test(NAME outside_project.${way}
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/outside_project.py ${way} ${CMAKE_COMMAND}
                   ${CMAKE_CXX_COMPILER} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/lib)
endforeach()
