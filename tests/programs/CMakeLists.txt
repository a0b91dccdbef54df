find_package(Python3 REQUIRED COMPONENTS Interpreter)

foreach(subject stdlib programs manual)
  add_test(NAME pi_${subject} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${subject}_test.py)
  set_tests_properties(pi_${subject} PROPERTIES ENVIRONMENT PI_FORALL=$<TARGET_FILE:pi-forall>)
endforeach()
