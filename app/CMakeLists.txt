include(GNUInstallDirs)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB render_sources CONFIGURE_DEPENDS render/*.cpp)
add_library(pi_render STATIC ${render_sources})
target_link_libraries(pi_render PUBLIC pi_syntax)
set_target_properties(pi_render PROPERTIES UNITY_BUILD ON)
target_compile_options(pi_render PRIVATE ${COLD_CODE})

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp system/*.cpp)
if(WASI)
  list(FILTER sources EXCLUDE REGEX signals)
  add_executable(pi-forall ${sources} platform/wasi.cpp wasm/exports.cpp)
  target_link_libraries(pi-forall PRIVATE exceptions)
  target_compile_options(pi-forall PRIVATE ${COLD_CODE})
  set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_FLAGS
                              "-include ${PROJECT_SOURCE_DIR}/web/runtime/no_file_streams.hpp")
else()
  set(usual_system other_unix)
  if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    set(usual_system linux)
  endif()
  set(PI_FORALL_SYSTEM ${usual_system} CACHE STRING "The file of app/platform/ to use: linux or other_unix")
  file(GLOB repl_sources CONFIGURE_DEPENDS repl/*.cpp)
  add_executable(pi-forall ${sources} ${repl_sources} main.cpp platform/posix.cpp platform/${PI_FORALL_SYSTEM}.cpp)
  include(${PROJECT_SOURCE_DIR}/cmake/NativeLinking.cmake)
endif()
target_link_libraries(pi-forall PRIVATE pi_render pi_typecheck CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(pi-forall PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 11)
set_source_files_properties(cli/command_line.cpp cli/json.cpp system/memory_meter.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# CLI11 and the JSON library take twice as long to compile at -O2, for no gain.
set_source_files_properties(cli/command_line.cpp cli/json.cpp PROPERTIES COMPILE_OPTIONS "${COLD_CODE}")

# The executable finds the standard library by a relative path: in a build folder, that of a link.
set(built_stdlib share/pi-forall/stdlib)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/pi-forall)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/stdlib ${PROJECT_BINARY_DIR}/${built_stdlib} SYMBOLIC)
file(RELATIVE_PATH installed_stdlib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/pi-forall/stdlib)
target_compile_definitions(pi-forall PRIVATE PI_FORALL_VERSION="${PROJECT_VERSION}"
                           PI_FORALL_BUILT_STDLIB="${built_stdlib}" PI_FORALL_INSTALLED_STDLIB="${installed_stdlib}")

share_headers(pi-forall)
set_source_files_properties(system/memory_meter.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

add_subdirectory(lsp)
target_link_libraries(pi-forall PRIVATE pi_lsp)

install(TARGETS pi-forall COMPONENT pi-forall)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/stdlib DESTINATION ${CMAKE_INSTALL_DATADIR}/pi-forall
        COMPONENT pi-forall FILES_MATCHING PATTERN *.pi)
install(FILES ${PROJECT_SOURCE_DIR}/docs/pi-forall.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT pi-forall)
