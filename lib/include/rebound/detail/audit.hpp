// Catches a lambda or a class that takes a captured term through `generic` into another scope.
//
// No type shows what either holds, so this is a check at run time. A function for an abstract scope can
// get a variable of that scope only from its scoped arguments. So each free variable of its result is a node
// that those arguments held, that an environment gave, or that was made during the call. Any other is
// captured.
#pragma once

#include <unordered_set>

#include <rebound/detail/fields.hpp>
#include <rebound/stack.hpp>

namespace rebound {

template <class L, class M, class N> class Env;
template <class L, class N> class Context;
template <class T, class N> class ValueEnv;
template <class T, class N> class Vec;
template <class Name, class N> class NameMap;

namespace detail {

/// Calls `visitor.enter(node, bound)` on each node, and goes into it if that is true. It computes nothing: it
/// sees the body of a binder as it is stored.
template <class Visitor> struct NodeWalk {
  Visitor visitor;

  template <class L> void operator()(TermView<L, Erased> term, std::uint32_t bound) {
    if constexpr (requires { &L::substitute; }) {
      visitor.give_up();  // a language that is traversed by hand may have any fields
    } else {
      if (stack_is_low()) return visitor.give_up();
      if (!visitor.enter(term, bound)) return;
      term.match([&]<class Form>(const Form& form) {
        if constexpr (!std::is_same_v<Form, Var<Erased>>) field(form, bound);
      });
    }
  }

  template <class T> void field(const T& value, std::uint32_t bound) {
    if constexpr (!is_scoped<T>) {
      return;
    } else if constexpr (is_term<T>) {
      (*this)(value, bound);
    } else if constexpr (is_binder<T>) {
      field(value.pattern(), bound);
      if (Visitor::sees_stale_bodies || value.delayed(Trusted{}).is_identity())
        field(value.raw_body(Trusted{}), bound + value.count(Trusted{}));
    } else if constexpr (is_optional<T>) {
      if (value) field(*value, bound);
    } else if constexpr (std::ranges::range<T>) {
      for (const auto& element : value) field(element, bound);
    } else if constexpr (has_fields<T>) {
      std::apply([&](const auto&... parts) { (field(parts, bound), ...); }, fields_of(value));
    } else {
      visitor.give_up();
    }
  }
};

struct Admission {
  static constexpr bool sees_stale_bodies = true;

  template <class L> bool enter(TermView<L, Erased> term, std::uint32_t) {
    if (origins->is_admitted(term.identity())) return false;
    origins->admit(term.identity());
    return true;
  }
  void give_up() { origins->is_complete = false; }
};

struct Inspection {
  static constexpr bool sees_stale_bodies = false;
  std::unordered_set<const void*> seen;

