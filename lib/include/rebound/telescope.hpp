// Telescopes: declarations and equations, each in the scope of the declarations before it.
#pragma once

#include <vector>

#include <rebound/substitute.hpp>

namespace rebound {

/// The syntax of telescopes over the language `L`. A telescope is a term of it, so it is substituted,
/// compared and closed like any other. As the pattern of a `Binder`, it binds its declarations.
template <class L, class Name, class Position = NoNote> struct TelescopeSyntax {
  /// `(x : type) rest`
  template <class N> struct Declare {
    Term<L, N> type;
    Binder<L, Named<Name>, TelescopeSyntax, N> rest;
  };

  /// `[left = right] rest`
  template <class N> struct Equate {
    Term<L, N> left, right;
    Term<TelescopeSyntax, N> rest;
  };

  template <class N> struct End {};

  using Forms = typename Syntax<Declare, Equate, End>::Forms;
  using Note = Position;

  /// How many variables a telescope declares.
  static std::size_t size(const Term<TelescopeSyntax, abstract::N>& telescope) {
    return declared_names(telescope).size();
  }
};

/// The names that a telescope declares, outermost first.
template <class L, class Name, class Position, class N>
std::vector<Name> declared_names(TermView<TelescopeSyntax<L, Name, Position>, N> telescope) {
  using Telescope = TelescopeSyntax<L, Name, Position>;
  std::vector<Name> names;
  TermView<Telescope, detail::Erased> rest(detail::Trusted{}, telescope.node(detail::Trusted{}));
  for (;;) {
    if (const auto* entry = rest.template as<Telescope::template Declare>()) {
      names.push_back(entry->rest.pattern().name);
      rest = entry->rest.raw_body(detail::Trusted{});
    } else if (const auto* equation = rest.template as<Telescope::template Equate>()) {
      rest = equation->rest;
    } else {
      return names;
    }
  }
}

/// The syntax of telescopes whose entries are patterns of your own: usually a syntax of patterns, with a
/// constructor for each kind of entry. Each entry binds its variables, of the language `L`, in the rest.
template <class L, class Entry, class Position = NoNote> struct TelescopeOf {
  /// The entry is the binder's pattern.
  template <class N> struct Next {
    Binder<L, Entry, TelescopeOf, N> rest;
  };

  template <class N> struct End {};

  using Forms = typename Syntax<Next, End>::Forms;
  using Note = Position;

  /// How many variables all the entries bind.
  static std::size_t size(const Term<TelescopeOf, abstract::N>& telescope) {
    std::size_t count = 0;
    for (const auto* next = detail::erased(telescope).template as<Next>(); next != nullptr;
         next = next->rest.raw_body(detail::Trusted{}).template as<Next>()) {
      count += bound_count(next->rest.pattern());
    }
    return count;
  }
};

namespace detail {

template <class L, class P, class T>
Binder<L, P, T, Erased> joined(const Binder<L, P, T, Erased>& front, const RawTerm<T>& back) {
  check_stack();
  return {Trusted{}, front.pattern(), RawEnv<L>::identity(), joined(front.forced_body(Trusted{}), back)};
}

template <class L, class Name, class Position, class T = TelescopeSyntax<L, Name, Position>>
RawTerm<T> joined(const RawTerm<TelescopeSyntax<L, Name, Position>>& front, const RawTerm<T>& back) {
  check_stack();
  if (const auto* entry = front.template as<T::template Declare>())
    return {typename T::template Declare<Erased>{entry->type, joined(entry->rest, back)}, front.note()};
  const auto* entry = front.template as<T::template Equate>();
  if (entry == nullptr) return back;
  return {typename T::template Equate<Erased>{entry->left, entry->right, joined(entry->rest, back)},
          front.note()};
}

template <class L, class Entry, class Position, class T = TelescopeOf<L, Entry, Position>>
RawTerm<T> joined(const RawTerm<TelescopeOf<L, Entry, Position>>& front, const RawTerm<T>& back) {
  const auto* next = front.template as<T::template Next>();
  if (next == nullptr) return back;
  return {typename T::template Next<Erased>{joined(next->rest, back)}, front.note()};
}

template <class T> struct BoundBy;
template <class L, class Name, class Position>
struct BoundBy<TelescopeSyntax<L, Name, Position>> : std::type_identity<L> {};
template <class L, class Entry, class Position>
struct BoundBy<TelescopeOf<L, Entry, Position>> : std::type_identity<L> {};

}  // namespace detail

/// The entries of `front` and then those of `back`, which is under the `size` variables of `front`. Another
/// size throws `invalid_argument`.
template <class T, class N, class P>
Term<T, N> append(const Term<T, N>& front, Size<P> size,
                  const Term<T, Under<typename detail::BoundBy<T>::type, P, N>>& back) {
  if (size.count() != bound_count(front)) throw std::invalid_argument("the telescope has another size");
  return detail::rescope<Term<T, N>>(detail::joined(detail::erased(front), detail::erased(back)));
}

/// The same for a telescope that binds its variables in another one.
template <class L, class T, class N> Term<T, N> append(const Binder<L, T, T, N>& both) {
  return both.open([&](auto size, const auto& back) { return append(both.pattern(), size, back); });
}

}  // namespace rebound
