// Scope mistakes that compile, and that assertions must stop. `faults NAME wrong` makes one, and
// `faults NAME right` runs its twin, which must pass the same checks.
#undef NDEBUG
#include <iostream>
#include <map>
#include <rebound/read.hpp>
#include <rebound/rebound.hpp>
#include <rebound/show.hpp>

namespace {

using namespace rebound;
using abstract::N;

template <class N> struct Hole {};
template <class N> struct Lam;
template <class N> struct App;
struct L : Syntax<Var, Hole, Lam, App> {};
template <class N> using Exp = Term<L, N>;
template <class N> struct Lam {
  Bind<L, N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};

const Exp<S<Z>> x = var<L>(innermost<Z>);

template <class Change> Exp<N> rewrite(const Exp<N>& e, const Change& change) {
  if (const auto* lam = e.as<Lam>()) return Lam<N>{generic<rewrite<Change>>(lam->binder.body(), change)};
  if (const auto* app = e.as<App>())
    return App<N>{rewrite(app->function, change), rewrite(app->argument, change)};
  return change(e);
}

Exp<N> fill_by_reference(const Exp<N>& e, const Exp<N>& filler) {
  return rewrite(e, [&](const Exp<N>& leaf) { return leaf.is<Hole>() ? filler : leaf; });
}
Exp<N> fill_by_value(const Exp<N>& e, const Exp<N>& filler) {
  return rewrite(e, [filler](const auto& leaf) { return leaf.template is<Hole>() ? filler : leaf; });
}

std::string captured_by_reference(bool wrong) {
  if (wrong) return show(generic<fill_by_reference>(read<L, S<Z>>("(Lam [y] Hole)"), x));
  // State without a scope is harmless, and so are the variables of a closed term.
  int leaves = 0;
  const Exp<Z> twice = read<L>("(Lam [z] (App z z))");
  const auto change = [&](const Exp<N>& leaf) {
    ++leaves;
    return leaf.is<Hole>() ? weaken<N>(twice) : instantiate(weaken<N>(twice).get<Lam>().binder, leaf);
  };
  const Exp<S<Z>> e = Lam<S<Z>>{{App<Nat<2>>{shift(x), read<L, Nat<2>>("(Lam [y] (App y Hole))")}}};
  const std::string text = show(generic<rewrite<decltype(change)>>(shift(e), change));
  return text + ' ' + std::to_string(leaves);
}

template <class Count> Exp<N> beta(const Exp<N>& e, const Exp<N>& argument, Count count) {
  std::optional<Exp<N>> result;
  run_on_deep_stack([&] { result = App<N>{instantiate(e.get<Lam>().binder, argument), e}; });
  count();
  return result.value_or(e);
}

std::string captured_by_value(bool wrong) {
  if (wrong) return show(generic<fill_by_value>(read<L, S<Z>>("(Lam [y] (Lam [z] (App y Hole)))"), x));
  // The variable comes out of a substitution that waited at a binder.
  int calls = 0;
  const auto count = [&] { ++calls; };
  const Exp<S<Z>> constant = instantiate(read<L, S<Z>>("(Lam [a] (Lam [b] a))").get<Lam>().binder, x);
  return show(generic<beta<decltype(count)>>(constant, Exp<S<Z>>(Hole<S<Z>>{}), count));
}

class Filler {
 public:
  explicit Filler(Exp<N> term) : term_(std::move(term)) {}
  const Exp<N>& term() const { return term_; }

 private:
  Exp<N> term_;
};

Exp<N> fill_with(Filler& filler, const Exp<N>& e) {
  if (const auto* lam = e.as<Lam>()) return Lam<N>{generic<fill_with>(filler, lam->binder.body())};
  return e.is<Hole>() ? filler.term() : e;
}
Exp<N> fill_by_class(const Exp<N>& e, const Exp<N>& term) {
  Filler filler(term);
  return fill_with(filler, e);
}

std::string kept_by_class(bool wrong) {
  return show(
      generic<fill_by_class>(read<L, S<Z>>("(Lam [y] Hole)"), wrong ? x : read<L, S<Z>>("(Lam [z] z)")));
}

struct Described : std::runtime_error {
  Described() : std::runtime_error("described") {}
};
template <class N> struct Bare {
  Exp<N> culprit;
};
template <class N> struct Derived : std::runtime_error {
  explicit Derived(Exp<N> culprit) : std::runtime_error("derived"), culprit(std::move(culprit)) {}
  Exp<N> culprit;
};
template <class N> struct Grandchild : Described {
  explicit Grandchild(const Exp<N>&) {}
};

template <template <class> class Error> void refuse_variables(const Exp<N>& e) {
  if (e.is<Var>()) throw Error<N>{e};
  if (const auto* lam = e.as<Lam>()) generic<refuse_variables<Error>>(lam->binder.body());
}

template <template <class> class Error> std::string culprit_of(const Exp<N>& e) try {
  refuse_variables<Error>(e);
  return "none";
} catch (const Error<N>& error) {
  return show(error.culprit);
}

std::string thrown_term(bool wrong) {
  return generic<culprit_of<Bare>>(wrong ? read<L, S<Z>>("(Lam [y] y)") : x);
}

std::string thrown_term_with_base(bool wrong) {
  if (wrong) return generic<culprit_of<Derived>>(read<L>("(Lam [y] y)"));
  std::string caught;
  try {
    generic<refuse_variables<Derived>>(read<L>("(Lam [y] y)"));
  } catch (const std::runtime_error& error) {
    caught = error.what();
  }
  try {
    generic<refuse_variables<Grandchild>>(read<L>("(Lam [y] y)"));
  } catch (const Described& error) {
    caught = caught + ' ' + error.what();
  }
  return caught;
}

/// All its results have one scope, since they come from one callback.
auto sealed(std::size_t count) {
  return with_size(count, [](auto size) { return [size](auto use) { return use(size); }; });
}

std::string mixed_brands(bool wrong) {
  return sealed(wrong ? 3 : 1)([](auto size) {
    return sealed(1)([&](auto other) {
      const auto env = ValueEnv<int, Z>().append(other, [](std::uint32_t) { return 7; });
      return std::to_string(env[bound_variable<Z>(size, 0)]);
    });
  });
}

void to_function(TermView<L, Z>& cursor) { cursor = cursor.get<App>().function; }

std::string term_assigned_as_view(bool wrong) {
  const Exp<Z> whole = read<L>("(App Hole (Lam [y] y))");
  Exp<Z> copy = whole;
  TermView<L, Z> view = whole;
  to_function(wrong ? copy : view);
  return show(Exp<Z>(view));
}

std::string negative_as_unsigned(bool wrong) {
  return std::to_string(
      read<L>("Hole").match([&](const Hole<Z>&) { return wrong ? -1 : 1; }, [](const auto&) { return 0U; }));
}

}  // namespace

int main(int argc, char** argv) try {
  const std::map<std::string_view, std::string (*)(bool)> programs{
      {"captured_by_reference", captured_by_reference},
      {"captured_by_value", captured_by_value},
      {"kept_by_class", kept_by_class},
      {"thrown_term", thrown_term},
      {"thrown_term_with_base", thrown_term_with_base},
      {"mixed_brands", mixed_brands},
      {"term_assigned_as_view", term_assigned_as_view},
      {"negative_as_unsigned", negative_as_unsigned}};
  if (argc != 3) return 2;
  std::cout << programs.at(argv[1])(argv[2] == std::string_view("wrong")) << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << "uncaught: " << error.what() << '\n';
  return 1;
}
