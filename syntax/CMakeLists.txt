find_path(FMT_INCLUDE_DIR fmt/core.h REQUIRED)
if(NOT TARGET utf8proc)  # the build for WebAssembly compiles its own
  find_path(UTF8PROC_INCLUDE_DIR utf8proc.h REQUIRED)
  find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc REQUIRED)
  add_library(utf8proc INTERFACE)
  target_include_directories(utf8proc SYSTEM INTERFACE ${UTF8PROC_INCLUDE_DIR})
  target_link_libraries(utf8proc INTERFACE ${UTF8PROC_LIBRARY})
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pi_syntax STATIC ${sources})
target_include_directories(pi_syntax PUBLIC ${PROJECT_SOURCE_DIR})
# fmt is compiled once, in fmt_library.cpp: its shared library would double the time to start.
target_include_directories(pi_syntax SYSTEM PUBLIC ${FMT_INCLUDE_DIR})
# That file knows the insides of fmt 9 only. Other versions work from their headers, and compile more slowly.
file(STRINGS ${FMT_INCLUDE_DIR}/fmt/core.h is_fmt_9 REGEX "^#define FMT_VERSION 9[0-9][0-9][0-9][0-9]$")
if(NOT is_fmt_9)
  target_compile_definitions(pi_syntax PUBLIC FMT_HEADER_ONLY)
endif()
target_link_libraries(pi_syntax PUBLIC rebound::rebound utf8proc)

# These files spend most of their compile time on the headers that they share.
set_target_properties(pi_syntax PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
file(GLOB slip_sources CONFIGURE_DEPENDS slips/*.cpp)
set_source_files_properties(${slip_sources} PROPERTIES UNITY_GROUP slips)
set_source_files_properties(completeness.cpp global.cpp source.cpp spelling.cpp symbol.cpp text.cpp
                            printer/document.cpp PROPERTIES UNITY_GROUP small)
set_source_files_properties(parser/broken.cpp parser/look_ahead.cpp parser/parse.cpp parser/pragmas.cpp
                            parser/tree_builder.cpp PROPERTIES UNITY_GROUP parser)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC does not flatten all of Spirit's layers in rules that call one another.
  set_property(SOURCE parser/grammar.cpp PROPERTY COMPILE_OPTIONS --param=max-inline-insns-single=2000
               --param=inline-unit-growth=1000 --param=large-function-growth=1000)
endif()
if(WASI)
  set_property(SOURCE fmt_library.cpp term.cpp unscope.cpp parser/explain.cpp printer/print.cpp ${slip_sources}
               PROPERTY COMPILE_OPTIONS ${COLD_CODE})
endif()
