cmake_minimum_required(VERSION 3.22)
if(NOT PROJECT_NAME STREQUAL pi-forall)  # this folder is a project by itself, too
  project(rebound VERSION 0.1.0 LANGUAGES CXX)
endif()

find_package(Boost 1.81 REQUIRED)

add_library(rebound INTERFACE)
add_library(rebound::rebound ALIAS rebound)
target_include_directories(rebound INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(rebound INTERFACE cxx_std_20)
# A scope is a phantom type: the library reads a Term<N> as a Term<M> when it knows N and M to agree.
target_compile_options(rebound INTERFACE -fno-strict-aliasing)
target_link_libraries(rebound INTERFACE Boost::headers)
if(NOT WASI)
  find_package(Threads REQUIRED)
  target_link_libraries(rebound INTERFACE Threads::Threads)
endif()

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/rebound)
write_basic_package_version_file(rebound-config-version.cmake COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(TARGETS rebound EXPORT rebound-targets COMPONENT rebound INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/rebound TYPE INCLUDE COMPONENT rebound)
install(EXPORT rebound-targets NAMESPACE rebound:: DESTINATION ${package_dir} COMPONENT rebound)
install(FILES rebound-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/rebound-config-version.cmake
        DESTINATION ${package_dir} COMPONENT rebound)

if(PROJECT_IS_TOP_LEVEL OR PI_FORALL_TESTS)
  add_subdirectory(examples)
endif()
