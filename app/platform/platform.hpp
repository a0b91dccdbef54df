// All that differs between systems, apart from the REPL's terminal.
//
// A build has posix.cpp with either linux.cpp or other_unix.cpp, or it has wasi.cpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace pi::app::platform {

// linux.cpp and other_unix.cpp

/// The limit of a container that the process is in; `SIZE_MAX` if there is none.
std::size_t container_memory();

/// Tunes the allocator, and makes it fail beyond so many bytes, where the system can.
void prepare_heap(std::size_t bytes);

/// The most memory that the process has had resident.
std::size_t peak_bytes();

/// The file that was started by that name; empty if the system does not tell.
std::string executable_path(const char* started_as);

// posix.cpp

/// What `ulimit` and the machine allow; `SIZE_MAX` for no limit.
std::size_t address_space();
std::size_t physical_memory();

/// Runs `work` on a stack of at most that size, where it receives the process's signals.
void run_on_stack(const std::function<void()>& work, std::size_t bytes);

/// How often a lambda is walked before it is compiled, if the system needs another number than the usual.
std::optional<std::uint32_t> calls_before_compiling();

/// A write that fails gives an error from now on, and no signal.
void survive_failed_writes();

/// Zero if it is not known.
unsigned terminal_width(int descriptor);

}  // namespace pi::app::platform
