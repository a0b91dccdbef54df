#include <random>

#include "lib/examples/pure_system_f.hpp"
#include "lib/examples/system_f.hpp"
#include "tests/examples/support.hpp"

namespace examples::system_f_test {

namespace {

using rebound::Z;

/// Both examples read the same text.
struct TwoScopes {
  static auto read(const std::string& text) {
    return rebound::read<system_f::Terms, system_f::Both<Z, Z>>(text);
  }
  static std::string type_of(const std::string& text) { return show(system_f::type_of(read(text))); }
};
struct OneScope {
  static auto read(const std::string& text) { return rebound::read<pure_system_f::Terms>(text); }
  static std::string type_of(const std::string& text) { return show(pure_system_f::type_of(read(text))); }
};

/// Contracts the redexes that a term has, from the inside out. That ends even for an ill-typed term.
template <class Exp, template <class> class Lam, template <class> class App, template <class> class TypeLam,
          template <class> class TypeApp>
Exp develop(const Exp& before) {
  Exp e = map_children(before, rebound::generic<develop<Exp, Lam, App, TypeLam, TypeApp>>);
  if (const auto* app = e.template as<App>()) {
    if (const auto* lam = app->function.template as<Lam>()) return instantiate(lam->binder, app->argument);
  }
  if (const auto* app = e.template as<TypeApp>()) {
    if (const auto* lam = app->function.template as<TypeLam>())
      return instantiate(lam->binder, app->argument);
  }
  return e;
}

/// Text with two type variables and two term variables, which binders keep shadowing.
struct RandomText {
  std::mt19937 random;

  std::string name(char first) { return {static_cast<char>(first + random() % 2)}; }

  std::string type(int depth) {
    const auto choice = depth == 0 ? 0 : random() % 3;
    if (choice == 0) return name('a');
    const std::string last = type(depth - 1);
    return choice == 1 ? "(Forall [" + name('a') + "] " + last + ")"
                       : "(Arrow " + name('a') + " " + last + ")";
  }

