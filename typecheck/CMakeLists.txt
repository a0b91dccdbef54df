file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pi_typecheck STATIC ${sources})
target_link_libraries(pi_typecheck PUBLIC pi_syntax)

# These files spend most of their compile time on the headers that they share.
set_target_properties(pi_typecheck PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 7)
set_source_files_properties(engine/machine.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
