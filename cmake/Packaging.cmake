# The Debian package holds the install component `pi-forall`: the checker and what it needs to run.
set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};${PROJECT_NAME};pi-forall;/")
set(CPACK_PACKAGE_CONTACT "the pi-forall authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "type checker for a small dependently typed language")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "pi-forall is a language for learning dependent types and how to implement them.
This package has its checker, with a REPL, a language server and a standard
library.")
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/FinishPackage.cmake)

include(GNUInstallDirs)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT pi-forall)
include(CPack)
