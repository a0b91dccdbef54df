#include <memory>

#include "tests/lib/language.hpp"

namespace test {

namespace {
using Open = Env<Language, N3, N3>;

/// Makes a new node on each call, so that the identity of a result tells which call it came from.
Exp<N> doubled(const Env<Language, M, N>& env, const Exp<M>& e) {
  return App<N>{substitute(env, e), substitute(env, e)};
}
Exp<N> refused(const Env<Language, M, N>&, const Exp<M>&) { throw std::runtime_error("computed"); }

}  // namespace

TEST_CASE("cons, append, shift and up map the variables that they should") {
  const auto two = env_of(open_term("a"), open_term("(App b c)"));
  CHECK(show(two[innermost<N1>]) == "(App #1 #0)");
  CHECK(show(two.shifted(size_of<N2>)[innermost<N1>]) == "(App #3 #2)");
  CHECK(show(two.up()[index_c]) == "#0");
  CHECK(show(two.up()[index_b]) == "(App #2 #1)");

  const auto three = Env<Language, Z, N3>::empty().cons(number<N3>(1)).append(size_of<N2>, two);
  CHECK(show(substitute(three, open_term("(List {a b c} {})"))) == "(List {(Number 1) #2 (App #1 #0)} {})");
}

TEST_CASE("composition cancels a shift against an entry") {
  CHECK(Open::identity().up().is_identity());
  CHECK(Open::identity().shifted().then(Open::identity().cons(open_term("a"))).is_identity());
}

TEST_CASE("an entry is not computed until it is looked up") {
  const auto env = Open::identity().cons(suspend(generic<refused>, Open::identity(), open_term("a")));
  const auto busy = env.up().shifted().then(Env<Language, Nat<5>, Nat<5>>::identity().shifted());
  CHECK(show(busy[innermost<Nat<4>>]) == "#2");
  CHECK_THROWS_WITH(env[innermost<N3>], "computed");
  CHECK_THROWS_WITH(env[innermost<N3>], "computed");
}

TEST_CASE("an entry is computed once for all that share it") {
  const auto one =
      Env<Language, Z, N3>::empty().cons(suspend(generic<doubled>, Open::identity(), open_term("a")));
  const auto appended = Open::identity().append(size_of<N1>, one);
  const auto composed = one.then(env_of(number(1), number(2), number(3)));
  const Exp<N3> first = appended[innermost<N3>];
  CHECK(show(first) == "(App #2 #2)");
  CHECK(one[innermost<Z>].identity() == first.identity());
  const Exp<Z> second = composed[innermost<Z>];
  CHECK(show(second) == "(App (Number 1) (Number 1))");
  CHECK(composed[innermost<Z>].identity() == second.identity());
}

TEST_CASE("a suspended variable shares the entry that it stands for, without computing it") {
  const auto with = [](auto compute) {
    const auto env =
        Open::identity().cons(suspend(compute, Open::identity(), open_term("a"))).cons(open_term("b"));
    return std::pair(env, Open::identity().cons(suspend(env, var<Language>(innermost<N3>.shifted()))));
  };
  const auto [source, sharer] = with(generic<doubled>);
  const Exp<N3> found = sharer[innermost<N3>];
  CHECK(found == open_term("(App a a)"));
  CHECK(source[innermost<N3>.shifted()].identity() == found.identity());
  const auto refusing = with(generic<refused>).second;
  CHECK_THROWS_WITH(refusing[innermost<N3>], "computed");
  CHECK(Open::identity().cons(Suspension(found))[innermost<N3>].identity() == found.identity());
}

TEST_CASE("every entry of a very deep environment is found, and it is freed on a small stack") {
  on_small_stack([] {
    // With a linear look-up this would take 40 billion steps.
    using Any = detail::Erased;
    auto env = Env<Language, Any, Any>::identity();
    for (int i = 0; i < deep; ++i) env = detail::rescope<decltype(env)>(env.cons(number<Any>(i)).shifted());
    int wrong = 0;
    for (int i = 0; i < deep; ++i) {
      if (env[Index<Any>(detail::Trusted{}, i)].as<Number>()->value != deep - 1 - i) ++wrong;
    }
    CHECK(wrong == 0);
  });
}

TEST_CASE("nested suspensions and compositions are refused or freed on a small stack") {
  on_small_stack([] {
    const auto base = env_of(var<Language>(innermost<Z>));
    auto suspended = Env<Language, Z, N1>::empty().cons(suspend(base, number<N1>(0)));
    auto shared = base;
    auto composed = base;
    for (int i = 0; i < deep; ++i) {
      suspended = Env<Language, Z, N1>::empty().cons(suspend(suspended, var<Language>(innermost<Z>)));
      shared = Env<Language, Z, N1>::empty().cons(suspend(shared, var<Language>(innermost<Z>)));
      composed = i % 2 == 0 ? composed.then(base) : base.then(composed);
    }
    CHECK_THROWS_AS(suspended[innermost<Z>], StackExhausted);
    CHECK(shared[innermost<Z>].identity() == base[innermost<Z>].identity());  // a known entry makes no chain
    CHECK_THROWS_AS(composed[innermost<Z>], StackExhausted);
  });
}

TEST_CASE("an environment is made from a function, a vector or a table, and listed again") {
  const std::vector terms{open_term("(Number 1)"), open_term("a"), open_term("(App b c)")};
  const Open listed = Open::from_vector(size_of<N3>, terms);
  CHECK(listed[index_a] == terms[0]);
  CHECK(listed.to_vector(size_of<N3>) == terms);
  CHECK_THROWS_AS(Open::from_vector(size_of<N3>, std::span(terms).first(2)), std::invalid_argument);

  const auto distances = Env<Language, N3, Z>::from_function(
      size_of<N3>, [](Index<N3> index) { return number(static_cast<int>(index.distance())); });
  CHECK(distances.to_vector(size_of<N3>) == std::vector{number(2), number(1), number(0)});

  CHECK(Open::from_table({{index_b, terms[0]}}).to_vector(size_of<N3>) ==
        std::vector{open_term("a"), terms[0], open_term("c")});
  CHECK(Open::from_table({}).is_identity());
  CHECK_THROWS_AS(Open::from_table({{index_b, terms[0]}, {index_b, terms[1]}}), std::invalid_argument);
}

TEST_CASE("an environment from a function may suspend its entries") {
  const Open lazy = Open::from_function(size_of<N3>, [](Index<N3> index) {
    return suspend(generic<refused>, Open::identity(), var<Language>(index));
  });
  CHECK_THROWS_WITH(lazy[index_b], "computed");
}

TEST_CASE("a suspension sees the refinement that its function holds, wherever it is looked up") {
  using Same = Env<Language, N3, N3>;
  int calls = 0;
  const auto known = present(ScopedRefinement<Language, N3>::of(index_a, open_term("(App b b)")));
  const auto refine = [known, &calls](const Same& env, const Exp<N3>& e) {
    ++calls;
    return known.apply(substitute(env, e));
  };
  const auto env = Same::identity().cons(suspend(refine, Same::identity(), open_term("(App a c)")));
  CHECK(calls == 0);
  CHECK(env.shifted()[innermost<N3>] == shift(open_term("(App (App b b) c)")));
  CHECK(env[innermost<N3>] == open_term("(App (App b b) c)"));
  CHECK(calls == 1);
}

TEST_CASE("a suspension drops its function once it is computed or dropped, and not when it throws") {
  const auto refuses = std::make_shared<bool>(true);
  const auto suspended = [&] {
    const auto compute = [refuses](const auto& env, const auto& e) {
      if (*refuses) throw std::runtime_error("not yet");
      return substitute(env, e);
    };
    return Env<Language, Z, Z>::empty().cons(
        suspend(compute, env_of(number(1)), var<Language>(innermost<Z>)));
  };
  suspended();
  CHECK(refuses.use_count() == 1);
  const auto env = suspended();
  CHECK_THROWS_AS(env[innermost<Z>], std::runtime_error);
  CHECK(refuses.use_count() == 2);
  *refuses = false;
  CHECK(env[innermost<Z>] == number(1));
  CHECK(refuses.use_count() == 1);
}

}  // namespace test
