find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

set(settings PI_FORALL=$<TARGET_FILE:pi-forall> PI_FORALL_BUILD=${PROJECT_BINARY_DIR} CMAKE=${CMAKE_COMMAND}
             PI_FORALL_SANITIZED=$<BOOL:${PI_FORALL_SANITIZE}>)
foreach(subject command_line files limits screen repl terminal history manual implicit safe growth)
  add_test(NAME app_${subject} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${subject}_test.py)
  set_tests_properties(app_${subject} PROPERTIES ENVIRONMENT "${settings}")
endforeach()
