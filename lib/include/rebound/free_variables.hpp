// Free variables and strengthening, derived from the fields of a syntax.
#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include <rebound/children.hpp>
#include <rebound/detail/walk_memo.hpp>

namespace rebound {

namespace detail {

template <class Sort, class Wanted> struct Search {
  Wanted wanted;
  WalkMemo memo = {};

  template <class L> bool operator()(TermView<L, Erased> term, std::uint32_t bound) {
    return term.match([&]<class Form>(const Form& form) {
      if constexpr (std::is_same_v<Form, Var<Erased>>) {
        return is_sort<Sort, L>() && form.index.distance() >= bound && wanted(form.index.distance() - bound);
      } else if constexpr (has_scoped_field<Form>) {
        check_stack();
        if (term.node(Trusted{})->references != 1 && memo.is_repeat(term.identity(), bound)) return false;
        return fields(form, bound);
      } else {
        return false;
      }
    });
  }

  template <class T> bool fields(const T& field, std::uint32_t bound) {
    if constexpr (!is_scoped<T>) {
      return false;
    } else if constexpr (is_term<T>) {
      return (*this)(field, bound);
    } else if constexpr (is_binder<T>) {
      return fields(field.pattern(), bound) || fields(memo.body_of(field), bound + added<Sort>(field));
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

/// Carries out the substitutions that wait at binders, which one by one would unshare their bodies.
template <class Sort, class T> void force_all_bodies(const T& scoped) {
  const auto none = [](std::uint32_t) { return false; };
  Search<Sort, decltype(none)>{none, WalkMemo::without_delay()}.fields(scoped, 0);
}

}  // namespace detail

/// Whether `wanted(index)` holds for some free variable of the language `L` in a term, a binder or an
/// aggregate of them. It asks from left to right, but may skip a shared part that it has been through.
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
  const auto is_dropped = [&](std::uint32_t distance) { return distance < by.count(); };
  detail::Search<L, decltype(is_dropped)> search{is_dropped};
  if (search.fields(detail::erased(scoped), 0)) return std::nullopt;
  const detail::RawTerm<L> never_looked_up = detail::raw_variable<L>(0);
  detail::RawEnv<L> env = detail::RawEnv<L>::identity();
  for (std::uint32_t i = 0; i < by.count(); ++i)
    env = detail::rescope<detail::RawEnv<L>>(env.cons(never_looked_up));
  auto result = detail::substitute_sharing(env, detail::erased(scoped));
  if (search.memo.has_started()) detail::force_all_bodies<L>(result);
  return detail::rescope<Rescoped<T, N>>(std::move(result));
}

/// The same term outside the innermost binder of its own language; nothing if it uses that variable.
template <std::same_as<void> = void, class L, class N> auto strengthen(const Term<L, N>& term) {
  return strengthen<L, detail::With<L, N, Outer<ScopeFor<L, N>>>>(term);
}

}  // namespace rebound
