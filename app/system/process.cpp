#include "app/system/process.hpp"

#include <algorithm>

#include "app/platform/platform.hpp"
#include "app/system/console.hpp"
#include "app/system/memory_meter.hpp"
#include "typecheck/modules/paths.hpp"

namespace pi::app {
namespace {

/// For the code, the libraries, and reporting that the rest has run out.
constexpr std::size_t overhead = 64 * mebibyte;

/// Only the part that a recursion reaches costs memory.
std::size_t stack_bytes(const Limits& limits) {
  return std::max(limits.memory / 2, std::clamp(limits.memory, 8 * mebibyte, 512 * mebibyte));
}

/// Lowers the limit to what the machine, `ulimit` and a container can give, so that it is met first.
void fit_memory(Limits& limits) {
  const std::size_t allowed = std::min(platform::container_memory(), platform::address_space());
  // The stack may be as large again, and the last third is for text and trees.
  limits.memory =
      std::min({limits.memory, (allowed - std::min(allowed, overhead)) / 3, platform::physical_memory() / 2});
  limits.memory = std::max(limits.memory / mebibyte * mebibyte, mebibyte);
}

/// Takes PI_FORALL_STDLIB, or else the folder that came with this executable.
void find_standard_library(Options& options, const char* started_as) {
  const auto is_at = [&](const std::filesystem::path& place) {
    const bool exists = kind_of_file(place) != FileKind::missing;
    if (exists) options.standard_library = real_path(place);
    if (!exists) options.missing_library.push_back(place.lexically_normal());
    return exists;
  };
  if (const std::string_view chosen = environment("PI_FORALL_STDLIB"); !chosen.empty()) {
    is_at(chosen);
    return;
  }
  const std::string executable = platform::executable_path(started_as);
  const std::string folder = executable.substr(0, executable.rfind('/') + 1);
  if (folder.empty()) {
    options.missing_library = {PI_FORALL_INSTALLED_STDLIB};
  } else if (is_at(folder + PI_FORALL_BUILT_STDLIB) || is_at(folder + PI_FORALL_INSTALLED_STDLIB)) {
    options.missing_library.clear();
  }
}

}  // namespace

void fit_to_machine(Options& options, const char* started_as) {
  Limits& limits = options.limits;
  fit_memory(limits);
  limits.machine_code = environment("PI_FORALL_MACHINE_CODE") != "off";
  limits.calls_before_compiling = platform::calls_before_compiling().value_or(limits.calls_before_compiling);
  find_standard_library(options, started_as);
}

void run_within(const Limits& limits, const std::function<void()>& work) {
  if (!is_sanitized) platform::prepare_heap(stack_bytes(limits) + (2 * limits.memory) + overhead);
  platform::run_on_stack(work, stack_bytes(limits));
}

}  // namespace pi::app
