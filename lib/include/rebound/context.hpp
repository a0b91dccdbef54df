// Typing contexts whose types and definitions are terms.
#pragma once

#include <optional>
#include <stdexcept>

#include <rebound/telescope.hpp>

namespace rebound {

namespace detail {

/// `env[index]`, whose shift keeps shared parts shared.
template <class L, class N> Term<L, N> look_up_sharing(const Env<L, N, N>& env, Index<N> index) {
  const auto& entries = env.entries(Trusted{});
  if constexpr (requires { entries.is_renaming(); }) {
    RawTerm<L> entry = entries.template look_up_with<substitute_sharing<L, RawTerm<L>>>(index.distance());
    if (checked && origins != nullptr) entry = admitted(std::move(entry));
    return rescope<Term<L, N>>(std::move(entry));
  } else {
    return env[index];
  }
}

}  // namespace detail

/// For each variable of `N` a term of the language `L`, which may mention the variables before it, and for
/// some a definition.
template <class L, class N> class Context {
 public:
  Context()
    requires std::is_same_v<N, Z>
      : types_(Env<L, Z, Z>::empty()) {}
  explicit Context(Env<L, N, N> types) : types_(std::move(types)) {}

  /// The type of a variable, shifted to where it is used.
  Term<L, N> operator[](Index<N> index) const { return detail::look_up_sharing(types_, index); }

  /// The definition of a variable, shifted likewise and not unfolded any further; nothing if it has none.
  std::optional<Term<L, N>> definition(Index<N> index) const {
    Term<L, N> entry = detail::look_up_sharing(definitions_, index);
    if (const auto* variable = entry.template as<Var>(); variable != nullptr && variable->index == index)
      return std::nullopt;
    return entry;
  }

  /// With one more variable, in constant time.
  Context<L, S<N>> extend(Term<L, N> type) const {
    return {types_.cons(std::move(type)).shifted(), definitions_.up()};
  }

  /// The same for a variable with a definition.
  Context<L, S<N>> extend(Term<L, N> type, Term<L, N> definition) const {
    return {types_.cons(std::move(type)).shifted(), definitions_.cons(std::move(definition)).shifted()};
  }

  /// With `size` more variables of one type.
  template <class P> Context<L, Plus<P, N>> extend(Size<P> size, const Term<L, N>& type) const {
    const auto same_type = Env<L, P, N>::from_function(size, [&](Index<P>) { return type; });
    return {types_.append(size, same_type).shifted(size), definitions_.up(size)};
  }

  /// With `size` more variables, whose types may mention them.
  template <class P> Context<L, Plus<P, N>> extend(Size<P> size, const Env<L, P, Plus<P, N>>& types) const {
    return {types_.shifted(size).append(size, types), definitions_.up(size)};
  }

  /// With the `size` variables that a telescope declares. Its equations are left to the caller. Another size
  /// throws `invalid_argument`.
  template <class P, class Name, class Position>
  Context<L, Plus<P, N>> extend(Size<P> size,
                                const Term<TelescopeSyntax<L, Name, Position>, N>& telescope) const {
    using Telescope = TelescopeSyntax<L, Name, Position>;
    using Raw = Context<L, detail::Erased>;
    if (size.count() != bound_count(telescope)) throw std::invalid_argument("the telescope has another size");
    Raw context = detail::erased(*this);
    TermView<Telescope, detail::Erased> rest = detail::erased(telescope);
    while (!rest.template is<Telescope::template End>()) {
      if (const auto* entry = rest.template as<Telescope::template Declare>()) {
        context = detail::rescope<Raw>(context.extend(entry->type));
        rest = entry->rest.forced_body(detail::Trusted{});
      } else {
        rest = rest.template get<Telescope::template Equate>().rest;
      }
    }
    return detail::rescope<Context<L, Plus<P, N>>>(std::move(context));
  }

  /// With a definition for a variable that is there already, in place of any that it had. The time is linear
  /// in the variable's distance. Nothing checks for a cycle.
  Context define(Index<N> index, const Term<L, N>& definition) const {
    using Raw = detail::RawEnv<L>;
    const Raw& old = detail::rescope<Raw>(definitions_);
    Raw env = detail::raw_shift<L>(index.distance() + 1).then(old);
    env = detail::rescope<Raw>(env.cons(detail::erased(definition)));
    for (std::uint32_t distance = index.distance(); distance-- > 0;) {
      const Index<detail::Erased> inner(detail::Trusted{}, distance);
      env = detail::rescope<Raw>(env.cons(detail::look_up_sharing(old, inner)));
    }
    return {types_, detail::rescope<Env<L, N, N>>(std::move(env))};
  }

 private:
  template <class, class> friend class Context;

  Context(Env<L, N, N> types, Env<L, N, N> definitions)
      : types_(std::move(types)), definitions_(std::move(definitions)) {}

  Env<L, N, N> types_;
  /// A variable without a definition stands for itself.
  Env<L, N, N> definitions_{detail::Trusted{}, {}};
};

}  // namespace rebound
