// Plain trees with de Bruijn indices: what every implementation is given and gives back, and the nodes that
// the rival techniques compute with. They use the library's allocator, so that only the techniques differ.
#pragma once

#include <rebound/memory.hpp>

namespace study {

enum class Kind : std::uint8_t {
  variable,     ///< an index, or in a technique with names a name
  abstraction,  ///< `left` is the body
  application,
  constant,
  free,      ///< a variable by its level
  weakened,  ///< `left` under one more binder
  delayed,   ///< `left`, to be evaluated when needed
  evaluated  ///< `left`, which has been
};

struct Node;
using Tree = rebound::Shared<Node>;

struct Node {
  std::uint32_t references;
  Kind kind;
  std::uint32_t number;
  Tree left, right;

  [[gnu::noinline]] friend void destroy(Node* node) {
    rebound::destroy_flat<rebound::delete_pooled<Node>>(node);
  }
};

inline Tree node(Kind kind, std::uint32_t number, Tree left = {}, Tree right = {}) {
  return Tree::adopt(rebound::make_pooled<Node>(1U, kind, number, std::move(left), std::move(right)));
}
inline Tree variable(std::uint32_t number) { return node(Kind::variable, number); }
inline Tree abstraction(Tree body) { return node(Kind::abstraction, 0, std::move(body)); }
inline Tree application(Tree function, Tree argument) {
  return node(Kind::application, 0, std::move(function), std::move(argument));
}

inline bool same(const Tree& a, const Tree& b) {
  if (!a || !b) return !a && !b;
  return a->kind == b->kind && a->number == b->number && same(a->left, b->left) && same(a->right, b->right);
}

/// The tree with `change(leaf, depth)` for each leaf, where `depth` counts the binders around it.
template <class Change> Tree map_leaves(const Tree& tree, const Change& change, std::uint32_t depth = 0) {
  switch (tree->kind) {
    case Kind::abstraction: return abstraction(map_leaves(tree->left, change, depth + 1));
    case Kind::application:
      return application(map_leaves(tree->left, change, depth), map_leaves(tree->right, change, depth));
    default: return change(tree, depth);
  }
}

}  // namespace study
