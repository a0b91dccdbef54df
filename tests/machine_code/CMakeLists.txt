if(XBYAK_INCLUDE_DIR AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64)$")
  add_catch_test(machine_code_tests)
  target_include_directories(machine_code_tests SYSTEM PRIVATE ${XBYAK_INCLUDE_DIR})
endif()
