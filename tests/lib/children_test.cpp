#include "tests/lib/language.hpp"

namespace test {

namespace {
Exp<N> increment(const Exp<N>& e) {
  if (const auto* literal = e.as<Number>()) return number<N>(literal->value + 1);
  return map_children(e, generic<increment>);
}
}  // namespace

TEST_CASE("map_children reaches under binders, into patterns and through telescopes") {
  const auto with = [](const std::string& n) {
    return open_term("(List {a (Typed (" + n + ") [x] (App x " + n + "))} {(Data (Declare " + n +
                     " [y] End) [y] b)})");
  };
  CHECK(generic<increment>(shift(with("(Number 1)"))) == shift(with("(Number 2)")));
}

namespace {
void add_numbers(std::vector<int>& found, const Exp<N>& e) {
  if (const auto* literal = e.as<Number>()) found.push_back(static_cast<int>(literal->value));
  for_each_child(e, [&](const auto& child) { generic<add_numbers>(found, child); });
}
}  // namespace

TEST_CASE("for_each_child reaches the same places, from left to right") {
  std::vector<int> found;
  generic<add_numbers>(found, shift(open_term("(List {a (Typed ((Number 1)) [x] (App x (Number 2)))} "
                                              "{(Data (Declare (Number 3) [y] End) [y] b)})")));
  CHECK(found == std::vector{1, 2, 3});
}

namespace {
Exp<N> fill(const Exp<N>& e, const Exp<N>& filler) {
  if (e.is<Number>()) return filler;
  return map_scoped_children(
      e, [&](auto passed, const auto& child) { return generic<fill>(child, shift(filler, passed)); });
}

/// Substitution, written without a case for any constructor.
Exp<N> replace_in(const Env<Language, M, N>& env, const Exp<M>& e) {
  return map_scoped_children<N>(
      e, [&](Index<M> variable) { return env[variable]; },
      [&](auto passed, const auto& child) { return generic<replace_in>(env.up(passed), child); });
}

Exp<N3> nested_around(const std::string& e) {
  return open_term("(List {" + e + " (Split [x y] (Typed (" + e + ") [z] (App x " + e +
                   ")))} {(Data (Declare " + e + " [u] (Declare " + e + " [v] End)) [u v] (App u " + e +
                   "))})");
}
}  // namespace

TEST_CASE("map_scoped_children tells how many binders each child is under") {
  CHECK(generic<fill>(nested_around("(Number 0)"), open_term("(App a c)")) == nested_around("(App a c)"));
}

TEST_CASE("map_scoped_children takes a term into another scope") {
  const auto env = env_of(number<N1>(1), var<Language>(innermost<Z>), number<N1>(3));
  const Exp<N3> e = nested_around("(App a b)");
  CHECK(generic<replace_in>(env, e) == substitute(env, e));
}

}  // namespace test
