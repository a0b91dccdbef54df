#include "tests/lib/language.hpp"

namespace test {

namespace {
std::uint32_t lambda_depth(Size<N> scope, const Exp<N>& e) {
  const auto* lam = e.as<Lam>();
  return lam == nullptr ? scope.count() : generic<lambda_depth>(scope.next(), lam->binder.body());
}
Exp<N> look_up_in(const Env<Language, M, N>& env, Index<M> index) { return env[index]; }
Exp<N> paired(Exp<N>&& first, const std::array<Exp<N>, 1>& second) {
  return App<N>{std::move(first), second[0]};
}
Exp<N> seven() { return number<N>(7); }
}  // namespace

TEST_CASE("a generic function calls itself at a larger scope") {
  CHECK(generic<lambda_depth>(size_of<Z>, parse("(Lam [x] (Lam [y] x))")) == 2);
}

TEST_CASE("a generic function takes arrays and rvalues at the scope of the call") {
  CHECK(generic<paired>(open_term("a"), std::array{open_term("b")}) == open_term("(App a b)"));
}

TEST_CASE("a generic function has two scopes, or one that its arguments do not show") {
  const Exp<N3> found = generic<look_up_in>(env_of(open_term("a")), innermost<Z>);
  CHECK(found == open_term("a"));
  CHECK(generic<seven>.at<N2>() == number<N2>(7));
}

}  // namespace test
