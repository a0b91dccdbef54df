find_package(fmt REQUIRED)
find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pi_syntax STATIC ${sources})
target_include_directories(pi_syntax PUBLIC ${PROJECT_SOURCE_DIR})
# fmt is compiled once, in fmt_library.cpp: its shared library would double the time to start.
get_target_property(fmt_headers fmt::fmt INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(pi_syntax SYSTEM PUBLIC ${fmt_headers})
# That file knows the insides of fmt 9 only. Other versions work from their headers, and compile more slowly.
if(NOT fmt_VERSION_MAJOR EQUAL 9)
  target_compile_definitions(pi_syntax PUBLIC FMT_HEADER_ONLY)
endif()
target_link_libraries(pi_syntax PUBLIC rebound::rebound ${UTF8PROC_LIBRARY})
