// Environments: delayed parallel substitutions.
#pragma once

#include <span>

#include <rebound/defunctionalised.hpp>
#include <rebound/detail/audit.hpp>

namespace rebound {

namespace detail {

template <class L> struct DeclaredRepresentation : std::type_identity<Defunctionalised<>> {};
template <class L>
  requires requires { typename L::Representation; }
struct DeclaredRepresentation<L> : std::type_identity<typename L::Representation> {};

template <class L> using RepresentationOf = typename DeclaredRepresentation<L>::type::template For<L>;

/// True only of an environment that is made of shifts, and only in the default representation.
template <class L> [[gnu::always_inline]] inline bool is_renaming(const RawEnv<L>& env) {
  if constexpr (requires { env.entries(Trusted{}).is_renaming(); }) {
    return env.entries(Trusted{}).is_renaming();
  } else {
    return false;
  }
}

template <class L, class M, class N, class Function>
RawTerm<L> compute_with(const RawEnv<L>& env, const RawTerm<L>& term) {
  return rescope<RawTerm<L>>(
      Term<L, N>(Function{}(rescope<Env<L, M, N>>(env), rescope<Term<L, With<L, N, M>>>(term))));
}

}  // namespace detail

/// A term of the language `L` in `N` that is still to be computed. Make one with `suspend`. As an entry of an
/// environment it is computed when first looked up, and never again.
template <class L, class N> class Suspension {
 public:
  [[gnu::always_inline]] Suspension(detail::Trusted, const detail::RawTerm<L>& term,
                                    detail::Compute<L> compute, const detail::RawEnv<L>& env)
      : entry_{term, compute, env} {}
  [[gnu::always_inline]] Suspension(detail::Trusted, detail::Entry<L>&& entry) : entry_(std::move(entry)) {}
  /// One that has been computed already.
  [[gnu::always_inline]] explicit Suspension(Term<L, N> term)
      : entry_{detail::rescope<detail::RawTerm<L>>(std::move(term)), nullptr, detail::RawEnv<L>::identity()} {
  }
  REBOUND_INLINE_LIFETIME(Suspension);

  detail::Entry<L>&& entry(detail::Trusted) && { return std::move(entry_); }

 private:
  detail::Entry<L> entry_;
};

/// Maps each variable of `M` to a term of the language `L` in `N`. Environments are immutable and shared.
template <class L, class M, class N> class Env {
  using Representation = detail::RepresentationOf<L>;

 public:
  [[gnu::always_inline]] Env(detail::Trusted, Representation entries) : entries_(std::move(entries)) {}
  REBOUND_INLINE_LIFETIME(Env);

  /// For no variables.
  static Env empty()
    requires std::is_same_v<M, Z>
  {
    return {detail::Trusted{}, {}};
  }

  /// Maps each variable to itself.
  static Env identity()
    requires std::is_same_v<M, ScopeFor<L, N>>
  {
    return {detail::Trusted{}, {}};
  }

  /// Maps each variable to `entry(Index<M>)`, a term or a suspension, which is called outermost first.
  template <class MakeEntry> static Env from_function(Size<M> size, MakeEntry entry) {
    return Env(detail::Trusted{}, {}).with_entries(size.count(), entry);
  }

  /// Maps the variables to `terms`, outermost first. A wrong length throws `invalid_argument`.
  static Env from_vector(Size<M> size, std::span<const Term<L, N>> terms) {
    if (terms.size() != size.count())
      throw std::invalid_argument("an environment needs one term for each variable");
    if (are_innermost_variables(terms)) return {detail::Trusted{}, {}};
    return from_function(size, [&](Index<M> index) { return terms.rbegin()[index.distance()]; });
  }

  /// Maps the variables of `table` to their terms, and the others to themselves. A variable that is listed
  /// twice throws `invalid_argument`.
  static Env from_table(const std::vector<std::pair<Index<M>, Term<L, N>>>& table)
    requires std::is_same_v<M, ScopeFor<L, N>>
  {
    std::vector<const Term<L, N>*> listed;
    for (const auto& [index, term] : table) {
      if (listed.size() <= index.distance()) listed.resize(index.distance() + std::size_t{1});
      if (std::exchange(listed[index.distance()], &term) != nullptr)
        throw std::invalid_argument("a variable is listed twice");
    }
    const auto count = static_cast<std::uint32_t>(listed.size());
    return Env(detail::Trusted{}, Representation().lifted({0, count}))
        .with_entries(count, [&](Index<M> index) {
          const Term<L, N>* term = listed[index.distance()];
          return term != nullptr ? *term : Term<L, N>(Var<N>{index});
        });
  }

  /// True only of an environment that changes no index, though not of every such one.
  bool is_identity() const { return entries_.is_identity(); }

  [[gnu::always_inline]] Term<L, N> operator[](Index<M> index) const {
    if constexpr (detail::checked) {
      if (detail::origins != nullptr)
        return detail::rescope<Term<L, N>>(detail::admitted(entries_.look_up(index.distance())));
    }
    return detail::rescope<Term<L, N>>(entries_.look_up(index.distance()));
  }

  /// All entries, outermost first.
  std::vector<Term<L, N>> to_vector(Size<M> size) const {
    std::vector<Term<L, N>> terms;
    terms.reserve(size.count());
    for (std::uint32_t i = size.count(); i-- > 0;) terms.push_back((*this)[Index<M>(detail::Trusted{}, i)]);
    return terms;
  }

  /// With one more entry, for the innermost variable.
  [[gnu::always_inline]] Env<L, S<M>, N> cons(Term<L, N> term) const {
    return {detail::Trusted{}, entries_.cons({detail::rescope<detail::RawTerm<L>>(std::move(term)), nullptr,
                                              detail::RawEnv<L>::identity()})};
  }
  [[gnu::always_inline]] Env<L, S<M>, N> cons(Suspension<L, N>&& term) const {
    return {detail::Trusted{}, entries_.cons(std::move(term).entry(detail::Trusted{}))};
  }

  /// With the `size` entries of `inner` for the innermost variables. It computes none of them.
  template <class P> Env<L, Plus<P, M>, N> append(Size<P> size, const Env<L, P, N>& inner) const {
    Representation result = entries_;
    for (std::uint32_t distance = size.count(); distance-- > 0;) {
      result = result.cons({detail::raw_variable<L>(distance), detail::substitute_term<L>,
                            detail::rescope<detail::RawEnv<L>>(inner)});
    }
    return {detail::Trusted{}, std::move(result)};
  }

  /// The same entries under more binders. `identity().shifted()` is the environment that shifts.
  template <class P = S<Z>> Env<L, M, Under<L, P, N>> shifted(Size<P> by = size_of<S<Z>>) const {
    return {detail::Trusted{}, entries_.lifted({0, by.count()})};
  }

  /// For going under binders: their variables stay, and the entries are shifted past them.
  template <class P = S<Z>> Env<L, Plus<P, M>, Under<L, P, N>> up(Size<P> by = size_of<S<Z>>) const {
    return {detail::Trusted{}, entries_.lifted({by.count(), by.count()})};
  }

  /// Composition: substituting the result is substituting this, and then `next`.
  template <class K>
    requires std::is_same_v<detail::With<L, N, ScopeFor<L, K>>, K>
  [[gnu::always_inline]] Env<L, M, K> then(const Env<L, ScopeFor<L, N>, K>& next) const {
    return {detail::Trusted{}, entries_.then(next.entries(detail::Trusted{}))};
  }

  const Representation& entries(detail::Trusted) const { return entries_; }

 private:
  /// Then substituting them changes nothing but the scope.
  static bool are_innermost_variables(std::span<const Term<L, N>> terms) {
    using Note = typename L::Note;
    std::size_t distance = terms.size();
    for (const Term<L, N>& term : terms) {
      const auto* variable = term.template as<Var>();
      if (variable == nullptr || variable->index.distance() != --distance) return false;
      if constexpr (std::equality_comparable<Note>) {
        if (term.note() != Note{}) return false;
      }
    }
    return std::is_empty_v<Note> || std::equality_comparable<Note>;
  }

  template <class MakeEntry> Env with_entries(std::uint32_t count, MakeEntry&& entry) const {
    Env env = *this;
    while (count-- > 0) env = detail::rescope<Env>(env.cons(entry(Index<M>(detail::Trusted{}, count))));
    return env;
  }

  Representation entries_;
};

/// The environment of the given terms, of which the last is for the innermost variable.
template <class L, class N, std::same_as<Term<L, N>>... Others>
auto env_of(Term<L, N> first, Others... others) {
  detail::RawEnv<L> env = detail::RawEnv<L>::identity();
  for (const Term<L, N>& term : {std::move(first), std::move(others)...}) {
    env = detail::rescope<detail::RawEnv<L>>(env.cons(detail::rescope<detail::RawTerm<L>>(term)));
  }
  return detail::rescope<Env<L, Nat<1 + sizeof...(Others)>, N>>(std::move(env));
}

/// `substitute(env, term)`, for later.
template <class L, class M, class N>
[[gnu::always_inline]] inline Suspension<L, N> suspend(const Env<L, M, N>& env,
                                                       const Term<L, detail::With<L, N, M>>& term) {
  const auto& entries = env.entries(detail::Trusted{});
  const auto& raw = detail::rescope<detail::RawTerm<L>>(term);
  if constexpr (requires { entries.shared(raw); }) {
    if (raw.template is<Var>()) return {detail::Trusted{}, entries.shared(raw)};
  }
  return {detail::Trusted{}, raw, detail::substitute_term<L>, detail::rescope<detail::RawEnv<L>>(env)};
}

/// `function(env, term)`, for later. The function captures nothing: a `generic` one will do.
template <class Function, class L, class M, class N>
  requires std::is_empty_v<Function>
[[gnu::always_inline]] inline Suspension<L, N> suspend(Function, const Env<L, M, N>& env,
                                                       const Term<L, detail::With<L, N, M>>& term) {
  return {detail::Trusted{}, detail::rescope<detail::RawTerm<L>>(term),
          detail::compute_with<L, M, N, Function>, detail::rescope<detail::RawEnv<L>>(env)};
}

/// The same for a function with state, which the suspension keeps until it has been computed. It is called at
/// the scopes of this call wherever the entry is looked up, so it may hold a context or a refinement of `N`.
template <class Function, class L, class M, class N>
  requires(!std::is_empty_v<Function>)
Suspension<L, N> suspend(Function function, const Env<L, M, N>& env,
                         const Term<L, detail::With<L, N, M>>& term) {
  auto at_any_scope = [function = std::move(function)](const detail::RawEnv<L>& raw_env,
                                                       const detail::RawTerm<L>& raw_term) mutable {
    return detail::rescope<detail::RawTerm<L>>(Term<L, N>(function(
        detail::rescope<Env<L, M, N>>(raw_env), detail::rescope<Term<L, detail::With<L, N, M>>>(raw_term))));
  };
  return {detail::Trusted{},
          env.entries(detail::Trusted{}).suspended(std::move(at_any_scope), detail::erased(term))};
}

}  // namespace rebound
