find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "(.*)_test.py" "lsp_\\1" name ${script})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT PI_FORALL=$<TARGET_FILE:pi-forall>)
endforeach()

# Real editors, where they are installed.
foreach(editor neovim emacs)
  add_test(NAME lsp_${editor} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/run_editor.py
                                      ${editor} $<TARGET_FILE:pi-forall>)
  set_tests_properties(lsp_${editor} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
