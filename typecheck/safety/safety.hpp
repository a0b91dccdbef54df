// `--safe` and `--recheck`: handing what has been checked to the kernel. docs/safety.md says what that
// promises.
#pragma once

#include <memory>

#include "typecheck/checker.hpp"

namespace pi {

/// It examines each name once, and only if it is asked about something that reaches it.
class Safety {
 public:
  explicit Safety(Checker& checker);
  ~Safety();

  /// Reports the flaws of the module's declarations, and their uses of other names that reach one.
  void examine_file(const Module& module);
  /// The same for those that are new. What reaches a signature that may yet get its definition is left for
  /// later.
  void examine_entries(const Module& module);
  /// The same for an expression, as a definition without a name.
  void examine_expression(const Definition& expression);

  /// The loops, negative occurrences and cycles of universes that have been found.
  const std::vector<Assumption>& findings() const;

 private:
  class Examination;
  std::unique_ptr<Examination> examination_;
};

/// Whether the error is one that only the kernel leads to.
bool is_about_safety(Code code);

}  // namespace pi