  std::string term(int depth) {
    if (depth == 0) return name('x');
    const std::string body = term(depth - 1);
    const std::string annotation = type(2);
    const std::string lam = "(Lam " + annotation + " [" + name('x') + "] " + body + ")";
    const std::string type_lam = "(TypeLam [" + name('a') + "] " + body + ")";
    switch (random() % 4) {
      case 0: return "(App " + lam + " " + term(depth / 2) + ")";
      case 1: return "(TypeApp " + type_lam + " " + annotation + ")";
      default: return random() % 2 == 0 ? lam : type_lam;
    }
  }
};

const char* const church_two = "(TypeLam [a] (Lam (Arrow a a) [f] (Lam a [x] (App f (App f x)))))";

}  // namespace

TEMPLATE_TEST_CASE("system F: types are inferred", "", TwoScopes, OneScope) {
  CHECK(TestType::type_of(church_two) == "(Forall [x0] (Arrow (Arrow x0 x0) (Arrow x0 x0)))");
  CHECK(TestType::type_of("(TypeLam [a] (Lam a [x] (TypeLam [b] (Lam b [y] x))))") ==
        "(Forall [x0] (Arrow x0 (Forall [x1] (Arrow x1 x0))))");
  CHECK(
      TestType::type_of("(Lam (Forall [a] (Arrow a a)) [f] (App (TypeApp f (Forall [a] (Arrow a a))) f))") ==
      "(Arrow (Forall [x0] (Arrow x0 x0)) (Forall [x0] (Arrow x0 x0)))");
}

TEMPLATE_TEST_CASE("system F: ill-typed terms are refused", "", TwoScopes, OneScope) {
  CHECK_THROWS_WITH(TestType::type_of("(TypeLam [a] (Lam a [x] (App x x)))"), "not a function");
  CHECK_THROWS_WITH(TestType::type_of("(TypeLam [a] (Lam a [x] (TypeApp x a)))"), "not polymorphic");
  CHECK_THROWS_WITH(TestType::type_of("(TypeLam [a] (Lam a [x] (TypeLam [a] (App (Lam a [y] y) x))))"),
                    "the argument has another type");
}

TEST_CASE("system F: a variable of the wrong sort is ill scoped with two scopes, and ill typed with one") {
  const std::string term_as_type = "(TypeLam [a] (Lam a [x] (Lam x [y] y)))";
  CHECK_THROWS_AS(TwoScopes::read(term_as_type), rebound::ReadError);
  CHECK_THROWS_WITH(OneScope::type_of(term_as_type), "x is not a type");
  CHECK_THROWS_WITH(OneScope::type_of("(TypeLam [a] a)"), "a is not a term");
  CHECK_THROWS_WITH(OneScope::type_of("(Lam Kind [a] a)"), "not a type");
}

TEST_CASE("system F: two to the power of two is four") {
  const std::string two = church_two;
  const auto power =
      TwoScopes::read("(TypeLam [b] (App (TypeApp " + two + " (Arrow b b)) (TypeApp " + two + " b)))");
  CHECK(system_f::nf(power) ==
        TwoScopes::read("(TypeLam [a] (Lam (Arrow a a) [f] (Lam a [x] (App f (App f (App f (App f x)))))))"));
  CHECK(system_f::type_of(system_f::nf(power)) == system_f::type_of(power));
}

TEST_CASE("system F: free variables and strengthening keep the sorts apart") {
  using namespace system_f;
  const auto closed = TwoScopes::read("(TypeLam [a] (Lam a [x] (TypeLam [b] (Lam b [y] x))))");
  const auto open = closed.get<TypeLam>().binder.body().get<Lam>().binder.body();
  CHECK(occurs(rebound::innermost<Z>, open));
  CHECK_FALSE(strengthen(open));
  CHECK_FALSE(rebound::any_free<Types>(open, [](auto) { return true; }));
  CHECK(rebound::strengthen<Types, Both<Z, rebound::S<Z>>>(open).has_value());
}

TEST_CASE("system F: substitution with two scopes agrees with substitution with one") {
  namespace two = system_f;
  namespace one = pure_system_f;
  constexpr auto develop_two =
      rebound::generic<develop<two::Exp<two::T, two::N>, two::Lam, two::App, two::TypeLam, two::TypeApp>>;
  constexpr auto develop_one =
      rebound::generic<develop<one::Exp<one::N>, one::Lam, one::App, one::TypeLam, one::TypeApp>>;
  for (unsigned seed = 0; seed < 200; ++seed) {
    const std::string text =
        "(TypeLam [a] (Lam a [x] (TypeLam [b] (Lam b [y] " + RandomText{std::mt19937(seed)}.term(7) + "))))";
    CAPTURE(text);
    REQUIRE(show(develop_two(TwoScopes::read(text))) == show(develop_one(OneScope::read(text))));
  }
}

}  // namespace examples::system_f_test

namespace examples::system_f {
namespace {

/// Lists the term and type variables that each variable is under.
Exp<T, N> list_depths(std::string& out, std::size_t terms, std::size_t types, const Exp<T, N>& e) {
  if (e.is<Var>()) out += std::to_string(terms) + '/' + std::to_string(types) + ' ';
  return map_scoped_children(e, [&](auto own, auto side, const auto& child) {
    return generic<list_depths>(out, terms + own.count(), types + side.count(), child);
  });
}

}  // namespace

TEST_CASE("system_f: map_scoped_children counts the two sorts of binder apart") {
  const auto e =
      rebound::read<Terms, Both<Z, Z>>("(TypeLam [a] (Lam a [x] (App x (TypeLam [b] (TypeLam [c] x)))))");
  std::string depths;
  CHECK(generic<list_depths>(depths, 0, 0, e) == e);
  CHECK(depths == "1/1 1/3 ");
}

}  // namespace examples::system_f
