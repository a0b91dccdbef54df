// Environments: delayed parallel substitutions.
#pragma once

#include <rebound/term.hpp>

namespace rebound {

template <class L, class M, class N> class Env;

template <class L, class M, class N, class T>
  requires std::is_same_v<ScopeOf<T>, M>
Rescoped<T, N> substitute(const Env<L, M, N>& env, const T& scoped);

namespace detail {

/// Null is the identity.
template <class L> struct EnvNode {
  enum class Kind : std::uint8_t { cons, shift, compose };
  std::uint32_t references = 1;
  Kind kind;
  std::uint32_t amount;
  std::optional<Term<L, Erased>> head;
  Shared<EnvNode> first, second;

  friend void destroy(EnvNode* node) { destroy_flat<delete_pooled<EnvNode>>(node); }
};

}  // namespace detail

/// Maps each variable of `M` to a term of the language `L` in `N`.
template <class L, class M, class N> class Env {
  using Node = detail::EnvNode<L>;
  using Kind = typename Node::Kind;
  using Raw = Env<L, detail::Erased, detail::Erased>;

 public:
  Env(detail::Trusted, Shared<Node> node) : node_(std::move(node)) {}

  static Env identity()
    requires std::is_same_v<M, N>
  {
    return {detail::Trusted{}, {}};
  }

  bool is_identity() const { return !node_; }

  Env<L, S<M>, N> cons(Term<L, N> term) const {
    return make<S<M>, N>(Kind::cons, 0, detail::rescope<Term<L, detail::Erased>>(std::move(term)), {});
  }

  template <class P> Env<L, M, Plus<P, N>> shifted(Size<P> by) const {
    return make<M, Plus<P, N>>(Kind::shift, by.count(), std::nullopt, {});
  }

  template <class K> Env<L, M, K> then(const Env<L, N, K>& next) const {
    if (is_identity()) return {detail::Trusted{}, next.node_};
    if (next.is_identity()) return {detail::Trusted{}, node_};
    return make<M, K>(Kind::compose, 0, std::nullopt, next.node_);
  }

  template <class P> Env<L, Plus<P, M>, Plus<P, N>> up(Size<P> by) const {
    if (is_identity()) return {detail::Trusted{}, {}};
    Raw result = detail::rescope<Raw>(shifted(by));
    for (std::uint32_t distance = by.count(); distance-- > 0;) {
      result = detail::rescope<Raw>(result.cons(var<L>(Index<detail::Erased>(detail::Trusted{}, distance))));
    }
    return {detail::Trusted{}, result.node_};
  }

  Term<L, N> operator[](Index<M> index) const {
    return detail::rescope<Term<L, N>>(look_up(node_.get(), index.distance()));
  }

 private:
  template <class, class, class> friend class Env;

  template <class From, class To>
  Env<L, From, To> make(Kind kind, std::uint32_t amount, std::optional<Term<L, detail::Erased>> head,
                        Shared<Node> second) const {
    return {detail::Trusted{}, Shared<Node>::adopt(make_pooled<Node>(1U, kind, amount, std::move(head), node_,
                                                                     std::move(second)))};
  }

  static Term<L, detail::Erased> look_up(const Node* node, std::uint32_t distance) {
    for (; node != nullptr && node->kind == Kind::cons; node = node->first.get()) {
      if (distance-- == 0) return *node->head;
    }
    if (node == nullptr) return var<L>(Index<detail::Erased>(detail::Trusted{}, distance));
    if (node->kind == Kind::shift && !node->first) return look_up(nullptr, distance + node->amount);
    const auto inner = look_up(node->first.get(), distance);
    if (node->kind == Kind::compose) return substitute(Raw(detail::Trusted{}, node->second), inner);
    return substitute(Raw::identity().template make<detail::Erased, detail::Erased>(Kind::shift, node->amount,
                                                                                    std::nullopt, {}),
                      inner);
  }

  Shared<Node> node_;
};

}  // namespace rebound
