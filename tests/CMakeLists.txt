# Each folder with a CMakeLists.txt is a suite. Only lib/ and examples/ work without the checker.
file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
foreach(suite IN LISTS suites)
  get_filename_component(folder ${suite} DIRECTORY)
  if(PI_FORALL_CHECKER OR folder MATCHES "^(lib|examples)$")
    add_subdirectory(${folder})
  endif()
endforeach()
