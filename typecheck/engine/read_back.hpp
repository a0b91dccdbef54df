// From values back to terms.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <rebound/generic.hpp>
#include <rebound/name_map.hpp>

#include "typecheck/engine/evaluator.hpp"

namespace pi {

enum class Unfolding : std::uint8_t {
  none,   ///< as written, with what the enclosing branches have learned
  head,   ///< weak head normal form
  calls,  ///< as far as calls reduce: one that is stuck stays a call
  all,    ///< normal form; only a stuck call of a recursive function stays a call
};

/// The value of each variable in scope.
template <class N> using Known = rebound::NameMap<const Cell*, N>;

struct ReadBack {
  Evaluator& evaluator;
  std::size_t nodes_left = SIZE_MAX;  ///< the rest becomes a `Gap`
  /// Whether the left side of an equation comes with its term as written, from which its type can be
  /// inferred.
  bool keeps_origins = false;
  /// Whether the result has a place where a type is inferred, and reducing may have lost an annotation.
  bool may_need_annotation = false;
  /// A let's own value, which is spelt out and not named.
  const Cell* spelt_out = nullptr;
  boost::unordered_flat_set<const Cell*> mentioned;
  /// The definitions and cases being unfolded. One that is met inside itself stays folded.
  boost::unordered_flat_set<const void*> unfolding;
};

/// Where a `Budget::Ration` runs out, the rest is read as written. Without one, a normal form is read without
/// keeping what it has walked past, unless something else holds that.
Term<N> read_back_in(ReadBack& state, Known<N> known, Value value, Unfolding unfolding);
inline constexpr auto read_back = rebound::generic<read_back_in>;

/// The normal form of a term that has not been run is computed apart from it, so that it keeps none of the
/// work.
Term<N> read_normal_form_in(ReadBack& state, Known<N> known, const Value& value);
inline constexpr auto read_normal_form = rebound::generic<read_normal_form_in>;

}  // namespace pi
