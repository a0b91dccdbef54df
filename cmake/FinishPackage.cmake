# Run by CPack on the staged files.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)

# Debian wants man pages compressed, without a time stamp.
file(GLOB pages ${share}/man/man1/*.1)
foreach(page IN LISTS pages)
  execute_process(COMMAND gzip --best --no-name ${page} COMMAND_ERROR_IS_FATAL ANY)
endforeach()

# These libraries are compiled into the executable, and their licences ask that their notices go with it.
foreach(library libbsd-dev libcli11-dev libedit-dev libfmt-dev libmd-dev libtinfo6 libutf8proc-dev libxbyak-dev
                nlohmann-json3-dev ${CPACK_FURTHER_NOTICES})
  if(EXISTS /usr/share/doc/${library}/copyright)
    configure_file(/usr/share/doc/${library}/copyright ${share}/doc/pi-forall/copyright.${library} COPYONLY)
  else()
    message(WARNING "The package lacks the notice of ${library}, which this system does not have.")
  endif()
endforeach()
