#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("a binder gives back the very body that it was given") {
  const Exp<N1> body = var<Language>(innermost<Z>);
  const NamedBind<Language, std::string, Z> binder({"x"}, body);
  CHECK(binder.pattern().name == "x");
  CHECK(binder.body().identity() == body.identity());
}

TEST_CASE("a substitution waits at a binder, and is carried out once") {
  const Exp<N3> written = open_term("(Lam [x] (App x a))");
  const Exp<Nat<4>> shifted = shift(written);
  const auto& binder = shifted.as<Lam>()->binder;
  CHECK(binder.raw_body(detail::Trusted{}).identity() == written.as<Lam>()->binder.body().identity());
  const Exp<Nat<5>> body = binder.body();
  CHECK(show(body) == "(App #0 #4)");
  CHECK(binder.body().identity() == body.identity());
}

TEST_CASE("a pattern of any size is bound and opened") {
  using Branch = PatternBind<Language, Several, N3>;
  const Branch branch = Branch::bind({4}, [](auto size) { return shift(open_term("b"), size); });
  CHECK(branch.open([](auto, const auto& body) { return show(body); }) == "#5");
  CHECK(branch.open([](auto size, const auto& body) { return strengthen<Language, N3>(body, size); }) ==
        open_term("b"));
  CHECK(
      open_both(branch, branch.with_pattern({4}), [](auto, const auto& a, const auto& b) { return a == b; }));

  const Branch smaller = Branch::bind({1}, [](auto size) { return shift(open_term("b"), size); });
  CHECK_THROWS_AS(branch.with_pattern({3}), std::invalid_argument);
  CHECK_THROWS_AS(open_both(branch, smaller, [](auto, const auto&, const auto&) {}), std::invalid_argument);
}

TEST_CASE("deeply nested binders are freed on a small stack") {
  on_small_stack([] {
    Exp<Z> e = number(0);
    for (int i = 0; i < deep; ++i) e = Lam<Z>{{{"x"}, weaken<N1>(e)}};
    CHECK(e.is<Lam>());
  });
}

TEST_CASE("a binder of any size is rebuilt from its opened body") {
  using Branch = PatternBind<Language, Several, N3>;
  const Branch branch = open_term("(Many (2) [x y] (App x a))").get<Many>().binder;
  CHECK(branch.open([&](auto size, const auto& body) {
    return Branch::bind(branch.pattern(), size, body);
  }) == branch);
  CHECK_THROWS_AS(branch.open([](auto size, const auto& body) { return Branch::bind({3}, size, body); }),
                  std::invalid_argument);
  const auto apply_to_c = []<class K>(auto size, const Exp<K>& body) -> Exp<K> {
    return App<K>{body, shift(open_term("c"), size)};
  };
  CHECK(Exp<N3>(Many<N3>{branch.map_body(apply_to_c)}) == open_term("(Many (2) [x y] (App (App x a) c))"));
}

TEST_CASE("bind_with and apply_under move a binder into another scope") {
  const auto env = env_of(number(1), number(2), number(3));
  const auto many = open_term("(Many (2) [x y] (App x a))").get<Many>().binder;
  const Exp<Z> delayed = Many<Z>{many.open([&](auto size, const auto& body) {
    return PatternBind<Language, Several, Z>::bind_with(many.pattern(), env, size, body);
  })};
  CHECK(delayed == parse("(Many (2) [x y] (App x (Number 1)))"));

  const auto typed = open_term("(Typed (b) [x] (App x c))").get<Typed>().binder;
  const auto swapped = [](const auto& inner, const auto& body) {
    const auto& app = body.template get<App>();
    return substitute(inner, std::remove_cvref_t<decltype(app)>{app.argument, app.function});
  };
  CHECK(Exp<Z>(Typed<Z>{apply_under(env, typed, swapped)}) ==
        parse("(Typed ((Number 2)) [x] (App (Number 3) x))"));
}

TEST_CASE("a closed binder or telescope is one of every scope") {
  const Exp<Z> constant = parse("(Lam [x] (Lam [y] x))");
  const auto waiting = instantiate(constant.get<Lam>().binder, number(1)).get<Lam>().binder;
  CHECK(instantiate(weaken<N3>(waiting), open_term("a")) == number<N3>(1));
  CHECK(instantiate(weaken<N3>(constant.get<Lam>().binder), open_term("a")) == open_term("(Lam [y] a)"));
  const auto& outlives_temporary =
      weaken<N3>(NamedBind<Language, std::string, Z>({"x"}, var<Language>(innermost<Z>)));
  CHECK(instantiate(outlives_temporary, open_term("b")) == open_term("b"));

  const Term<Telescopes, Z> telescope = Telescopes::Declare<Z>{number(0), {{"x"}, Telescopes::End<N1>{}}};
  CHECK(weaken<N3>(telescope) == shift<Language>(telescope, size_of<N3>));
}

}  // namespace test
