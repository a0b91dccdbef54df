#include "lib/examples/lc_random.hpp"

#include <set>

#include "tests/examples/support.hpp"

namespace examples::lc_random {
namespace {

using Two = rebound::Nat<2>;

rc::Shrinkable<Exp<Two>> sample(std::uint64_t seed) {
  return terms(rebound::size_of<Two>)(rc::Random(seed), 40);
}

bool has_redex(const Exp<N>& e) {
  if (const auto* lam = e.as<Lam>()) return generic<has_redex>(lam->binder.body());
  const auto* app = e.as<App>();
  return app != nullptr && (app->function.is<Lam>() || has_redex(app->function) || has_redex(app->argument));
}

}  // namespace

TEST_CASE("lc_random: terms vary, stay in scope, and evaluate as they step") {
  std::set<std::string> distinct;
  int reduced = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Exp<Two> e = sample(seed).value();
    distinct.insert(show(e));
    REQUIRE_FALSE(any_free(e, [](auto index) { return index.distance() >= 2; }));
    Exp<Two> stepped = e;
    for (int i = 0; i < 8; ++i) stepped = lc::step(stepped).value_or(stepped);
    if (lc::step(stepped)) continue;
    REQUIRE(lc::eval(e) == stepped);
    if (stepped != e) ++reduced;
  }
  CHECK(distinct.size() > 200);
  CHECK(reduced > 50);
}

TEST_CASE("lc_random: a term with a redex shrinks to a small one") {
  int shrunk = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    rc::Shrinkable<Exp<Two>> current = sample(seed);
    if (!generic<has_redex>(current.value())) continue;
    const std::size_t before = show(current.value()).size();
    for (auto candidates = current.shrinks(); const auto next = candidates.next();) {
      if (!generic<has_redex>(next->value())) continue;
      current = *next;
      candidates = current.shrinks();
    }
    const std::string result = show(current.value());
    CHECK(result.find("App") == result.rfind("App"));
    if (result.size() < before) ++shrunk;
  }
  CHECK(shrunk > 10);
}

}  // namespace examples::lc_random
