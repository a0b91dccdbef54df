option(PI_FORALL_NATIVE_CODE "Compile much-used lambdas to machine code, on x86-64" ON)

find_path(XBYAK_INCLUDE_DIR xbyak/xbyak.h)
set(assembler engine/native/none.cpp)
if(PI_FORALL_NATIVE_CODE AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64)$")
  if(XBYAK_INCLUDE_DIR)
    set(assembler engine/native/x86_64.cpp)
  else()
    message(WARNING "Xbyak (libxbyak-dev) was not found: long computations will be several times slower.")
  endif()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp engine/*.cpp inference/*.cpp modules/*.cpp report/*.cpp rules/*.cpp)
add_library(pi_typecheck STATIC ${sources} engine/native/compile.cpp engine/native/runtime.cpp ${assembler})
target_link_libraries(pi_typecheck PUBLIC pi_syntax)
if(XBYAK_INCLUDE_DIR)
  target_include_directories(pi_typecheck SYSTEM PRIVATE ${XBYAK_INCLUDE_DIR})
endif()

# These files spend most of their compile time on the headers that they share.
set_target_properties(pi_typecheck PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 7)
set_source_files_properties(engine/machine.cpp ${assembler} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Code that explains errors is a unit of its own, so that it takes no part of the rules' budget for inlining.
file(GLOB slip_sources CONFIGURE_DEPENDS slips/*.cpp)
add_library(pi_slips OBJECT ${slip_sources})
target_link_libraries(pi_slips PRIVATE pi_syntax)
set_target_properties(pi_slips PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

file(GLOB safety_sources CONFIGURE_DEPENDS safety/*.cpp)
add_library(pi_safety OBJECT ${safety_sources})
target_link_libraries(pi_safety PRIVATE pi_syntax)
set_target_properties(pi_safety PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 7)

target_sources(pi_typecheck PRIVATE $<TARGET_OBJECTS:pi_slips> $<TARGET_OBJECTS:pi_safety>)
