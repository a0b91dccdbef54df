// The techniques of other binding libraries, under the same normaliser as the library's `Bind` rows.
#include <algorithm>

#include "implementation.hpp"

namespace study {
namespace {

/// `Technique` has `instantiate(abstraction, argument, scope)`, and `under(abstraction, scope, normalise)`
/// for going under a binder. `scope` is above every free variable.
template <class Technique> struct Rival : Technique {
  static Tree eval(const Tree& term) { return whnf(term, 0); }
  static Tree nf(const Tree& term) { return normalise(term, 0); }

  static Tree whnf(const Tree& term, std::uint32_t scope) {
    if (term->kind == Kind::delayed) {
      term->left = whnf(term->left, scope);
      term->kind = Kind::evaluated;
    }
    if (term->kind == Kind::evaluated) return term->left;
    if (term->kind != Kind::application) return term;
    Tree function = whnf(term->left, scope);
    if (function->kind != Kind::abstraction) return application(std::move(function), term->right);
    return whnf(Technique::instantiate(function, term->right, scope), scope);
  }

  static Tree normalise(const Tree& term, std::uint32_t scope) {
    const Tree head = whnf(term, scope);
    if (head->kind == Kind::abstraction) return Technique::under(head, scope, normalise);
    return normalise_arguments(head, scope);
  }

  /// For a call that is stuck.
  static Tree normalise_arguments(const Tree& head, std::uint32_t scope) {
    if (head->kind != Kind::application) return Technique::leaf(head, scope);
    return application(normalise_arguments(head->left, scope), normalise(head->right, scope));
  }
};

using Normalise = Tree (*)(const Tree&, std::uint32_t);

/// As in Bound: a whole subterm can be weakened, so an argument goes under binders without a traversal, and a
/// substitution skips what has been weakened past its variable.
struct DelayedShifts {
  static Tree load(const Tree& tree) {
    return map_leaves(tree, [](const Tree& leaf, std::uint32_t) {
      return leaf->kind == Kind::variable ? weakened_variable(leaf->number) : leaf;
    });
  }

  static Tree unload(const Tree& term) {
    return map_leaves(term, [](Tree leaf, std::uint32_t) {
      std::uint32_t index = 0;
      for (; leaf->kind == Kind::weakened; leaf = leaf->left) ++index;
      return leaf->kind == Kind::variable ? variable(index) : leaf;
    });
  }

  static Tree instantiate(const Tree& function, const Tree& argument, std::uint32_t) {
    return replace(function->left, 0, argument);
  }

  static Tree under(const Tree& function, std::uint32_t scope, Normalise normalise) {
    return abstraction(normalise(replace(function->left, 0, node(Kind::free, scope)), scope + 1));
  }

  static Tree leaf(const Tree& head, std::uint32_t scope) {
    return head->kind == Kind::free ? weakened_variable(scope - 1 - head->number) : head;
  }

  static Tree weakened_variable(std::uint32_t index) {
    return index == 0 ? variable(0) : node(Kind::weakened, 0, weakened_variable(index - 1));
  }

  static Tree replace(const Tree& term, std::uint32_t depth, const Tree& argument) {
    switch (term->kind) {
      case Kind::variable: return depth == 0 ? argument : term;
      case Kind::weakened:
        return depth == 0 ? term->left : node(Kind::weakened, 0, replace(term->left, depth - 1, argument));
      case Kind::abstraction: return abstraction(replace(term->left, depth + 1, argument));
      case Kind::application:
        return application(replace(term->left, depth, argument), replace(term->right, depth, argument));
      default: return term;
    }
  }
};

/// As in Foil: variables are names, and a substitution renames a binder only if its name is in scope.
struct Names {
  struct Replacement {
    std::uint32_t name;
    const Tree& term;
    const Replacement* outer;
  };

