// Free variables and strengthening, derived from the fields of a syntax.
#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include <rebound/children.hpp>

namespace rebound {

namespace detail {

template <class Sort, class Wanted> struct Search {
  Wanted wanted;

  template <class L> bool operator()(TermView<L, Erased> term, std::uint32_t bound) {
    check_stack();
    return term.match([&]<class Form>(const Form& form) {
      if constexpr (std::is_same_v<Form, Var<Erased>>) {
        return is_sort<Sort, L>() && form.index.distance() >= bound && wanted(form.index.distance() - bound);
      } else {
        return fields(form, bound);
      }
    });
  }

  template <class T> bool fields(const T& field, std::uint32_t bound) {
    if constexpr (!is_scoped<T>) {
      return false;
    } else if constexpr (is_term<T>) {
      return (*this)(field, bound);
    } else if constexpr (is_binder<T>) {
      return fields(field.pattern(), bound) ||
             fields(field.forced_body(Trusted{}), bound + added<Sort>(field));
    } else if constexpr (is_optional<T>) {
      return field && fields(*field, bound);
    } else if constexpr (std::ranges::range<T>) {
      return std::any_of(field.begin(), field.end(),
                         [&](const auto& element) { return fields(element, bound); });
    } else {
      return std::apply([&](const auto&... parts) { return (fields(parts, bound) || ...); },
                        fields_of(field));
    }
  }
};

}  // namespace detail

/// Whether `wanted(index)` holds for some free variable of the language `L` in a term, a binder or an
/// aggregate of them. It asks from left to right.
template <class L, class T, class Wanted> bool any_free(const T& scoped, Wanted wanted) {
  const auto at = [&](std::uint32_t distance) -> bool {
    return wanted(Index<ScopeFor<L, ScopeOf<T>>>(detail::Trusted{}, distance));
  };
  return detail::Search<L, decltype(at)>{at}.fields(detail::erased(scoped), 0);
}

/// The same for a term's own variables.
template <std::same_as<void> = void, class L, class N, class Wanted>
bool any_free(TermView<L, N> term, Wanted wanted) {
  const auto at = [&](std::uint32_t distance) -> bool {
    return wanted(Index<ScopeFor<L, N>>(detail::Trusted{}, distance));
  };
  return detail::Search<detail::OwnSort<L>, decltype(at)>{at}(detail::erased(term), 0);
}

/// Whether the variable is free in the term.
template <class L, class N> bool occurs(Index<ScopeFor<L, N>> variable, TermView<L, N> term) {
  return any_free(term, [&](auto found) { return found == variable; });
}

/// The free variables of a term, each once, the innermost first.
template <class L, class N> std::vector<Index<ScopeFor<L, N>>> free_variables(TermView<L, N> term) {
  std::vector<Index<ScopeFor<L, N>>> found;
  any_free(term, [&](auto index) {
    found.push_back(index);
    return false;
  });
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

/// `occurs` for a pass that asks at binder after binder. It keeps the free variables of each body, so the
/// nested bodies of one term are walked once in all.
template <class L> class OccurrenceCache {
 public:
  template <class N> bool occurs(Index<ScopeFor<L, N>> variable, TermView<L, N> term) {
    return std::ranges::binary_search(free_in(detail::erased(term)), variable.distance());
  }

 private:
  static_assert(std::is_void_v<detail::SideOf<L>>, "this is for languages with one sort of variable");
  using Distances = std::vector<std::uint32_t>;

  const Distances& free_in(TermView<L, detail::Erased> body) {
    if (const auto known = known_.find(body.identity()); known != known_.end()) return known->second.second;
    // The term is kept, so that its address stays its own.
    const detail::RawTerm<L> term(body);
    Distances found;
    add(term, found);
    std::ranges::sort(found);
    found.erase(std::ranges::unique(found).begin(), found.end());
    return known_.try_emplace(body.identity(), term, std::move(found)).first->second.second;
  }

  void add(const detail::RawTerm<L>& term, Distances& found) {
    if (const auto* variable = term.template as<Var>()) return found.push_back(variable->index.distance());
    const auto add_child = [&](detail::Passed passed, const detail::RawTerm<L>& child) {
      if (passed.own == 0) return add(child, found);
      for (const std::uint32_t distance : free_in(child)) {
        if (distance >= passed.own) found.push_back(distance - passed.own);
      }
    };
    detail::ChildVisit<L, decltype(add_child)>{add_child}.parts(term, {});
  }

  std::unordered_map<const void*, std::pair<detail::RawTerm<L>, Distances>> known_;
};

/// Undoes `shift<L>(..., by)`, into the scope `N`; nothing if one of those variables is used.
template <class L, class N, class T, class P = S<Z>>
  requires std::is_same_v<ScopeOf<T>, Under<L, P, N>>
std::optional<Rescoped<T, N>> strengthen(const T& scoped, Size<P> by = size_of<S<Z>>) {
  if (any_free<L>(scoped, [&](auto index) { return index.distance() < by.count(); })) return std::nullopt;
  const detail::RawTerm<L> never_looked_up = detail::raw_variable<L>(0);
  detail::RawEnv<L> env = detail::RawEnv<L>::identity();
  for (std::uint32_t i = 0; i < by.count(); ++i)
    env = detail::rescope<detail::RawEnv<L>>(env.cons(never_looked_up));
  return detail::rescope<Rescoped<T, N>>(detail::substitute_raw(env, detail::erased(scoped)));
}

/// The same term outside the innermost binder of its own language; nothing if it uses that variable.
template <std::same_as<void> = void, class L, class N> auto strengthen(const Term<L, N>& term) {
  return strengthen<L, detail::With<L, N, Outer<ScopeFor<L, N>>>>(term);
}

}  // namespace rebound
