// A substitution that copies a shared node once, so that a graph does not become a tree.
#pragma once

#include <any>
#include <map>
#include <memory>
#include <vector>

#include <rebound/detail/node_tables.hpp>
#include <rebound/detail/substitution.hpp>

namespace rebound::detail {

/// Whether a traversal may come to this node twice, and has more to do there than to look at it.
template <class L> [[gnu::always_inline]] inline bool is_shared_branch(const Node<L>* node) {
  if (node->references == 1) return false;
  return visit_node(node, []<class Form>(const NodeOf<L, Form>*) {
    if constexpr (std::is_same_v<Form, Var<Erased>>) {
      return false;
    } else {
      return has_scoped_field<Form>;
    }
  });
}

/// Computes the bodies of binders. Those at which equal environments wait for one body get one result.
class BodyMemo {
 public:
  template <class L, class P, class B> void force(const Binder<L, P, B, Erased>& binder);

 private:
  /// The first two are kept so that the addresses in the key stay their own.
  template <class L, class B> struct Forced {
    RawEnv<L> env;
    RawTerm<B> before, after;
  };
  using Bodies = std::map<std::vector<std::uintptr_t>, std::any>;

  std::unique_ptr<Bodies> bodies_;
};

/// Like `Substitution`, it stops at binders.
template <class L> class SharingSubstitution {
 public:
  template <class T>
  [[gnu::always_inline]] static T apply(const RawEnv<L>& env, const T& scoped, BodyMemo& bodies) {
    SharingSubstitution lazy(env, nullptr);
    T result = lazy.whole(scoped);
    // In `App(Lam(t), Lam(t))`, each binder would later make its own copy of `t`.
    if (lazy.met_body_twice_) [[unlikely]]
      return SharingSubstitution(env, &bodies).whole(scoped);
    return result;
  }

  template <class K> [[gnu::noinline]] RawTerm<K> copy(const Node<K>* node);

 private:
  SharingSubstitution(const RawEnv<L>& env, BodyMemo* bodies) : env_(env), bodies_(bodies) {}

  template <class K>
  static constexpr bool is_derived =
      !std::is_same_v<K, SideOf<L>> && !(std::is_same_v<K, L> && requires { &L::substitute; });

  /// Nothing comes to the root twice, however many hold it.
  template <class K>
    requires is_derived<K>
  [[gnu::always_inline]] RawTerm<K> whole(const RawTerm<K>& term) {
    return copy(term.node(Trusted{}));
  }
  template <class T> [[gnu::always_inline]] T whole(const T& scoped) { return (*this)(scoped); }

  template <class K> [[gnu::always_inline]] RawTerm<K> operator()(const RawTerm<K>& term) {
    if constexpr (!is_derived<K>) {
      return Substitution<L>{env_}(term);
    } else {
      const Node<K>* node = term.node(Trusted{});
      return node->references == 1 ? copy(node) : copy_once(node);
    }
  }

  template <class K, class P, class B>
  [[gnu::always_inline]] Binder<K, P, B, Erased> operator()(const Binder<K, P, B, Erased>& binder) {
    if constexpr (is_sort<L, K>()) {
      Binder<K, P, B, Erased> result(Trusted{}, (*this)(binder.pattern()),
                                     binder.delayed(Trusted{}).then(env_), binder.raw_body(Trusted{}));
      if constexpr (is_term<At<B, Erased>>) {
        // One reference is that of `binder`, and one that of `result`.
        if (binder.raw_body(Trusted{}).node(Trusted{})->references > 2) meet_shared_body(result);
      }
      return result;
    } else {
      const RawEnv<L> inner = Substitution<L>{env_}.template past<K>(bound_count(binder.pattern()));
      return {Trusted{}, (*this)(binder.pattern()), RawEnv<K>::identity(),
              substitute_sharing(inner, binder.forced_body(Trusted{}))};
    }
  }

  template <class T> T operator()(const T& field) {
    if constexpr (is_scoped<T> && is_vector<T>) {
      // `map_parts` copies first, after which each element would seem to be shared.
      T result(field.get_allocator());
      result.reserve(field.size());
      for (const auto& element : field) result.push_back((*this)(element));
      return result;
    } else {
      return map_parts(field, [this](const auto& part) { return (*this)(part); });
    }
  }

  [[gnu::always_inline]] RawTerm<L> entry_for(Index<Erased> index) const {
    if constexpr (requires { env_.entries(Trusted{}).shifted_variable(0); }) {
      if (const auto distance = env_.entries(Trusted{}).shifted_variable(index.distance()))
        return raw_variable<L>(*distance);
    }
    return env_[index];
  }

  template <class K> [[gnu::noinline]] RawTerm<K> copy_once(const Node<K>* node) {
    if (!is_shared_branch(node)) return copy(node);
    // An earlier copy is alive, as a part of the result so far.
    if (const void* earlier = copies_.find(node))
      return RawTerm<K>(TermView<K, Erased>(Trusted{}, static_cast<const Node<K>*>(earlier)));
    RawTerm<K> result = copy(node);
    copies_.add(node, result.identity());
    return result;
  }

  template <class P, class B> void meet_shared_body(const Binder<L, P, B, Erased>& binder) {
    const auto* body = binder.raw_body(Trusted{}).node(Trusted{});
    // Any other environment may have suspended entries, which have to wait.
    if (!is_shared_branch(body) || !is_renaming(binder.delayed(Trusted{}))) return;
    if (bodies_ != nullptr) return bodies_->force(binder);
    if (bodies_met_.find(body) != nullptr) {
      met_body_twice_ = true;
    } else {
      bodies_met_.add(body, body);
    }
  }

  const RawEnv<L>& env_;
  BodyMemo* bodies_;  ///< null while all bodies wait
  AddressMap copies_, bodies_met_;
  bool met_body_twice_ = false;
};

template <class L> template <class K> RawTerm<K> SharingSubstitution<L>::copy(const Node<K>* node) {
  return visit_node(
      node, [this]<class Form>(const NodeOf<K, Form>* stored) __attribute__((always_inline)) -> RawTerm<K> {
        if constexpr (std::is_same_v<Form, Var<Erased>> && is_sort<L, K>()) {
          return noted<L>(entry_for(stored->fields.index), stored->header.note);
        } else if constexpr (!std::is_same_v<Form, Var<Erased>> && has_scoped_field<Form>) {
          check_stack();
          return {(*this)(stored->fields), stored->header.note};
        } else {
          return RawTerm<K>(TermView<K, Erased>(Trusted{}, &stored->header));
        }
      });
}

template <class L, class T> T substitute_sharing(const RawEnv<L>& env, const T& scoped) {
  if (RepresentationOf<L>::identity_shortcut && env.is_identity()) return scoped;
  BodyMemo bodies;
  return SharingSubstitution<L>::apply(env, scoped, bodies);
}

template <class L, class P, class B> void BodyMemo::force(const Binder<L, P, B, Erased>& binder) {
  if (binder.delayed(Trusted{}).is_identity()) return;
  const RawEnv<L> env = binder.body_env(Trusted{});
  const At<B, Erased> before = binder.held_body(Trusted{});
  if constexpr (is_term<At<B, Erased>> && requires { env.entries(Trusted{}).key(); }) {
    std::vector<std::uintptr_t> key = env.entries(Trusted{}).key();
    key.push_back(reinterpret_cast<std::uintptr_t>(before.identity()));
    if (!bodies_) bodies_ = std::make_unique<Bodies>();
    std::any& known = (*bodies_)[std::move(key)];
    if (std::any_cast<Forced<L, B>>(&known) == nullptr)
      known = Forced<L, B>{env, before, SharingSubstitution<L>::apply(env, before, *this)};
    binder.settle(Trusted{}, RawTerm<B>(std::any_cast<const Forced<L, B>&>(known).after));
  } else {
    binder.settle(Trusted{}, SharingSubstitution<L>::apply(env, before, *this));
  }
}

}  // namespace rebound::detail
