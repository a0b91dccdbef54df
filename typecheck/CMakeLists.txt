option(PI_FORALL_NATIVE_CODE "Compile much-used lambdas to machine code, on x86-64" ON)

find_path(XBYAK_INCLUDE_DIR xbyak/xbyak.h)
set(assembler engine/compiled/no_machine_code.cpp)
if(PI_FORALL_NATIVE_CODE AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64)$")
  if(XBYAK_INCLUDE_DIR)
    set(assembler engine/compiled/x86_64.cpp)
  else()
    message(WARNING "Xbyak (libxbyak-dev) was not found: long computations will be several times slower.")
  endif()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp engine/*.cpp inference/*.cpp modules/*.cpp rules/*.cpp)
add_library(pi_typecheck STATIC ${sources} engine/compiled/interpreter.cpp engine/compiled/runtime.cpp)
target_link_libraries(pi_typecheck PUBLIC pi_syntax)

# These files spend most of their compile time on the headers that they share.
set_target_properties(pi_typecheck PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 14)
set_source_files_properties(engine/machine.cpp engine/compiled/interpreter.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(WASI)
  # The page is to stay small, so only computing is compiled for speed.
  target_compile_options(pi_typecheck PRIVATE ${COLD_CODE})
  set_source_files_properties(engine/conversion.cpp engine/evaluator.cpp engine/machine.cpp
                              engine/compiled/interpreter.cpp engine/compiled/runtime.cpp PROPERTIES COMPILE_OPTIONS -Os)
endif()

set(compiler_sources analysis.cpp bytecode.cpp compile.cpp slots.cpp)
list(TRANSFORM compiler_sources PREPEND engine/compiled/)
add_library(pi_compiler OBJECT ${compiler_sources} ${assembler})
target_link_libraries(pi_compiler PRIVATE pi_syntax)
set_target_properties(pi_compiler PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 4)
target_compile_options(pi_compiler PRIVATE $<$<BOOL:${WASI}>:${COLD_CODE}>)
if(XBYAK_INCLUDE_DIR)
  target_include_directories(pi_compiler SYSTEM PRIVATE ${XBYAK_INCLUDE_DIR})
endif()

# Code that explains errors is apart, so that it takes nothing of the rules' budget for inlining.
foreach(folder report slips)
  file(GLOB explaining_sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(pi_${folder} OBJECT ${explaining_sources})
  target_link_libraries(pi_${folder} PRIVATE pi_syntax)
  target_compile_options(pi_${folder} PRIVATE ${COLD_CODE})
  set_target_properties(pi_${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endforeach()

# The kernel is given the binding library and nothing else.
file(GLOB kernel_sources CONFIGURE_DEPENDS kernel/*.cpp)
add_library(pi_kernel OBJECT ${kernel_sources})
target_link_libraries(pi_kernel PRIVATE rebound::rebound)
target_include_directories(pi_kernel PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(pi_kernel PRIVATE $<$<BOOL:${WASI}>:${COLD_CODE}>)
set_target_properties(pi_kernel PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)

file(GLOB safety_sources CONFIGURE_DEPENDS safety/*.cpp)
add_library(pi_safety OBJECT ${safety_sources})
target_link_libraries(pi_safety PRIVATE pi_syntax)
target_compile_options(pi_safety PRIVATE $<$<BOOL:${WASI}>:${COLD_CODE}>)
set_target_properties(pi_safety PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 14)

target_sources(pi_typecheck PRIVATE $<TARGET_OBJECTS:pi_compiler> $<TARGET_OBJECTS:pi_report>
               $<TARGET_OBJECTS:pi_slips> $<TARGET_OBJECTS:pi_kernel> $<TARGET_OBJECTS:pi_safety>)
share_headers(pi_typecheck pi_compiler pi_report pi_slips pi_safety)
