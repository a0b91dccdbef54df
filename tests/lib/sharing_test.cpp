// As trees, the terms here have 2^60 nodes: an operation that unshares one does not finish.
#include <random>
#include <set>

#include "tests/lib/language.hpp"

namespace test {
namespace {

using Doubling = Exp<N3> (*)(const Exp<N3>&);

Exp<N3> lambda_over(const Exp<S<N3>>& body) { return Lam<N3>{{{"x"}, body}}; }

Exp<N3> side_by_side(const Exp<N3>& e) { return App<N3>{e, e}; }
Exp<N3> in_a_list(const Exp<N3>& e) { return List<N3>{{e, e}, std::nullopt, {0}}; }
Exp<N3> one_lambda_twice(const Exp<N3>& e) { return side_by_side(lambda_over(shift(e))); }
Exp<N3> two_lambdas_of_one_body(const Exp<N3>& e) {
  const Exp<S<N3>> body = shift(e);
  return App<N3>{lambda_over(body), lambda_over(body)};
}
/// The two halves share only while the shift waits.
Exp<N3> outside_and_inside(const Exp<N3>& e) { return App<N3>{e, lambda_over(shift(e))}; }

Exp<N3> doubled_sixty_times(Doubling doubling, const std::string& leaf = "(App a b)") {
  Exp<N3> e = open_term(leaf);
  for (int level = 0; level < 60; ++level) e = doubling(e);
  return e;
}

using Nodes = std::set<const void*, std::less<>>;

void collect_nodes(const Exp<N>& e, Nodes& nodes) {
  if (nodes.insert(e.identity()).second)
    for_each_child(e, [&](const auto& child) { generic<collect_nodes>(child, nodes); });
}

template <class Scope> std::size_t distinct_nodes(const Exp<Scope>& e) {
  Nodes nodes;
  generic<collect_nodes>(e, nodes);
  return nodes.size();
}

}  // namespace

TEST_CASE("a shifted graph has as many nodes as before") {
  const Doubling doubling =
      GENERATE(as<Doubling>(), side_by_side, in_a_list, one_lambda_twice, two_lambdas_of_one_body);
  const Exp<N3> e = doubled_sixty_times(doubling);
  const std::size_t shifted = distinct_nodes(shift(shift(e), size_of<N2>));
  const std::size_t nodes = distinct_nodes(e);
  CHECK(nodes < 200);
  CHECK(shifted == nodes);
  CHECK(distinct_nodes(shift(lambda_over(shift(e)))) == nodes + 1);
}

TEST_CASE("a strengthened graph stays small") {
  const Doubling doubling = GENERATE(as<Doubling>(), side_by_side, one_lambda_twice, two_lambdas_of_one_body);
  const Exp<N3> e = lambda_over(shift(doubled_sixty_times(doubling)));
  CHECK(distinct_nodes(present(strengthen(e))) == distinct_nodes(e));
}

TEST_CASE("graphs are compared and searched without being unfolded") {
  const Doubling doubling = GENERATE(as<Doubling>(), side_by_side, in_a_list, one_lambda_twice,
                                     two_lambdas_of_one_body, outside_and_inside);
  const Exp<N3> e = doubled_sixty_times(doubling);
  // The extra parentheses keep a failure from printing the terms.
  CHECK((e == doubled_sixty_times(doubling)));
  CHECK((shift(shift(e)) == shift(e, size_of<N2>)));
  CHECK((Exp<N3>(App<N3>{e, e}) !=
         Exp<N3>(App<N3>{doubled_sixty_times(doubling), doubled_sixty_times(doubling, "(App a c)")})));
  CHECK(free_variables(doubled_sixty_times(doubling)) == std::vector{index_b, index_a});
  CHECK_FALSE(occurs(index_c, e));
  CHECK(occurs(index_c, Exp<N3>(App<N3>{e, open_term("c")})));
  CHECK((shift(present(strengthen(e))) == e));
  CHECK((present(strengthen(shift(e))) == e));
}

TEST_CASE("graphs that mix the kinds of sharing are not unfolded either") {
  const unsigned seed = GENERATE(range(0U, 10U));
  const auto mixed = [seed](int levels, const std::string& leaf = "(App a b)") {
    const std::array doublings{side_by_side, in_a_list, one_lambda_twice, two_lambdas_of_one_body};
    std::mt19937 random(seed);
    Exp<N3> e = open_term(leaf);
    for (int level = 0; level < levels; ++level) e = doublings[random() % doublings.size()](e);
    return e;
  };
  CHECK(distinct_nodes(shift(mixed(60))) == distinct_nodes(mixed(60)));
  CHECK((present(strengthen(shift(mixed(60)))) == mixed(60)));
  CHECK(show(shift(mixed(6, "(App b c)"))) == show(mixed(6)));
}

TEST_CASE("a search asks from left to right in a graph too") {
  const Exp<N3> e = App<N3>{doubled_sixty_times(side_by_side, "(App b a)"), open_term("c")};
  std::vector<Index<N3>> first_asked;
  any_free(e, [&](Index<N3> index) {
    if (std::ranges::count(first_asked, index) == 0) first_asked.push_back(index);
    return false;
  });
  CHECK(first_asked == std::vector{index_b, index_a, index_c});
}

TEST_CASE("a search tells the visits to one node under different binders apart") {
  // The same indices mean other variables there.
  const Exp<N3> graph = doubled_sixty_times(side_by_side, "(App a a)");
  const auto& deeper = detail::rescope<Exp<S<N3>>>(graph);
  CHECK(free_variables(Exp<N3>(App<N3>{graph, lambda_over(deeper)})) == std::vector{index_b, index_a});
}

TEST_CASE("a graph under a waiting substitution is searched without being unfolded") {
  const Exp<N3> e = lambda_over(shift(doubled_sixty_times(two_lambdas_of_one_body)));
  const auto env = env_of(open_term("c"), open_term("(App c c)"), open_term("a"));
  CHECK(free_variables(substitute(env, e)) == std::vector{index_c});
}

TEST_CASE("a context shifts a graph without unfolding it") {
  const Exp<N3> e = doubled_sixty_times(side_by_side);
  const Context<Language, N3> context(Env<Language, N3, N3>::identity());
  CHECK(distinct_nodes(context.extend(e)[innermost<N3>]) == distinct_nodes(e));
}

TEST_CASE("a shift computes no suspended entry behind a binder") {
  int computed = 0;
  const auto count = [&](const auto&, const Exp<N3>& e) { return ++computed, e; };
  const auto identity = Env<Language, N3, N3>::identity();
  const Exp<S<N3>> body =
      Lam<S<N3>>{{{"y"}, shift(Exp<S<N3>>(App<S<N3>>{var<Language>(innermost<N3>), shift(open_term("a"))}))}};
  const Exp<N3> one = substitute(identity.cons(suspend(count, identity, open_term("b"))), body);
  const Exp<N3> other = Lam<N3>{one.get<Lam>().binder};
  const Exp<S<N3>> shifted = shift(Exp<N3>(App<N3>{one, other}));
  CHECK(computed == 0);
  CHECK(show(shifted) == "(App (Lam [x0] (App #2 #3)) (Lam [x0] (App #2 #3)))");
  CHECK(computed == 1);
}

}  // namespace test
