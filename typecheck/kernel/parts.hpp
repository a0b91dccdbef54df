// Taking a value apart, one layer deep and without reducing it.
#pragma once

#include "typecheck/kernel/engine.hpp"

namespace pi::kernel {

using Parts = boost::container::small_vector<Argument<Z>, 4>;

/// Opens binders with fresh variables. Two values that it takes apart get the same ones.
class Opener {
 public:
  explicit Opener(Engine& engine) : engine_(engine) {}

  /// The subterms, but for the type of an annotation, which no reduct depends on.
  Parts parts_of(const Value& term);

 private:
  Value open(const Bind<Z>& binder);
  Value open(const Branch<Z>& branch);
  std::span<const Value> variables(std::size_t count, Name name);

  Engine& engine_;
  Values variables_;
};

/// Whether the two are the same but for their parts and their universe levels.
bool have_one_shape(const Value& a, const Value& b);

/// Whether two small terms are the same as they stand, levels included. It may miss that large ones are.
bool are_identical(Engine& engine, const Value& a, const Value& b);

}  // namespace pi::kernel
