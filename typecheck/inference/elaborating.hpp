// Checking a whole term in a module that may have inference.
#pragma once

#include "typecheck/inference/inference.hpp"
#include "typecheck/rules/elaborated.hpp"

namespace pi {

/// While it lasts, the checker infers, if its module does. Make it before any context.
class Elaborating {
 public:
  explicit Elaborating(Checker& checker) : checker_(checker) {
    if (checker.module->infers) inference_ = std::make_unique<Inference>(checker);
  }

  enum class Solutions : std::uint8_t { filled_in, left_out };

  /// Checks the term against `type`, or infers its type if that is null. Then every unknown is solved or
  /// reported, and `term` becomes its elaboration.
  template <class N>
  Typed judge(const Context<N>& context, Term<N>& term, const Value& type,
              Solutions solutions = Solutions::filled_in) const;
  /// The same, for the body of a datatype.
  void judge(const Context<Z>& context, Datatype& datatype) const;

 private:
  Checker& checker_;
  std::unique_ptr<Inference> inference_;
};

Typed judge_whole_in(const Context<N>& context, Term<N>& term, const Value& type,
                     Elaborating::Solutions solutions);

template <class N>
Typed Elaborating::judge(const Context<N>& context, Term<N>& term, const Value& type,
                         Solutions solutions) const {
  return rebound::generic<judge_whole_in>(context, term, type, solutions);
}

/// A term that needs nothing inserted, with the annotations that the plain rules need to check it. Nothing if
/// they cannot be found. Nothing is reported, and the context is made inside: `locals` are its variables.
std::optional<Term<N>> with_annotations_in(Checker& checker, rebound::Size<N> size, const Local* locals,
                                           const Term<N>& term, const Value& type);
inline constexpr auto with_annotations = rebound::generic<with_annotations_in>;

}  // namespace pi