  template <class L> bool enter(TermView<L, Erased> term, std::uint32_t bound) {
    if constexpr (has_variables<L>) {
      const auto* variable = term.template as<Var>();
      if (variable != nullptr && variable->index.distance() >= bound &&
          !origins->is_admitted(term.identity())) {
        fault(
            "a lambda took a captured term through generic into another scope, or a class did: pass the term "
            "as an argument, "
            "and shift it");
      }
    }
    return seen.insert(term.identity()).second;
  }
  void give_up() {}
};

template <class L> Term<L, Erased> admitted(Term<L, Erased> term) {
  NodeWalk<Admission>()(term, 0);
  return term;
}

template <class T>
inline constexpr bool is_abstract =
    mentions<T, abstract::N> || mentions<T, abstract::M> || mentions<T, abstract::P>;

/// Whether an audit finds all the terms of an abstract scope that a parameter can give.
template <class T> inline constexpr bool is_transparent = !is_abstract<T>;
template <class N> inline constexpr bool is_transparent<Size<N>> = true;
template <class N> inline constexpr bool is_transparent<Index<N>> = true;
template <class L, class N> inline constexpr bool is_transparent<Term<L, N>> = true;
template <class L, class N> inline constexpr bool is_transparent<TermView<L, N>> = true;
template <class L, class P, class B, class N> inline constexpr bool is_transparent<Binder<L, P, B, N>> = true;
template <class L, class M, class N> inline constexpr bool is_transparent<Env<L, M, N>> = true;
template <class L, class N> inline constexpr bool is_transparent<Context<L, N>> = true;
template <class T, class N> inline constexpr bool is_transparent<ValueEnv<T, N>> = !is_abstract<T>;
template <class T, class N> inline constexpr bool is_transparent<Vec<T, N>> = !is_abstract<T>;
template <class T, class N> inline constexpr bool is_transparent<NameMap<T, N>> = !is_abstract<T>;
template <class T, class A> inline constexpr bool is_transparent<std::vector<T, A>> = is_transparent<T>;
template <class T> inline constexpr bool is_transparent<std::optional<T>> = is_transparent<T>;

/// A function object with state, whose type does not say which scope that is in.
template <class T> constexpr bool may_capture() {
  if constexpr (!is_abstract<T> && std::is_class_v<T>) {
    if constexpr (is_spelt_with<T>("<lambda") || is_spelt_with<T>("(lambda") || requires { &T::operator(); })
      return !std::is_empty_v<T>;
  }
  return false;
}

/// A class that is made from a term of an abstract scope may have kept it, or not.
template <class Parameter> constexpr bool may_keep_term() {
  using T = std::remove_cv_t<std::remove_pointer_t<Parameter>>;
  return is_class_made_from<T, abstract::N>() || is_class_made_from<T, abstract::M>() ||
         is_class_made_from<T, abstract::P>();
}

template <class T> inline constexpr bool is_open_term = false;
template <class L, class N>
inline constexpr bool is_open_term<Term<L, N>> = is_abstract<N> && nesting<N> == 0;
template <class L, class Side, class T, class N>
inline constexpr bool is_open_term<Term<L, Beside<Side, T, N>>> = false;
template <class T> inline constexpr bool is_open_term<std::optional<T>> = is_open_term<T>;
template <class T, class A> inline constexpr bool is_open_term<std::vector<T, A>> = is_open_term<T>;

template <class Result, class... Parameters> constexpr bool needs_audit() {
  if constexpr (checked && is_open_term<Result> && (is_transparent<std::remove_cvref_t<Parameters>> && ...)) {
    return ((may_capture<std::remove_cvref_t<Parameters>>() ||
             may_keep_term<std::remove_cvref_t<Parameters>>()) ||
            ...);
  } else {
    return false;
  }
}

/// Lasts for one call.
class Audit {
 public:
  template <class... Arguments> explicit Audit(const Arguments&... arguments) {
    if (origins == nullptr) origins = &own_.emplace();
    outer_ = std::exchange(origins->innermost, ++origins->calls);
    (admit(arguments), ...);
  }
  Audit(const Audit&) = delete;
  Audit& operator=(const Audit&) = delete;
  ~Audit() {
    origins->innermost = outer_;
    if (own_) origins = nullptr;
  }

  template <class Result> void check(const Result& result) const {
    if (origins->is_complete) NodeWalk<Inspection>().field(erased(result), 0);
  }

 private:
  template <class L, class N> static void admit(const TermView<L, N>& term) {
    NodeWalk<Admission>()(erased(term), 0);
  }
  template <class L, class N> static void admit(const Term<L, N>& term) { admit(TermView<L, N>(term)); }
  template <class L, class P, class B, class N> static void admit(const Binder<L, P, B, N>& binder) {
    NodeWalk<Admission>().field(erased(binder), 0);
  }
  template <class T, class A> static void admit(const std::vector<T, A>& parts) {
    for (const T& part : parts) admit(part);
  }
  template <class T> static void admit(const std::optional<T>& part) {
    if (part) admit(*part);
  }
  template <class Other> static void admit(const Other&) {}

  std::optional<Origins> own_;
  std::uint64_t outer_;
};

}  // namespace detail
}  // namespace rebound
