# How the native executable is linked. Loading a shared library takes longer than checking a small file, so archives
# are used where they exist.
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

if(AT_FIXED_ADDRESS AND has_archives AND UTF8PROC_LIBRARY MATCHES "\\.a$")
  link_if_possible(LINKS_STATICALLY -static)
endif()
if(NOT PI_FORALL_SANITIZE)
  link_if_possible(LINKS_RUNTIME_STATICALLY -static-libstdc++ -static-libgcc)
  link_if_possible(DROPS_UNUSED_CODE LINKER:--gc-sections,--as-needed)
  link_if_possible(PACKS_RELOCATIONS LINKER:-z,pack-relative-relocs)
endif()