  /// A binder is named by its level.
  static Tree load(const Tree& tree, std::uint32_t depth = 0) {
    if (tree->kind == Kind::abstraction) return node(Kind::abstraction, depth, load(tree->left, depth + 1));
    if (tree->kind == Kind::application)
      return application(load(tree->left, depth), load(tree->right, depth));
    return tree->kind == Kind::variable ? variable(depth - 1 - tree->number) : tree;
  }

  static Tree unload(const Tree& term, std::vector<std::uint32_t> bound = {}) {
    if (term->kind == Kind::application)
      return application(unload(term->left, bound), unload(term->right, bound));
    if (term->kind == Kind::constant) return term;
    if (term->kind == Kind::variable) {
      return variable(static_cast<std::uint32_t>(std::ranges::find(bound, term->number) - bound.begin()));
    }
    bound.insert(bound.begin(), term->number);
    return abstraction(unload(term->left, std::move(bound)));
  }

  static Tree instantiate(const Tree& function, const Tree& argument, std::uint32_t scope) {
    return substitute({function->number, argument, nullptr}, function->left, scope);
  }

  static Tree under(const Tree& function, std::uint32_t scope, Normalise normalise) {
    const std::uint32_t name = function->number;
    return node(Kind::abstraction, name, normalise(function->left, std::max(scope, name + 1)));
  }

  static Tree leaf(const Tree& head, std::uint32_t) { return head; }

  static Tree substitute(const Replacement& replacements, const Tree& term, std::uint32_t scope) {
    if (term->kind == Kind::application) {
      return application(substitute(replacements, term->left, scope),
                         substitute(replacements, term->right, scope));
    }
    if (term->kind == Kind::abstraction) {
      const std::uint32_t name = std::max(term->number, scope);
      return node(Kind::abstraction, name,
                  substitute({term->number, variable(name), &replacements}, term->left, name + 1));
    }
    for (const Replacement* next = &replacements; term->kind == Kind::variable && next != nullptr;
         next = next->outer) {
      if (next->name == term->number) return next->term;
    }
    return term;
  }
};

/// As in Unbound: bound variables are indices and free ones are names, so nothing is shifted, but going under
/// a binder opens and closes its body.
struct LocallyNameless {
  static Tree load(const Tree& tree) { return tree; }
  static Tree unload(const Tree& term) { return term; }
  static Tree leaf(const Tree& head, std::uint32_t) { return head; }

  static Tree instantiate(const Tree& function, const Tree& argument, std::uint32_t) {
    return map_leaves(function->left, [&](const Tree& leaf, std::uint32_t depth) {
      return leaf->kind == Kind::variable && leaf->number == depth ? argument : leaf;
    });
  }

  static Tree under(const Tree& function, std::uint32_t scope, Normalise normalise) {
    const Tree body = normalise(instantiate(function, node(Kind::free, scope), scope), scope + 1);
    return abstraction(map_leaves(body, [&](const Tree& leaf, std::uint32_t depth) {
      return leaf->kind == Kind::free && leaf->number == scope ? variable(depth) : leaf;
    }));
  }
};

/// An argument waits in a node that all its uses share. Its free variables are those of the scope around the
/// call, which no later substitution replaces, so each technique treats that node as a leaf.
template <class Technique> struct ByNeed : Technique {
  static Tree instantiate(const Tree& function, const Tree& argument, std::uint32_t scope) {
    return Technique::instantiate(
        function, argument->kind == Kind::application ? node(Kind::delayed, 0, argument) : argument, scope);
  }
};

}  // namespace

std::vector<Row> rival_rows() {
  return {
      {"BoundV", job_of<Rival<ByNeed<DelayedShifts>>>},
      {"FoilV", job_of<Rival<ByNeed<Names>>>},
      {"UnboundV", job_of<Rival<ByNeed<LocallyNameless>>>},
      {"Bound", job_of<Rival<DelayedShifts>>},
      {"Foil", job_of<Rival<Names>>},
      {"Unbound", job_of<Rival<LocallyNameless>>},
      {"NbE", by_evaluation},
  };
}

}  // namespace study
