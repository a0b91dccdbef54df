// Well-scoped terms of a syntax that the user describes:
//
//   template <class N> struct Lam;
//   template <class N> struct App;
//   struct Lambda : rebound::Syntax<rebound::Var, Lam, App> {};
//   template <class N> using Exp = rebound::Term<Lambda, N>;
//   template <class N> struct Lam { rebound::Bind<Lambda, N> body; };
//   template <class N> struct App { Exp<N> function, argument; };
//
// The fields of those structs are all that the library needs to traverse a term.
#pragma once

#include <boost/mp11/algorithm.hpp>
#include <cassert>

#include <rebound/detail/cases.hpp>
#include <rebound/detail/origins.hpp>
#include <rebound/memory.hpp>
#include <rebound/sorts.hpp>

namespace rebound {

/// The constructor of variables.
template <class N> struct Var {
  Index<N> index;
};
template <class Side, class T, class N> struct Var<Beside<Side, T, N>> {
  Index<N> index;
};

/// A field that substitution keeps and equality ignores, such as a name for printing.
template <class T> struct Hint {
  T value;
  friend bool operator==(const Hint&, const Hint&) { return true; }
};

struct NoNote {};

/// The base of a language: a list of its constructors, each an aggregate.
template <template <class> class... Constructors> struct Syntax {
  using Forms = boost::mp11::mp_list<Constructors<detail::Erased>...>;
  /// Declare your own `Note` to give every node a position or the like. Equality ignores it.
  using Note = NoNote;
};

/// Which constructor of the language `L` a term has, for a `switch` on `form()`.
template <class L, template <class> class Constructor>
inline constexpr std::uint8_t form_of = [] {
  using Found = boost::mp11::mp_find<typename L::Forms, Constructor<detail::Erased>>;
  static_assert(Found::value < boost::mp11::mp_size<typename L::Forms>::value, "not one of this syntax");
  return Found::value;
}();

namespace detail {

template <class L>
inline constexpr bool has_variables = boost::mp11::mp_contains<typename L::Forms, Var<Erased>>::value;

/// A language with a `Side` needs a scope with two halves, and one without must not have it.
template <class L, class N> constexpr void check_sorts() {
  static_assert(
      !has_variables<L> || mentions<N, Erased> || std::is_same_v<SideOf<L>, typename ScopeSide<N>::type>,
      "the scope does not have the sorts of the language");
}

template <class Note> [[gnu::always_inline]] constexpr void check_note() {
  static_assert(!holds<Note, abstract::N> && !holds<Note, abstract::M> && !holds<Note, abstract::P>,
                "substitution copies a note unchanged: a term in it must be closed");
}

template <class L> struct Node {
  std::uint32_t references;
  std::uint8_t form;
  [[no_unique_address]] typename L::Note note;
};

template <class L, class Form> struct NodeOf {
  Node<L> header;
  Form fields;
};

/// Calls `visitor` with the node at its own type.
template <class L, class Visitor>
[[gnu::always_inline]] inline decltype(auto) visit_node(const Node<L>* node, Visitor&& visitor) {
  using Forms = typename L::Forms;
  return boost::mp11::mp_with_index<boost::mp11::mp_size<Forms>>(
      node->form, [&](auto form) -> decltype(auto) {
        return visitor(reinterpret_cast<const NodeOf<L, boost::mp11::mp_at<Forms, decltype(form)>>*>(node));
      });
}

template <class L> [[gnu::always_inline]] inline void delete_node(Node<L>* node) {
  visit_node(node, []<class Stored>(const Stored* whole) { delete_pooled(const_cast<Stored*>(whole)); });
}

template <class L> [[gnu::noinline]] void destroy(Node<L>* node) { destroy_flat<delete_node<L>>(node); }

template <class Forms, class N> struct FormsAt;
template <class... Forms, class N>
struct FormsAt<boost::mp11::mp_list<Forms...>, N> : std::type_identity<List<Rescoped<Forms, N>...>> {};

}  // namespace detail

/// A term that something else keeps alive. It is free to copy.
template <class L, class N> class TermView {
 public:
  TermView(detail::Trusted, const detail::Node<L>* node) : node_(node) {}
  TermView(const TermView&) = default;

#ifdef NDEBUG
  TermView& operator=(const TermView&) = default;
#else
  TermView& operator=(const TermView& other) noexcept {
    if (this == &other || node_ == other.node_) return *this;
    node_ = other.node_;
    detail::assignment_to(this) = {this, node_};
    return *this;
  }
#endif

  std::uint8_t form() const { return node_->form; }
  const auto& note() const { return node_->note; }

  template <template <class> class Constructor> bool is() const { return form() == form_of<L, Constructor>; }

  /// The fields, or null if the term has another constructor.
  template <template <class> class Constructor> const Constructor<N>* as() const {
    using Stored = detail::NodeOf<L, Constructor<detail::Erased>>;
    detail::check_sorts<L, N>();
    if (!is<Constructor>()) return nullptr;
    return &detail::rescope<Constructor<N>>(reinterpret_cast<const Stored*>(node_)->fields);
  }

  /// The fields of a term that is known to have this constructor.
  template <template <class> class Constructor> const Constructor<N>& get() const {
    assert(is<Constructor>());
    detail::check_sorts<L, N>();
    using Stored = detail::NodeOf<L, Constructor<detail::Erased>>;
    return detail::rescope<Constructor<N>>(reinterpret_cast<const Stored*>(node_)->fields);
  }

  /// Calls the one of `cases` that takes this term's constructor. The result has a type that holds those of
  /// all the cases.
  template <class... Cases> decltype(auto) match(Cases... cases) const {
    detail::check_sorts<L, N>();
    detail::Overloaded all{std::move(cases)...};
    using Result = typename detail::MatchResult<decltype(all),
                                                typename detail::FormsAt<typename L::Forms, N>::type>::type;
    if constexpr (std::is_same_v<Result, detail::Refused>) {
      return Result();
    } else {
      return detail::visit_node(node_, [&](const auto* whole) -> Result {
        const auto& fields = detail::rescope<Rescoped<decltype(whole->fields), N>>(whole->fields);
        if constexpr (std::is_integral_v<Result> && !std::is_same_v<Result, decltype(all(fields))>) {
          return detail::same_number<Result>(all(fields));
        } else {
          return all(fields);
        }
      });
    }
  }

  /// The same for two terms only if they are one object.
  const void* identity() const { return node_; }
  const detail::Node<L>* node(detail::Trusted) const { return node_; }

 protected:
  const detail::Node<L>* node_;
};

/// What `as` gives for a temporary term. It keeps the term alive, which a plain pointer would not.
template <class Owner, class Fields> class PointerIntoTemporary {
 public:
  PointerIntoTemporary(detail::Trusted, Owner owner, const Fields* fields)
      : owner_(std::move(owner)), fields_(fields) {}
  PointerIntoTemporary(std::nullptr_t) {}

  const Fields* operator->() const { return fields_; }
  operator const Fields*() const { return fields_; }

 private:
  std::optional<Owner> owner_;
  const Fields* fields_ = nullptr;
};

/// A term of the language `L` whose free variables are in `N`. Terms are immutable and shared.
template <class L, class N> class Term : public TermView<L, N> {
  using View = TermView<L, N>;

 public:
  template <template <class> class Constructor, class Language = L>
    requires boost::mp11::mp_contains<typename Language::Forms, Constructor<detail::Erased>>::value
  [[gnu::always_inline]] Term(Constructor<N> fields, typename Language::Note note = {})
      : View(detail::Trusted{}, &make_pooled<detail::NodeOf<L, Constructor<detail::Erased>>>(
                                     detail::Node<L>{1, form_of<L, Constructor>, std::move(note)},
                                     std::move(detail::rescope<Constructor<detail::Erased>>(fields)))
                                     ->header) {
    detail::check_sorts<L, N>();
    detail::check_note<typename Language::Note>();
    begin_owning();
    if constexpr (detail::checked && std::is_same_v<Constructor<N>, Var<N>>) {
      if (detail::origins != nullptr) detail::origins->admit(this->node_);
    }
  }

  explicit Term(View view) : View(view) {
    begin_owning();
    ++mutable_node()->references;
  }
  Term(const Term& other) : View(other) {
    begin_owning();
    ++mutable_node()->references;
  }
  Term(Term&& other) noexcept : View(other) {
    begin_owning();
    other.check_owning();
    other.node_ = nullptr;
  }
  Term& operator=(Term other) noexcept {
    check_owning();
    std::swap(this->node_, other.node_);
    return *this;
  }
  [[gnu::always_inline]] ~Term() {
    check_owning();
    if (this->node_ != nullptr && --mutable_node()->references == 0) detail::destroy(mutable_node());
  }

  // As for a view, but what is taken from a temporary does not die with it.
  template <template <class> class Constructor> [[gnu::always_inline]] const Constructor<N>* as() const& {
    return View::template as<Constructor>();
  }
  template <template <class> class Constructor> PointerIntoTemporary<Term, Constructor<N>> as() const&& {
    return {detail::Trusted{}, *this, View::template as<Constructor>()};
  }
  template <template <class> class Constructor> [[gnu::always_inline]] const Constructor<N>& get() const& {
    return View::template get<Constructor>();
  }
  template <template <class> class Constructor> Constructor<N> get() const&& {
    return View::template get<Constructor>();
  }
  [[gnu::always_inline]] const auto& note() const& { return View::note(); }
  auto note() const&& { return View::note(); }

  /// Whether nothing else holds this term, so that no one could ask for a result that is kept in its note.
  bool is_unique() const { return this->node_->references == 1; }

 private:
  [[gnu::always_inline]] void begin_owning() const {
    if constexpr (detail::checked) {
      if (auto& assigned = detail::assignment_to(this); assigned.view == this) assigned.view = nullptr;
    }
  }
  [[gnu::always_inline]] void check_owning() const {
    if constexpr (detail::checked) {
      if (const auto& assigned = detail::assignment_to(this);
          assigned.view == this && assigned.node == this->node_)
        detail::fault("a Term was assigned through a TermView&: take the view by value");
    }
  }

  detail::Node<L>* mutable_node() const { return const_cast<detail::Node<L>*>(this->node_); }
};

/// The variable `index` as a term.
template <class L, class N> Term<L, N> var(Index<N> index) { return Var<N>{index}; }

/// For the case of a variable in a closed term.
template <class Result = void, class Closed>
  requires detail::is_closed<Closed>
[[noreturn]] Result absurd(const Var<Closed>& variable) {
  absurd(variable.index);
}

/// A closed term is a term of every scope, at no cost.
template <class N, class L> const Term<L, N>& weaken(const Term<L, Z>& closed) {
  return detail::rescope<Term<L, N>>(closed);
}
template <class N, class L, class Side> const Term<L, N>& weaken(const Term<L, Beside<Side, Z, Z>>& closed) {
  return detail::rescope<Term<L, N>>(closed);
}
template <class N, class L, class Closed> Term<L, N> weaken(Term<L, Closed>&& closed) {
  return weaken<N>(std::as_const(closed));
}

/// Names a scoped type of your own where the library expects a language.
template <template <class> class Scoped> struct Family {};

namespace detail {
template <class L, class N> struct Member : std::type_identity<Term<L, Whole<L, N>>> {};
template <template <class> class Scoped, class N>
struct Member<Family<Scoped>, N> : std::type_identity<Scoped<N>> {};
}  // namespace detail

/// A term of the language `F` where the scope is `N`, or `Scoped<N>` for a `Family<Scoped>`.
template <class F, class N> using At = typename detail::Member<F, N>::type;

}  // namespace rebound
