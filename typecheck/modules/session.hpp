// Working in a checked module: for the REPL, `eval` and editors.
#pragma once

#include <optional>
#include <string>

#include "typecheck/engine/read_back.hpp"
#include "typecheck/modules/workspace.hpp"

namespace pi {

/// A scope of its own that sees what `loaded` sees, and grows with what is entered.
/// Diagnostics go to the workspace: take them after each call.
class Session {
 public:
  /// `loaded` may be null.
  Session(Workspace& workspace, const Module* loaded);

  /// Checks imports and declarations. A name may be declared again; one that fails, or has a hole, is left
  /// as it was.
  void declare(const std::shared_ptr<const Source>& entry);

  struct Answer {
    std::string value;
    std::string type;
  };

  /// Infers the type of an expression, inside `hole` if there is one, and shows it unfolded as asked:
  /// `Unfolding::none` runs nothing. Past `most_nodes` a value is cut short. Nothing after an error.
  std::optional<Answer> evaluate(const std::shared_ptr<const Source>& expression, Unfolding unfolding,
                                 std::size_t most_nodes = SIZE_MAX, const Hole* hole = nullptr);

  /// `f : A`, or the declaration of a datatype.
  std::string describe(const Global& global);
  static std::string describe(const Datatype& datatype, const Constructor& constructor);

  /// The declaration of a datatype as it is written; null if that did not parse.
  const named::Data* written(const Datatype& datatype) const;

  /// The names in scope, and the holes of what has been entered.
  const Module& module() const { return module_; }

  /// The patterns, with fresh variables, that the indices allow for a variable of the hole. Nothing if
  /// it is not of a datatype, is irrelevant, or is already known.
  std::optional<std::vector<std::string>> split(const Hole& hole, const Local& variable);

  /// The lambda that the goal asks for, such as `\[A] x.`; empty if it is no function type.
  std::string introduce(const Hole& hole);

 private:
  bool is_safe(Definition& expression, const named::Declaration& declaration);

  Loader& loader_;
  Checker& checker_;
  Module& module_;
  std::vector<std::pair<std::shared_ptr<const Source>, named::Module>> entries_;
};

}  // namespace pi
