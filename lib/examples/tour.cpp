// Runs each example once: `rebound-tour`.
#include <iostream>
#include <rebound/read.hpp>
#include <rebound/show.hpp>

#include "closure_conversion.hpp"
#include "dep_match.hpp"
#include "hoas.hpp"
#include "indexed.hpp"
#include "lc_let.hpp"
#include "lc_random.hpp"
#include "linear.hpp"
#include "pat_by_hand.hpp"
#include "pts.hpp"
#include "pure_system_f.hpp"
#include "scope_check.hpp"
#include "system_f.hpp"

namespace {

using namespace examples;
using rebound::Z;

/// Prints a program of the language `L`, and what `run` makes of it.
template <class L, class N = Z, class Run> void present(const char* title, const char* program, Run run) {
  std::cout << title << "\n  " << program << "\n  => " << run(rebound::read<L, N>(program)) << '\n';
}

void tour() {
  present<lc::Lambda>("lc: normal form", "(Lam [y] (App (Lam [x] (Lam [y] x)) y))", lc::nf);
  present<lc_let::Terms>("lc_let: normal form", "(Let (Define (Lam [x] x) [id] (In (App id id))))",
                         lc_let::nf);

  const char* const swap =
      "(Case (App (App (Con P) (Con A)) (Con B)) {({P} {({} {}) ({} {})}) [x y] (App y x)})";
  present<pat::Pat>("pat: value", swap, pat::Pat::eval);
  present<pat::PatByHand>("pat_by_hand: value", swap, pat::PatByHand::eval);

  const char* const identity = "(TypeLam [a] (Lam a [x] x))";
  present<system_f::Terms, system_f::Both<Z, Z>>("system_f: type", identity, system_f::type_of);
  present<pure_system_f::Terms>("pure_system_f: type", identity, pure_system_f::type_of);

  present<pts::Terms>("pts: type", "(App (Ann (Lam [a] (Lam [x] x)) (Pi Star [a] (Pi a [x] a))) Star)",
                      [](const auto& e) { return pts::infer(pts::Context<Z>(), e); });
  present<dep_match::Terms>("dep_match: value", "(App (Match (PPair PVar PVar) [a x] a) (Pair Star Star))",
                            dep_match::eval);
  present<linear::Terms>("linear: type", "(Lam (Tensor One One) [p] (Split p [x y] (Then x y)))",
                         linear::type_of);
  present<closure_conversion::Terms>("closure_conversion: closures", "(Lam [x] (Lam [y] (Minus x y)))",
                                     closure_conversion::convert);
  present<indexed::Declarations>(
      "indexed: the scope of a branch",
      "(Constructor (Next (Fields 1 (Con Nat {})) [n] End) [n]"
      " (Next (Equal n (Con Zero {})) [] (Next (Fields 1 (Con Vec {n})) [v] End)))",
      [](const auto& declaration) {
        const auto scope = branch_scope(declaration.template get<indexed::Constructor>());
        return scope ? show(*scope) : "impossible";
      });

  using scope_check::lambda;
  std::cout << "scope_check: \\x.\\y.x\n  => "
            << resolve(lambda("x", lambda("y", scope_check::variable("x")))) << '\n';
  std::cout << "hoas: \\f.\\x.f (f x)\n  => "
            << build(hoas::lam([](auto f) { return hoas::lam([=](auto x) { return f(f(x)); }); })) << '\n';
  std::cout << "lc_random: a closed term\n  => "
            << lc_random::terms(rebound::size_of<Z>)(rc::Random(), 20).value() << '\n';
}

}  // namespace

int main() try {
  tour();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
