// The laws of substitution, for every representation, against the model of naive.hpp. The environments are
// random chains of operations, so all of them live in one scope, which the tests take on trust.
#include <rebound/representations.hpp>

#include "tests/lib/language.hpp"
#include "tests/lib/naive.hpp"

namespace test {
namespace {

template <class Chosen> struct Model {
  template <class N> struct Abs {
    PatternBind<Model, Several, N> binder;
  };
  template <class N> struct App {
    Term<Model, N> function, argument;
  };
  using Forms = typename Syntax<Var, Abs, App>::Forms;
  using Note = NoNote;
  using Representation = Chosen;
};

template <class L> class Trial {
  using Any = detail::Erased;
  using Real = Term<L, Any>;
  using RealEnv = Env<L, Any, Any>;

  struct Pair {
    RealEnv real;
    naive::Substitution model;
  };

 public:
  explicit Trial(unsigned seed) : random_(seed) {}

  void substitution_agrees() {
    naive::Term model = random_.term(4);
    Real term = convert(model);
    for (int round = 0; round < 3; ++round) {
      const Pair env = environment(4);
      term = substitute(env.real, term);
      model = naive::substitute(env.model, model);
      if (random_.below(2) == 0) REQUIRE(show(term) == naive::show(model));
    }
    REQUIRE(show(term) == naive::show(model));
    for (std::uint32_t i = 0; i < 8; ++i) REQUIRE(occurs(index(i), term) == naive::occurs(i, model));
  }

  void composition_is_lawful() {
    const Real term = convert(random_.term(4));
    const RealEnv r = environment(3).real;
    const RealEnv s = environment(3).real;
    const RealEnv t = environment(2).real;
    REQUIRE(substitute(RealEnv::identity(), term) == term);
    REQUIRE(substitute(r.then(s), term) == substitute(s, substitute(r, term)));
    REQUIRE(substitute(r.then(s).then(t), term) == substitute(r.then(s.then(t)), term));
    REQUIRE(substitute(r.up(), shift(term)) == shift(substitute(r, term)));
    REQUIRE(strengthen(shift(substitute(r, term))) == substitute(r, term));
  }

  void instantiation_agrees() {
    const Pair env = environment(3);
    const naive::Term written = random_.abstraction(4);
    const naive::Term model = naive::substitute(env.model, written);
    const Real term = substitute(env.real, convert(written));
    std::map<std::string, naive::Term> named;
    std::vector<Real> arguments;
    arguments.reserve(model.names.size());
    for (const std::string& name : model.names) arguments.push_back(convert(named[name] = random_.term(2)));
    const auto& binder = term.template as<L::template Abs>()->binder;
    const std::string expected = naive::show(naive::replace_names(named, model.parts[0]));
    REQUIRE(show(instantiate(binder, arguments)) == expected);
    REQUIRE(show(term) == naive::show(model));  // which carries out the delayed substitution
    REQUIRE(show(instantiate(binder, arguments)) == expected);
  }

  /// Long enough for the jumps, and with a composition in the middle.
  void long_chain_agrees() {
    RealEnv env = RealEnv::identity();
    std::vector<naive::Term> entries;
    for (int step = 0; step < 150; ++step) {
      const std::uint32_t by = random_.below(3);
      if (step == 20) {
        const Pair next = environment(1);
        env = env.then(next.real);
        for (naive::Term& entry : entries) entry = naive::substitute(next.model, entry);
      } else if (random_.below(2) == 0) {
        entries.insert(entries.begin(), random_.term(1));
        env = cast(env.cons(convert(entries.front())));
      } else {
        for (naive::Term& entry : entries) entry = naive::shift(by, entry);
        const std::uint32_t bound = random_.below(2) * by;
        env = bound == 0 ? cast(env.shifted(size(by))) : cast(env.up(size(by)));
        for (std::uint32_t i = bound; i-- > 0;) entries.insert(entries.begin(), naive::free_variable(i));
      }
    }
    for (std::uint32_t i = 0; i < entries.size(); ++i) {
      const std::uint32_t dropped = random_.below(i + 1);
      REQUIRE(show(env[index(i)]) == naive::show(entries[i]));
      REQUIRE(cast(RealEnv::identity().shifted(size(dropped))).then(env)[index(i - dropped)] ==
              env[index(i)]);
    }
  }

 private:
  static Index<Any> index(std::uint32_t distance) { return {detail::Trusted{}, distance}; }
  static Size<Any> size(std::uint32_t count) { return {detail::Trusted{}, count}; }
  template <class Other> static RealEnv cast(const Other& env) { return detail::rescope<RealEnv>(env); }

  static Real convert(const naive::Term& term, std::vector<std::string> bound = {}) {
    if (term.parts.size() == 2) {
      return typename L::template App<Any>{convert(term.parts[0], bound), convert(term.parts[1], bound)};
    }
    if (term.parts.empty()) {
      const std::string& name = term.names[0];
      const auto binders =
          static_cast<std::uint32_t>(std::ranges::find(bound.rbegin(), bound.rend(), name) - bound.rbegin());
      return Var<Any>{index(binders + (naive::is_free(name) ? naive::index_of(name) : 0))};
    }
    bound.insert(bound.end(), term.names.begin(), term.names.end());
    const Several pattern{static_cast<std::uint32_t>(term.names.size())};
    return typename L::template Abs<Any>{
        {detail::Trusted{}, pattern, RealEnv::identity(), convert(term.parts[0], bound)}};
  }

  Pair environment(unsigned depth) {
    if (depth == 0) return {RealEnv::identity(), naive::free_variable};
    const Pair rest = environment(depth - 1);
    const naive::Substitution old = rest.model;
    const std::uint32_t by = random_.below(4);
    switch (random_.below(5)) {
      case 0: {
        const naive::Term head = random_.term(2);
        return {cast(rest.real.cons(convert(head))),
                [=](std::uint32_t i) { return i == 0 ? head : old(i - 1); }};
      }
      case 1: {
        const naive::Term head = random_.term(1);
        return {cast(rest.real.cons(suspend(rest.real, convert(head)))),
                [=](std::uint32_t i) { return i == 0 ? naive::substitute(old, head) : old(i - 1); }};
      }
      case 2:
        return {cast(rest.real.shifted(size(by))), [=](std::uint32_t i) { return naive::shift(by, old(i)); }};
      case 3:
        return {cast(rest.real.up(size(by))), [=](std::uint32_t i) {
                  return i < by ? naive::free_variable(i) : naive::shift(by, old(i - by));
                }};
      default: {
        const Pair next = environment(depth - 1);
        return {rest.real.then(next.real),
                [=](std::uint32_t i) { return naive::substitute(next.model, old(i)); }};
      }
    }
  }

  naive::Random random_;
};

using StrictSpine = Defunctionalised<EnvOptions{.strict_spine = true}>;
using NoShortcuts = Defunctionalised<EnvOptions{.identity_shortcut = false, .smart_composition = false}>;

}  // namespace

TEMPLATE_TEST_CASE("substitution follows its laws and the named model", "[laws]", Defunctionalised<>,
                   StrictSpine, NoShortcuts, Functional, Vectorised, ShiftList, SkewList) {
  const unsigned seeds = std::is_same_v<TestType, Defunctionalised<>> ? 1500 : 300;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    Trial<Model<TestType>> trial(seed);
    trial.substitution_agrees();
    trial.composition_is_lawful();
    trial.instantiation_agrees();
    if (seed % 100 == 0) trial.long_chain_agrees();
  }
}

}  // namespace test
