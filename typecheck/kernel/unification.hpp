// First-order unification: what follows from assuming that two terms are equal.
#pragma once

#include "typecheck/kernel/engine.hpp"

namespace pi::kernel {

/// Assumes the equations of one pattern or one `subst`. What it learns lasts until the extent around it ends.
class Unifier {
 public:
  explicit Unifier(Engine& engine) : engine_(engine) {}

  /// An equation that is stuck is tried again whenever a later one teaches something.
  void assume(const Value& a, const Value& b);

  /// Keeps the equations that are still stuck, and looks again at those that were kept before.
  void keep_stuck();

  /// Whether the equations cannot all hold. Only this excuses a branch.
  bool is_impossible() const { return is_impossible_; }

 private:
  enum class Outcome : std::uint8_t { possible, impossible };

  void unify_patiently(const Value& a, const Value& b);
  Outcome unify(const Value& a, const Value& b);
  Outcome unify_parts(const Value& a, const Value& b);
  bool solve_either(const Value& a, const Value& b);
  bool was_seen(const Value& a, const Value& b);
  bool is_solvable(const Value& term) const;
  void keep(const Value& a, const Value& b);
  bool relearn_outdated();

  Engine& engine_;
  Sequence<std::pair<Value, Value>> stuck_;
  /// Variables from this level on are bound inside the equation: they are neither solved nor let out.
  std::optional<rebound::Level> first_bound_;
  bool is_impossible_ = false;
  std::size_t pairs_ = 0;
  boost::unordered_flat_map<std::pair<const void*, const void*>, std::pair<Value, Value>> seen_;
};

}  // namespace pi::kernel
