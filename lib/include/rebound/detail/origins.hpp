// Which nodes an audited call has come by rightly; see audit.hpp.
#pragma once

#include <cstdint>
#include <unordered_map>

namespace rebound::detail {

struct Origins {
  std::uint64_t calls = 0;      ///< audited calls so far
  std::uint64_t innermost = 0;  ///< the number of the one that is running
  bool is_complete = true;      ///< false once a term could not be walked, after which nothing is judged
  std::unordered_map<const void*, std::uint64_t> admitted_in;

  bool is_admitted(const void* node) const {
    const auto found = admitted_in.find(node);
    return found != admitted_in.end() && found->second >= innermost;
  }
  void admit(const void* node) { admitted_in[node] = calls; }
};

/// Null outside audited calls.
inline constinit thread_local Origins* origins = nullptr;

}  // namespace rebound::detail
