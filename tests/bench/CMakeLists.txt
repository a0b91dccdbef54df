find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME bench_driver COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/driver_test.py $<TARGET_FILE:pi-forall>)
