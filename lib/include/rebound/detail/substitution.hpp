// The traversal that carries out a substitution.
#pragma once

#include <rebound/bind.hpp>
#include <rebound/detail/fields.hpp>
#include <rebound/generic.hpp>
#include <rebound/stack.hpp>

namespace rebound::detail {

template <class L> RawEnv<L> raw_shift(std::uint32_t count) {
  return rescope<RawEnv<L>>(RawEnv<L>::identity().shifted(Size<Erased>(Trusted{}, count)));
}

/// A variable that is only renamed is still the same occurrence.
template <class L>
[[gnu::always_inline]] inline RawTerm<L> noted(RawTerm<L> entry, const typename L::Note& note) {
  if constexpr (std::equality_comparable<typename L::Note>) {
    const typename L::Note none{};
    if (const auto* variable = entry.template as<Var>();
        variable != nullptr && entry.note() == none && note != none)
      return {*variable, note};
  }
  return entry;
}

template <class L> struct Substitution {
  const RawEnv<L>& env;

  /// The one function of the recursion; all else is inlined into it.
  template <class K> [[gnu::noinline]] static RawTerm<K> derived(const RawEnv<L>& env, const Node<K>* node);

  template <class K> [[gnu::always_inline]] RawTerm<K> operator()(const RawTerm<K>& term) const {
    if constexpr (std::is_same_v<K, L> && requires { &L::substitute; }) {
      return generic<&L::substitute>(env, term);
    } else if constexpr (std::is_same_v<K, SideOf<L>>) {
      return term;
    } else {
      return derived(env, term.node(Trusted{}));
    }
  }

  template <class K, class P, class B>
  [[gnu::always_inline]] Binder<K, P, B, Erased> operator()(const Binder<K, P, B, Erased>& binder) const {
    if constexpr (is_sort<L, K>()) {
      return {Trusted{}, (*this)(binder.pattern()), binder.delayed(Trusted{}).then(env),
              binder.raw_body(Trusted{})};
    } else {
      // A binder delays substitutions for its own sort only.
      const RawEnv<L> inner = past<K>(bound_count(binder.pattern()));
      return {Trusted{}, (*this)(binder.pattern()), RawEnv<K>::identity(),
              Substitution{inner}(binder.forced_body(Trusted{}))};
    }
  }

  template <class T> T operator()(const T& field) const { return map_parts(field, *this); }

  /// The environment under `count` binders for the other sort, `K`, whose variables its entries may mention.
  template <class K> RawEnv<L> past(std::uint32_t count) const {
    RawEnv<L> result = env;
    if constexpr (std::is_same_v<K, SideOf<L>>) {
      const Compute<L> shift_once = [](const RawEnv<L>&, const RawTerm<L>& term) {
        return Substitution<K>{raw_shift<K>(1)}(term);
      };
      for (; count != 0; --count) {
        result = {Trusted{}, result.entries(Trusted{}).mapped(shift_once, RawEnv<L>::identity())};
      }
    }
    return result;
  }
};

template <class L>
template <class K>
RawTerm<K> Substitution<L>::derived(const RawEnv<L>& env, const Node<K>* node) {
  return visit_node(node, [&env]<class Form>(const NodeOf<K, Form>* whole) -> RawTerm<K> {
    if constexpr (std::is_same_v<Form, Var<Erased>> && is_sort<L, K>()) {
      return noted<L>(env[whole->fields.index], whole->header.note);
    } else if constexpr (!std::is_same_v<Form, Var<Erased>> && has_scoped_field<Form>) {
      check_stack();
      return {Substitution{env}(whole->fields), whole->header.note};
    } else {
      return RawTerm<K>(TermView<K, Erased>(Trusted{}, &whole->header));
    }
  });
}

template <class L, class T>
[[gnu::always_inline]] inline T substitute_raw(const RawEnv<L>& env, const T& scoped) {
  // A binder's own test for the identity is as cheap as this one.
  if constexpr (RepresentationOf<L>::identity_shortcut && !is_binder<T>) {
    if (env.is_identity()) return scoped;
  }
  return Substitution<L>{env}(scoped);
}

template <class L> RawTerm<L> substitute_term(const RawEnv<L>& env, const RawTerm<L>& term) {
  return substitute_raw(env, term);
}

}  // namespace rebound::detail
