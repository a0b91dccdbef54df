// The limits of a Linux control group, which is how a container is given its memory.
#pragma once

#include <cstddef>

namespace pi::app {

/// The least limit, in bytes, of the process's group and those above it, in cgroup v2 or v1 under
/// /sys/fs/cgroup. `SIZE_MAX` if there is none.
std::size_t container_memory();

}  // namespace pi::app
