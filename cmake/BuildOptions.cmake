# Flags for this project's own build. A project that only uses rebound gets none of them.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# For code that is seldom run, such as that which explains errors: it builds sooner, or loads sooner.
set(COLD_CODE $<$<CONFIG:Release>:-O1>)
if(WASI)
  set(CMAKE_CXX_FLAGS_RELEASE "-Os -DNDEBUG")
  set(COLD_CODE -Oz)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  add_compile_options(-Wno-deprecated-declarations)  # Clang 19 blames us for the insides of libstdc++ 12's stable_sort
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(-fno-tree-slp-vectorize)  # to pack two pointers takes longer than to store them
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    add_compile_options(-mmemset-strategy=vector_loop:256:noalign,libcall:-1:noalign)  # `rep stos` is slow to start
  endif()
endif()
if(PI_FORALL_WERROR)
  add_compile_options(-Werror)
endif()
if(PI_FORALL_SANITIZE OR PI_FORALL_FUZZ)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")  # with assertions, and with just enough to name the lines of a report
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(PI_FORALL_STATIC AND PI_FORALL_CHECKER AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_NAME STREQUAL Linux
   AND NOT PI_FORALL_SANITIZE AND NOT BUILD_SHARED_LIBS)
  set(AT_FIXED_ADDRESS ON)  # so that nothing has to be relocated at the start
  add_compile_options(-fno-pie)
  add_link_options(-no-pie)
endif()
if(PI_FORALL_FUZZ)
  # Tracing comparisons is slow, and the dictionaries have all the words that it could find.
  add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp)
endif()
