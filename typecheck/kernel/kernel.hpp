// The kernel: the small checker that `--safe` and `--recheck` rest on. It uses nothing of the project but the
// binding library, and believes nothing that it is handed.
#pragma once

#include <deque>

#include "typecheck/kernel/positivity.hpp"

namespace pi::kernel {

enum class Checks : std::uint8_t {
  typing,  ///< with irrelevance and coverage
  safety,  ///< and trust, termination, positivity and universes
};

class Kernel {
 public:
  Kernel(Host& host, Checks checks) : engine_(host, checks == Checks::safety), checks_(checks) {}

  /// An empty declaration, to be filled in and admitted.
  Declaration& declare() { return declarations_.emplace_back(); }

  /// Checks declarations that mention only one another and what has been admitted. If they are well typed,
  /// others may mention them; but only a confirmed one is safe, and then so is all that it reaches.
  Answer admit(std::span<Declaration* const> members);

 private:
  std::vector<Objection> check_group(Group& group, std::span<Declaration* const> members);

  std::deque<Group> groups_;
  std::deque<Declaration> declarations_;
  Engine engine_;
  Positivity positivity_{engine_};
  Checks checks_;
};

}  // namespace pi::kernel
