# Most units of the checker begin with the same headers, which take seconds to read. GCC compiles them once.
# Clang's builds go without, and so notice an #include that is missing.

function(share_headers)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    return()
  endif()
  if(NOT TARGET pi_headers)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/headers.cpp CONTENT "")
    add_library(pi_headers OBJECT ${PROJECT_BINARY_DIR}/headers.cpp)
    target_link_libraries(pi_headers PRIVATE pi_syntax)
    target_precompile_headers(pi_headers PRIVATE ${PROJECT_SOURCE_DIR}/typecheck/checker.hpp <fmt/core.h>)
  endif()
  foreach(target ${ARGN})
    target_precompile_headers(${target} REUSE_FROM pi_headers)
  endforeach()
endfunction()
