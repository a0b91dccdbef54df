# How the native executable is linked. Loading a shared library takes longer than checking a small file, so archives
# are used where they exist.
include(CheckCXXSourceRuns)
include(CheckLinkerFlag)

find_path(EDIT_INCLUDE_DIR histedit.h REQUIRED)
target_include_directories(pi-forall SYSTEM PRIVATE ${EDIT_INCLUDE_DIR})
foreach(name edit tinfo bsd md)
  find_library(${name}_ARCHIVE lib${name}.a)
  list(APPEND edit_libraries ${${name}_ARCHIVE})
endforeach()
set(has_archives ON)
if(edit_libraries MATCHES NOTFOUND)
  set(has_archives OFF)
  find_library(EDIT_LIBRARY edit REQUIRED)
  set(edit_libraries ${EDIT_LIBRARY})
endif()
target_link_libraries(pi-forall PRIVATE ${edit_libraries})

# Each of these only makes it start sooner, and not every linker has them.
function(link_if_possible name)
  check_linker_flag(CXX "LINKER:--fatal-warnings;${ARGN}" ${name})
  if(${name})
    target_link_options(pi-forall PRIVATE ${ARGN})
  endif()
endfunction()

if(AT_FIXED_ADDRESS AND has_archives AND UTF8PROC_LIBRARY MATCHES "\\.a$" AND NOT CMAKE_CROSSCOMPILING)
  # A static program registers its frames at the start, and sorts them all at its first exception: that takes as
  # long as checking 3,000 lines. With the two weak references unresolved, it uses the linker's index instead.
  set(statically -static -Wl,--eh-frame-hdr,--wrap=__register_frame_info,--wrap=__deregister_frame_info)
  set(CMAKE_REQUIRED_LINK_OPTIONS ${statically})
  check_cxx_source_runs("int main() { try { throw 0; } catch (int status) { return status; } }" THROWS_STATICALLY)
  unset(CMAKE_REQUIRED_LINK_OPTIONS)
  if(THROWS_STATICALLY)
    target_link_options(pi-forall PRIVATE ${statically})
    set(CPACK_FURTHER_NOTICES libc6 PARENT_SCOPE)
  endif()
endif()
if(NOT PI_FORALL_SANITIZE)
  link_if_possible(LINKS_RUNTIME_STATICALLY -static-libstdc++ -static-libgcc)
  link_if_possible(DROPS_UNUSED_CODE LINKER:--gc-sections,--as-needed)
  link_if_possible(PACKS_RELOCATIONS LINKER:-z,pack-relative-relocs)
endif()
