// What the fuzzers run on each input. A target returns if all is well, whatever its verdict on the input.
#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <string_view>

namespace pi::fuzz {

/// Thrown by a target when the product breaks one of its promises without crashing.
struct BrokenPromise : std::logic_error {
  using std::logic_error::logic_error;
};

inline void require(bool holds, std::string_view promise, std::string_view evidence = {}) {
  if (!holds) throw BrokenPromise("broken: " + std::string(promise) + "\n" + std::string(evidence));
}

/// Parses a .pi file, a REPL entry and a term. What parses must print as text that parses to the same tree.
void parse_pi(std::string_view input);

/// Checks a .pi file on a small budget: in each dialect, walked and compiled, and with `--safe`. The verdicts
/// must agree.
void check_pi(std::string_view input);

/// Parses a .lam file and reduces its terms. Each must print as text that parses to the same term.
void parse_lam(std::string_view input);

struct Target {
  std::string_view name;  ///< also that of its folder under kept/
  void (*run)(std::string_view input);
};

inline constexpr std::array targets{Target{"parser", parse_pi}, Target{"checker", check_pi},
                                    Target{"lambda", parse_lam}};

/// Small, so that endless recursion ends soon.
inline constexpr std::size_t stack_bytes = std::size_t{32} << 20;

}  // namespace pi::fuzz
