// What the library asks of the system: pages for the pool, and a stack to recurse on.
#pragma once

#ifdef __wasm__
#include <rebound/detail/system_wasm.hpp>
#else
#include <rebound/detail/system_posix.hpp>
#endif
