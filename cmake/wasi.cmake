# A toolchain for WebAssembly, from Debian's packages.
set(WASI ON)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_COMPILER clang-19)
set(CMAKE_CXX_COMPILER clang++-19)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
set(CMAKE_CXX_COMPILER_TARGET wasm32-wasi)
set(CMAKE_EXECUTABLE_SUFFIX_CXX .wasm)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_SYSTEM_PREFIX_PATH /usr)
set(Boost_NO_BOOST_CMAKE ON)

set(CMAKE_C_FLAGS_INIT "-fwasm-exceptions -mbulk-memory -mnontrapping-fptoint")
set(CMAKE_CXX_FLAGS_INIT
    "${CMAKE_C_FLAGS_INIT} -DBOOST_DISABLE_THREADS -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_NONE")
# The stack comes first, so that to overflow it is a trap. Memory is slow to grow, so it starts large.
set(CMAKE_EXE_LINKER_FLAGS_INIT
    "-mexec-model=reactor -Wl,--strip-all,--compress-relocations,--stack-first,-z,stack-size=262144,--initial-memory=67108864,--max-memory=4294901760")
