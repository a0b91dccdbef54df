// The resources that a check may use.
#pragma once

#include <cstddef>
#include <cstdint>

#include "syntax/parse.hpp"

namespace pi {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

struct Limits {
  static constexpr std::uint32_t never = UINT32_MAX;

  std::uint64_t steps = 200'000'000;     ///< of evaluation and comparison, for each declaration
  std::size_t memory = 2048 * mebibyte;  ///< for terms and values
  std::size_t file_size = 64 * mebibyte;
  std::uint32_t nesting = default_max_nesting;
  /// A lambda is walked this many times, and then compiled. Tests set it, to try one way or the other.
  std::uint32_t calls_before_compiling = 150;
  bool machine_code = true;  ///< whether to compile to that where the processor allows, or always to bytecode
  std::size_t stopped_declarations = 2;  ///< once so many have reached a limit, the rest are not checked
};

}  // namespace pi
