include(GNUInstallDirs)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB render_sources CONFIGURE_DEPENDS render/*.cpp)
add_library(pi_render STATIC ${render_sources})
target_link_libraries(pi_render PUBLIC pi_syntax)
set_target_properties(pi_render PROPERTIES UNITY_BUILD ON)

file(GLOB sources CONFIGURE_DEPENDS *.cpp cli/*.cpp repl/*.cpp system/*.cpp)
add_executable(pi-forall ${sources})
target_link_libraries(pi-forall PRIVATE pi_render pi_typecheck CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(pi-forall PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 9)
set_source_files_properties(cli/command_line.cpp cli/json.cpp system/memory_meter.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# CLI11 and the JSON library take twice as long to compile at -O2, for no gain.
set_source_files_properties(cli/command_line.cpp cli/json.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

# Loading a shared library takes longer than checking a small file, so archives are used where they exist.
find_path(EDIT_INCLUDE_DIR histedit.h REQUIRED)
target_include_directories(pi-forall SYSTEM PRIVATE ${EDIT_INCLUDE_DIR})
foreach(name edit tinfo bsd md)
  find_library(${name}_ARCHIVE lib${name}.a)
  list(APPEND edit_libraries ${${name}_ARCHIVE})
endforeach()
if(edit_libraries MATCHES NOTFOUND)
  find_library(EDIT_LIBRARY edit REQUIRED)
  set(edit_libraries ${EDIT_LIBRARY})
endif()
target_link_libraries(pi-forall PRIVATE ${edit_libraries})
if(NOT PI_FORALL_SANITIZE)
  target_link_options(pi-forall PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections,--as-needed)
  include(CheckLinkerFlag)
  check_linker_flag(CXX LINKER:--fatal-warnings,-z,pack-relative-relocs PACKS_RELOCATIONS)
  if(PACKS_RELOCATIONS)
    target_link_options(pi-forall PRIVATE LINKER:-z,pack-relative-relocs)
  endif()
endif()

# The executable finds the standard library by a relative path: in a build folder, that of a link.
set(built_stdlib share/pi-forall/stdlib)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/pi-forall)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/stdlib ${PROJECT_BINARY_DIR}/${built_stdlib} SYMBOLIC)
file(RELATIVE_PATH installed_stdlib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/pi-forall/stdlib)
target_compile_definitions(pi-forall PRIVATE PI_FORALL_VERSION="${PROJECT_VERSION}"
                           PI_FORALL_BUILT_STDLIB="${built_stdlib}" PI_FORALL_INSTALLED_STDLIB="${installed_stdlib}")

add_subdirectory(lsp)
target_link_libraries(pi-forall PRIVATE pi_lsp)

install(TARGETS pi-forall COMPONENT pi-forall)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/stdlib DESTINATION ${CMAKE_INSTALL_DATADIR}/pi-forall
        COMPONENT pi-forall FILES_MATCHING PATTERN *.pi)
install(FILES ${PROJECT_SOURCE_DIR}/docs/pi-forall.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT pi-forall)
