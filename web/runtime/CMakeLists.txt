# What Debian has no WebAssembly build of: utf8proc, and the runtime for C++ exceptions.
enable_language(C)
set(UTF8PROC_SOURCE_DIR "" CACHE PATH "The sources of utf8proc, which `./dev web` fetches")
set(EMSCRIPTEN_LIBRARY_DIR /usr/share/emscripten/system/lib CACHE PATH "The sources of Emscripten's libraries")

add_library(utf8proc STATIC ${UTF8PROC_SOURCE_DIR}/utf8proc.c)
target_include_directories(utf8proc SYSTEM PUBLIC ${UTF8PROC_SOURCE_DIR})
target_compile_definitions(utf8proc PUBLIC UTF8PROC_STATIC)
target_compile_options(utf8proc PRIVATE -w)

set(abi ${EMSCRIPTEN_LIBRARY_DIR}/libcxxabi)
set(unwind ${EMSCRIPTEN_LIBRARY_DIR}/libunwind)
add_library(exceptions OBJECT ${abi}/src/cxa_exception.cpp ${abi}/src/cxa_personality.cpp ${unwind}/src/Unwind-wasm.c)
target_include_directories(exceptions BEFORE PRIVATE ${abi}/include ${unwind}/include)
target_compile_definitions(exceptions PRIVATE __USING_WASM_EXCEPTIONS__ _LIBCXXABI_HAS_NO_THREADS
                           _LIBCPP_ENABLE_CXX17_REMOVED_UNEXPECTED_FUNCTIONS _LIBCPP_INLINE_VISIBILITY=)
set_source_files_properties(${unwind}/src/Unwind-wasm.c PROPERTIES COMPILE_DEFINITIONS __EMSCRIPTEN__
                            COMPILE_OPTIONS -fdeclspec)
target_compile_options(exceptions PRIVATE -w)
