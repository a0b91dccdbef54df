// One level of a traversal, derived from the fields of a syntax.
#pragma once

#include <rebound/substitute.hpp>

namespace rebound {

namespace detail {

/// The variables that a traversal has gone under: those of the language, and those of its side.
struct Passed {
  std::uint32_t own = 0, side = 0;
};

/// `change(passed, child)` gives the new child.
template <class L, class Change> struct ChildMap {
  Change change;

  template <class K> RawTerm<K> parts(const RawTerm<K>& term, Passed passed) const {
    check_stack();
    return term.match([&]<class Form>(const Form& form) -> RawTerm<K> {
      if constexpr (std::is_same_v<Form, Var<Erased>>) {
        return term;
      } else {
        return {field(form, passed), term.note()};
      }
    });
  }

  template <class K> RawTerm<K> field(const RawTerm<K>& term, Passed passed) const {
    if constexpr (std::is_same_v<K, L>) {
      return change(passed, term);
    } else {
      return parts(term, passed);
    }
  }

  template <class K, class P, class B>
  Binder<K, P, B, Erased> field(const Binder<K, P, B, Erased>& binder, Passed passed) const {
    Passed inside = passed;
    (std::is_same_v<K, SideOf<L>> ? inside.side : inside.own) += bound_count(binder.pattern());
    return {Trusted{}, field(binder.pattern(), passed), RawEnv<K>::identity(),
            field(binder.forced_body(Trusted{}), inside)};
  }

  template <class T> T field(const T& value, Passed passed) const {
    return map_parts(value, [&](const auto& part) { return field(part, passed); });
  }
};

/// Calls `visit(passed, child)`.
template <class L, class Visit> struct ChildVisit {
  Visit visit;

  template <class K> void parts(const RawTerm<K>& term, Passed passed) const {
    check_stack();
    term.match([&]<class Form>(const Form& form) {
      if constexpr (!std::is_same_v<Form, Var<Erased>>) field(form, passed);
    });
  }

  template <class K, class P, class B>
  void field(const Binder<K, P, B, Erased>& binder, Passed passed) const {
    field(binder.pattern(), passed);
    (std::is_same_v<K, SideOf<L>> ? passed.side : passed.own) += bound_count(binder.pattern());
    field(binder.forced_body(Trusted{}), passed);
  }

  template <class T> void field(const T& value, [[maybe_unused]] Passed passed) const {
    if constexpr (std::is_same_v<T, RawTerm<L>>) {
      visit(passed, value);
    } else if constexpr (!is_scoped<T>) {
      return;
    } else if constexpr (is_term<T>) {
      parts(value, passed);
    } else if constexpr (is_optional<T>) {
      if (value) field(*value, passed);
    } else if constexpr (std::ranges::range<T>) {
      for (const auto& element : value) field(element, passed);
    } else {
      std::apply([&](const auto&... part) { (field(part, passed), ...); }, fields_of(value));
    }
  }
};

template <class L, class Own>
using ChildAt =
    Term<L, std::conditional_t<std::is_void_v<SideOf<L>>, Own, Beside<SideOf<L>, Brand<Own>, Own>>>;

template <class To, class L, class N, class Change>
Term<L, To> map_raw_children(const Term<L, N>& term, Change change) {
  return rescope<Term<L, To>>(ChildMap<L, Change>{change}.parts(erased(term), {}));
}

template <class To, class L, class N, class Change>
Term<L, To> map_sized_children(const Term<L, N>& term, Change& change) {
  using P = Brand<Change>;
  using Side = SideOf<L>;
  return map_raw_children<To>(term, [&](Passed passed, const RawTerm<L>& child) {
    const Size<P> own(Trusted{}, passed.own);
    if constexpr (std::is_void_v<Side>) {
      return rescope<RawTerm<L>>(Term<L, Plus<P, To>>(change(own, rescope<Term<L, Plus<P, N>>>(child))));
    } else {
      using Q = Brand<P>;
      return rescope<RawTerm<L>>(Term<L, Under<Side, Q, Under<L, P, To>>>(change(
          own, Size<Q>(Trusted{}, passed.side), rescope<Term<L, Under<Side, Q, Under<L, P, N>>>>(child))));
    }
  });
}

}  // namespace detail

/// The same constructor with `change(child)` for each nearest subterm of the same language. `change` must
/// work at any scope, as a `generic` function does, since some children are under binders.
template <class L, class N, class Change> Term<L, N> map_children(const Term<L, N>& term, Change change) {
  using Child = detail::ChildAt<L, detail::Brand<Change>>;
  return detail::map_raw_children<N>(term, [&](detail::Passed, const detail::RawTerm<L>& child) {
    return detail::rescope<detail::RawTerm<L>>(Child(change(detail::rescope<Child>(child))));
  });
}

/// Calls `visit(child)` for the same subterms, from left to right, and builds nothing.
template <class L, class N, class Visit> void for_each_child(const Term<L, N>& term, Visit visit) {
  const auto at_own_scope = [&](detail::Passed, const detail::RawTerm<L>& child) {
    visit(detail::rescope<detail::ChildAt<L, detail::Brand<Visit>>>(child));
  };
  detail::ChildVisit<L, decltype(at_own_scope)>{at_own_scope}.parts(detail::erased(term), {});
}

/// Like `map_children`, with `change(Size<P>, child)`, where the child is under `P` more variables than the
/// term: it is in `Plus<P, N>`. For a language with a `Side` it is `change(own_size, side_size, child)`.
template <class L, class N, class Change>
Term<L, N> map_scoped_children(const Term<L, N>& term, Change change) {
  return detail::map_sized_children<N>(term, change);
}

/// The same into the scope `To`: a variable becomes `replace(Index<N>)`, and `change` returns a term in
/// `Plus<P, To>`.
template <class To, class L, class N, class Replace, class Change>
Term<L, To> map_scoped_children(const Term<L, N>& term, Replace replace, Change change) {
  static_assert(std::is_same_v<detail::With<L, N, ScopeFor<L, To>>, To>, "the scope of the side must stay");
  if (const auto* variable = term.template as<Var>()) return replace(variable->index);
  return detail::map_sized_children<To>(term, change);
}

}  // namespace rebound
