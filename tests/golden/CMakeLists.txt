find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME golden COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/run.py $<TARGET_FILE:pi-forall>)
