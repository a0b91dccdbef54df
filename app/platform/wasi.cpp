// For WebAssembly, under the hosts in web/.
#include <algorithm>
#include <rebound/stack.hpp>

#include "app/platform/platform.hpp"
#include "app/system/interrupts.hpp"

namespace pi::app {
namespace platform {

/// The most that is worth setting aside, since the engine's own stack ends first.
extern "C" [[clang::import_module("pi_forall"), clang::import_name("stack_bytes")]] std::size_t
host_stack_bytes();
extern "C" [[clang::import_module("pi_forall"), clang::import_name("peak_bytes")]] std::size_t
host_peak_bytes();
extern "C" [[clang::import_module("pi_forall"), clang::import_name("terminal_width")]] unsigned
host_terminal_width(int);

std::size_t container_memory() { return SIZE_MAX; }
std::size_t address_space() { return SIZE_MAX; }
std::size_t physical_memory() { return SIZE_MAX; }
void prepare_heap(std::size_t /*bytes*/) {}

std::size_t peak_bytes() { return host_peak_bytes(); }

/// The host sets PI_FORALL_STDLIB instead.
std::string executable_path(const char* /*started_as*/) { return {}; }

void run_on_stack(const std::function<void()>& work, std::size_t bytes) {
  rebound::run_on_deep_stack(work, std::min(bytes, host_stack_bytes()));
}

/// The walker recurses on the engine's stack, and bytecode does not.
std::optional<std::uint32_t> calls_before_compiling() { return 16; }

void survive_failed_writes() {}

unsigned terminal_width(int descriptor) { return host_terminal_width(descriptor); }

}  // namespace platform

bool is_interrupted() { return false; }

}  // namespace pi::app
