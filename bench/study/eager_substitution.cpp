// SubstV: the textbook's parallel substitution, which goes under each binder with `up` and never composes.
// The tree is lazy, as in Haskell: with strict children, a fixed point would evaluate its own unfolding.
#include "implementation.hpp"

namespace study {
namespace {

struct Lazy;
using Ref = rebound::Shared<Lazy>;

enum class Form : std::uint8_t {
  variable,
  abstraction,
  application,
  constant,
  substituted,  ///< `left` under the substitution `right`
  evaluated,    ///< the value of `left`
  single,       ///< the substitution of `left` for the innermost variable
  shift,        ///< the substitution that adds one
  up,           ///< the substitution `left` under a binder; `right` is a `shift`
};

struct Lazy {
  std::uint32_t references;
  Form form;
  std::uint32_t number;
  Ref left, right;

  [[gnu::noinline]] friend void destroy(Lazy* lazy) {
    rebound::destroy_flat<rebound::delete_pooled<Lazy>>(lazy);
  }
};

Ref make(Form form, Ref left = {}, Ref right = {}, std::uint32_t number = 0) {
  return Ref::adopt(rebound::make_pooled<Lazy>(1U, form, number, std::move(left), std::move(right)));
}

Ref look_up(const Ref& substitution, std::uint32_t index) {
  if (substitution->form == Form::shift) return make(Form::variable, {}, {}, index + 1);
  if (substitution->form == Form::single)
    return index == 0 ? substitution->left : make(Form::variable, {}, {}, index - 1);
  if (index == 0) return make(Form::variable);
  return make(Form::substituted, look_up(substitution->left, index - 1), substitution->right);
}

Ref up(const Ref& substitution) {
  return make(Form::up, substitution,
              substitution->form == Form::up ? substitution->right : make(Form::shift));
}

struct Eager {
  static Ref load(const Tree& tree) {
    if (tree->kind == Kind::abstraction) return make(Form::abstraction, load(tree->left));
    if (tree->kind == Kind::application) return make(Form::application, load(tree->left), load(tree->right));
    return make(tree->kind == Kind::constant ? Form::constant : Form::variable, {}, {}, tree->number);
  }

  /// Only constants are results here.
  static Tree unload(const Ref& value) {
    return value->form == Form::constant ? node(Kind::constant, value->number) : Tree();
  }

  static Ref eval(const Ref& term) {
    if (force(term).form != Form::application) return term;
    const Ref function = eval(term->left);
    if (function->form != Form::abstraction) return make(Form::application, function, term->right);
    return eval(
        make(Form::substituted, function->left, make(Form::single, make(Form::evaluated, term->right))));
  }

  /// Computes the outermost constructor, in place.
  static Lazy& force(const Ref& term) {
    Lazy& lazy = *term;
    if (lazy.form == Form::evaluated) return become(lazy, eval(lazy.left));
    if (lazy.form != Form::substituted) return lazy;
    const Ref inner = lazy.left;
    const Ref substitution = lazy.right;
    if (force(inner).form == Form::variable) return become(lazy, look_up(substitution, inner->number));
    if (inner->form == Form::constant) return become(lazy, inner);
    lazy.form = inner->form;
    const bool binds = inner->form == Form::abstraction;
    lazy.left = make(Form::substituted, inner->left, binds ? up(substitution) : substitution);
    lazy.right = binds ? Ref() : make(Form::substituted, inner->right, substitution);
    return lazy;
  }

  static Lazy& become(Lazy& lazy, const Ref& result) {
    const Lazy& value = force(result);
    lazy = {lazy.references, value.form, value.number, value.left, value.right};
    return lazy;
  }
};

}  // namespace

Job by_eager_substitution(const Workload& workload) { return job_of<Eager>(workload); }

}  // namespace study
