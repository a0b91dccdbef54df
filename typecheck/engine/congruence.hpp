// The parts of two terms or values, side by side.
#pragma once

#include "typecheck/engine/evaluator.hpp"
#include "typecheck/engine/flexible.hpp"
#include "typecheck/engine/routine.hpp"

namespace pi {

using ValuePair = std::pair<Value, Value>;
using ValuePairs = boost::container::small_vector<ValuePair, 4>;

/// Whether two small closures are one term over the same values. Nothing is evaluated.
bool same_closure(const Closure& a, const Closure& b);

/// The same for two values, which must be suspended and still have their terms.
bool have_same_text(const Value& a, const Value& b);

/// The same for what they annotate, where they are annotations.
bool have_same_text_inside_annotations(const Value& a, const Value& b);

/// Whether the two are one datatype, with arguments that are written alike: the commonest way to be equal.
bool are_one_datatype(const Value& a, const Value& b);

/// `Gap` for a value without text.
[[gnu::always_inline]] inline std::uint8_t form_of_text(const Cell& cell) {
  if (cell.kind == Kind::call) return cell.as<Call>().routine->text.form();
  if (cell.kind == Kind::thunk) return cell.as<Closed>().closure.form();
  return cell.kind == Kind::folded ? cell.as<Folded>().closure.form() : form<Gap>;
}

/// Whether the bracketed arguments of a function count in conversion, even where brackets mean irrelevance.
bool depends_on_brackets(const Cell& function);

/// The value of each variable that the result of `text` can depend on, once for each occurrence.
Values relevant_values(const Evaluator& evaluator, const Closure& text);

/// The same for the bodies of a case or a subst, without its subject.
Values relevant_values_of_bodies(const Evaluator& evaluator, const Closure& text);

/// Adds the unsolved metavariables that the terms of a value mention, through solutions too.
void add_unsolved(Evaluator& evaluator, const Value& value, MetaStates& unsolved);

/// The bodies of two cases, over the same fresh variables, or of two substs.
/// Nothing if their forms or their patterns differ.
std::optional<ValuePairs> bodies_side_by_side(Evaluator& evaluator, const Closure& a, const Closure& b);

/// Parts of two evaluated values that must be equal if the values are.
ValuePairs parts_side_by_side(Evaluator& evaluator, const Value& a, const Value& b);

}  // namespace pi
