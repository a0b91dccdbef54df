// The default representation of environments: their constructors as data, which composition can simplify.
#pragma once

#include <rebound/detail/links.hpp>

namespace rebound {

/// How a `Defunctionalised` environment behaves. The defaults are the fastest; see docs/normalisation.md.
struct EnvOptions {
  bool strict_spine = false;  ///< composition goes through all entries at once, and not when they are needed
  bool identity_shortcut = true;  ///< substituting the identity returns the term itself
  bool smart_composition = true;  ///< composition drops identities, and cancels shifts against entries
};

namespace detail {

template <class L, EnvOptions options> class Chain {
 public:
  static constexpr bool identity_shortcut = options.identity_shortcut;

  Chain() = default;
  REBOUND_INLINE_LIFETIME(Chain);

  bool is_identity() const { return !first_; }

  /// Whether it is a few lifts and nothing else.
  [[gnu::always_inline]] bool is_renaming() const {
    const Link<L>* link = first_.get();
    for (unsigned i = 0; i < few_lifts && is_lift(link); ++i) link = link->rest.get();
    return link == nullptr;
  }

  /// A quicker `look_up` for a shift, which may be under binders; nothing if that is not enough.
  [[gnu::always_inline]] std::optional<std::uint32_t> shifted_variable(std::uint32_t distance) const {
    const Lift<L>* outer = as_lift();
    if (outer == nullptr) return std::nullopt;
    const std::uint32_t moved = distance + outer->by.shift - outer->by.variables;
    const Link<L>* inner = outer->rest.get();
    if (inner == nullptr || distance < outer->by.variables) return moved;
    if (!is_lift(inner) || inner->rest) return std::nullopt;
    return moved + stretch_of(inner).shift - stretch_of(inner).variables;
  }

  /// The same for two live chains only if they map alike. Lifts count by value, since each `up` makes its
  /// own.
  std::vector<std::uintptr_t> key() const {
    std::vector<std::uintptr_t> numbers;
    const Link<L>* link = first_.get();
    for (unsigned i = 0; i < few_lifts && is_lift(link); ++i, link = link->rest.get()) {
      numbers.push_back(stretch_of(link).variables);
      numbers.push_back(stretch_of(link).shift);
    }
    numbers.push_back(reinterpret_cast<std::uintptr_t>(link));
    return numbers;
  }

  [[gnu::always_inline]] Chain cons(Entry<L>&& entry) const {
    return make<Cons<L>>(first_.get(), std::move(entry));
  }

  Chain lifted(Stretch by) const {
    if (by.shift == 0 || (is_identity() && by.variables == by.shift)) return *this;
    if (const Lift<L>* inner = as_lift();
        inner != nullptr && (by.variables == 0 || inner->by.variables == inner->by.shift)) {
      return make<Lift<L>>(inner->rest,
                           Stretch{inner->by.variables + by.variables, inner->by.shift + by.shift});
    }
    return make<Lift<L>>(first_, by);
  }

  Chain mapped(Compute<L> compute, const RawEnv<L>& env) const { return make<Map<L>>(first_, compute, env); }

  [[gnu::always_inline]] Chain then(const Chain& next) const {
    if constexpr (options.smart_composition) {
      if (is_identity()) return next;
    }
    constexpr unsigned lazy_effort = 8;
    return composed(next, options.strict_spine ? UINT32_MAX : lazy_effort);
  }

  [[gnu::always_inline]] RawTerm<L> look_up(std::uint32_t distance) const {
    Link<L>* link = first_.get();
    if (link == nullptr || distance >= link->run || distance >= nearby) return look_far(distance);
    for (; distance != 0; --distance) link = link->rest.get();
    return static_cast<Cons<L>*>(link)->entry.value();
  }

  /// `look_up`, with `apply` to carry out the shift of the entry.
  template <Compute<L> apply> RawTerm<L> look_up_with(std::uint32_t distance) const {
    return look_far<apply>(distance);
  }

  /// The entry for `variable`, for another chain to share. It computes nothing.
  [[gnu::always_inline]] Entry<L> shared(const RawTerm<L>& variable) const {
    std::uint32_t distance = variable.template get<Var>().index.distance();
    Link<L>* link = first_.get();
    if (link == nullptr || distance >= link->run || distance >= nearby)
      return {variable, substitute_term<L>, as_env()};
    for (; distance != 0; --distance) link = link->rest.get();
    const Entry<L>& entry = static_cast<const Cons<L>*>(link)->entry;
    if (entry.compute == nullptr) return {entry.term, nullptr, RawEnv<L>::identity()};
    return {variable, innermost_of, {Trusted{}, Chain(Shared<Link<L>>::share(link))}};
  }

  /// The entry `function(this, term)`, which owns the function until it has been computed.
  template <class Function> Entry<L> suspended(Function function, const RawTerm<L>& term) const {
    const Compute<L> call = [](const RawEnv<L>& env, const RawTerm<L>& argument) {
      // A reference of its own, since the function may compute this very entry, which drops `env`.
      const auto carrier = Shared<Link<L>>::share(env.entries(Trusted{}).first_.get());
      return static_cast<CarrierOf<L, Function>&>(*carrier).function(Chain(carrier->rest).as_env(), argument);
    };
    return {term, call, make<CarrierOf<L, Function>>(first_, std::move(function)).as_env()};
  }

 private:
  /// A chain may have a lift for each binder around it, and a walk over all at each binder would be
  /// quadratic.
  static constexpr unsigned few_lifts = 8;

  explicit Chain(Shared<Link<L>> first) : first_(std::move(first)) {}

  template <class Kind, class... Parts> [[gnu::always_inline]] static Chain make(Parts&&... parts) {
    return Chain(Shared<Link<L>>::adopt(make_pooled<Kind>(std::forward<Parts>(parts)...)));
  }

  static Chain from(Link<L>* link) { return link == nullptr ? Chain() : Chain(Shared<Link<L>>::share(link)); }

  static RawTerm<L> innermost_of(const RawEnv<L>& env, const RawTerm<L>&) {
    return static_cast<Cons<L>*>(env.entries(Trusted{}).first_.get())->entry.value();
  }

  static bool is_lift(const Link<L>* link) { return link != nullptr && link->kind == LinkKind::lift; }

  const Lift<L>* as_lift() const {
    return is_lift(first_.get()) ? static_cast<const Lift<L>*>(first_.get()) : nullptr;
  }

  [[gnu::always_inline]] RawEnv<L> as_env() const { return {Trusted{}, *this}; }
  Chain rest() const { return Chain(first_->rest); }
  Chain before(const Chain& next) const { return mapped(substitute_term<L>, next.as_env()); }

  template <Compute<L> apply = substitute_term<L>>
  [[gnu::noinline]] RawTerm<L> look_far(std::uint32_t wanted) const {
    const auto [link, distance, shift] = seek(first_.get(), wanted);
    if (link == nullptr) return raw_variable<L>(distance + shift);
    if (link->kind == LinkKind::lift) {
      const Stretch by = stretch_of(link);
      return raw_variable<L>(distance + by.shift - by.variables + shift);
    }
    const RawTerm<L>& term = link->kind == LinkKind::cons ? static_cast<Cons<L>*>(link)->entry.value()
                                                          : remembered(*static_cast<Map<L>*>(link), distance);
    if (shift == 0) return term;
    if (const auto* variable = term.template as<Var>())
      return raw_variable<L>(variable->index.distance() + shift);
    return apply(Chain().lifted({0, shift}).as_env(), term);
  }

  static const RawTerm<L>& remembered(Map<L>& map, std::uint32_t distance) {
    std::optional<RawTerm<L>>& term = map.memo.at(distance);
    if (!term) {
      check_stack();
      term = map.compute(map.env, Chain(map.rest).look_up(distance));
    }
    return *term;
  }

  /// A shift by `count`, and then this.
  Chain without(std::uint32_t count) const {
    const auto [link, distance, shift] = seek(first_.get(), count);
    if (link == nullptr) return Chain().lifted({0, distance + shift});
    if (distance == 0) return from(link).lifted({0, shift});
    if (link->kind == LinkKind::map)
      return Chain().lifted({0, distance}).before(from(link)).lifted({0, shift});
    const Stretch by = stretch_of(link);
    return Chain(link->rest).lifted({by.variables - distance, by.shift + shift});
  }

  /// The innermost entry, for another chain to share.
  Entry<L> head() const {
    if (first_->kind == LinkKind::cons) {
      const Entry<L>& entry = static_cast<const Cons<L>*>(first_.get())->entry;
      if (entry.compute == nullptr) return entry;
    }
    return {raw_variable<L>(0), substitute_term<L>, as_env()};
  }

  /// Applies at most `effort` rules of composition, and leaves the remainder to the look-ups.
  [[gnu::noinline]] Chain composed(const Chain& next, std::uint32_t effort) const {
    check_stack();
    if constexpr (options.smart_composition) {
      if (is_identity()) return next;
      if (next.is_identity()) return *this;
      if (effort == 0) return before(next);
      const Lift<L>* right = next.as_lift();
      if (right != nullptr && right->by.variables == 0)
        return composed(next.rest(), effort - 1).lifted(right->by);
      if (const Lift<L>* left = as_lift()) return lift_before(left->by, next, effort - 1);
    }
    if (options.strict_spine && first_ && first_->kind == LinkKind::cons) {
      return rest().composed(next, effort - 1).cons(before(next).head());
    }
    return before(next);
  }

  /// Composition for a chain that starts with the lift `by`.
  Chain lift_before(Stretch by, const Chain& whole, std::uint32_t effort) const {
    const Chain next = whole.without(by.shift - by.variables);
    if (by.variables == 0) return rest().composed(next, effort);
    const auto under = [&](std::uint32_t count) { return rest().lifted({count, count}); };
    if (next.first_ && next.first_->kind == LinkKind::cons) {
      return under(by.variables - 1).composed(next.rest(), effort).cons(next.head());
    }
    if (const Lift<L>* right = next.as_lift(); right != nullptr && right->by.variables != 0) {
      const std::uint32_t common = std::min(by.variables, right->by.variables);
      const std::uint32_t others = right->by.variables - common;
      return under(by.variables - common)
          .composed(next.rest().lifted({others, others}), effort)
          .lifted({common, right->by.shift - others});
    }
    if (const Lift<L>* right = next.as_lift()) {
      return under(by.variables).composed(next.rest(), effort).lifted(right->by);
    }
    return next.is_identity() ? under(by.variables) : before(whole);
  }

  Shared<Link<L>> first_;
};

}  // namespace detail

/// A value for a language's `Representation`. All operations take constant time but the look-up, which is
/// logarithmic in the number of entries and shifts.
template <EnvOptions options = EnvOptions{}> struct Defunctionalised {
  template <class L> using For = detail::Chain<L, options>;
};

}  // namespace rebound
