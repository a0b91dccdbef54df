// Holds compiled code against the walker, on generated programs that share, drop and repeat their values.
#include <fmt/format.h>

#include "tests/support/catch.hpp"
#include "tests/trust/types.hpp"
#include "tests/typecheck/checking.hpp"
#include "typecheck/modules/session.hpp"

namespace pi::testing {
namespace {

constexpr std::string_view prelude = R"(module Generated where
data T : Type where { Zero; Succ of (T); Leaf; Two of (T) (T); Five of (T) (T) (T) (T) (T) }
call : (T -> T) -> T -> T
call = \f x. f x
pair : T -> T -> T
pair = \a. case a of { Zero -> \b. b; Succ c -> \b. Two b c; _ -> \b. Two a b }
same : (x : T) -> x = x
same = \x. case x of { Succ y -> subst Refl by same y; _ -> Refl }
typed : (A : Type) -> A -> A
typed = \A x. x
spin : T -> T
spin = \x. spin x
first : T -> T -> T
first = \a b. case a of { Zero -> Leaf; _ -> a }
)";

/// Functions over `T`, each of which recurses on its first argument. They are named f0, f1, ...
class Functions {
 public:
  explicit Functions(std::uint32_t seed) : dice_(seed) {
    constexpr auto arities = std::to_array<std::size_t>({1, 2, 2, 3, 9});
    for (std::size_t i = 0; i < 4; ++i) define(dice_.pick(arities));
  }

  /// Of the last function, on these variables or on none.
  std::string some_call(const std::vector<std::string>& variables) {
    fuel_ = dice_.one_in(2) ? "5" : "(Succ (Succ (Succ (Succ Zero))))";
    return call_of(arities_.size() - 1, variables, 2);
  }

  std::string text{prelude};

 private:
  using Variables = std::vector<std::string>;

  void define(std::size_t arity) {
    Variables parameters;
    std::string type = "T -> T";
    for (std::size_t i = 0; i < arity; ++i, type += " -> T") parameters.push_back(fresh());
    fuel_.clear();
    const std::string last = term(parameters, 2);
    arities_.push_back(arity);
    fuel_ = "less";
    const std::string step = term(parameters, 4);
    text += fmt::format("f{0} : {1}\nf{0} = \\fuel {2}. case fuel of {{ Succ less -> {3}; _ -> {4} }}\n",
                        arities_.size() - 1, type, fmt::join(parameters, " "), step, last);
  }

  std::string fresh() { return fmt::format("x{}", names_++); }

  std::string atom(const Variables& variables) {
    constexpr auto constants =
        std::to_array<const char*>({"Zero", "Leaf", "2", "(Succ (Succ Leaf))", "(Two 1 (Two Leaf Zero))"});
    return variables.empty() || dice_.one_in(5) ? dice_.pick(constants) : dice_.pick(variables);
  }

  std::string terms(std::size_t count, const Variables& variables, unsigned depth) {
    const bool are_atoms = count > 3 || dice_.one_in(2);
    std::string all;
    for (std::size_t i = 0; i < count; ++i) all += " " + term(variables, are_atoms ? 0 : depth);
    return all;
  }

  std::string call_of(std::size_t function, const Variables& variables, unsigned depth) {
    return fmt::format("(f{} {}{})", function, fuel_, terms(arities_[function], variables, depth));
  }

  std::string pattern(Variables& variables, unsigned depth) {
    if (depth == 0) return variables.emplace_back(fresh());
    const auto part = [&] { return " " + pattern(variables, dice_.one_in(3) ? depth - 1 : 0); };
    switch (dice_.below(6)) {
      case 0: return "Zero";
      case 1: return join({"(Five", part(), part(), part(), part(), part(), ")"});
      case 2:
      case 3: return join({"(Succ", part(), ")"});
      default: return join({"(Two", part(), part(), ")"});
    }
  }

  std::string match(const Variables& variables, unsigned depth) {
    const std::string subject = term(variables, dice_.one_in(3) ? depth : 0);
    const bool can_infer = subject.starts_with("x") || subject.starts_with("(f");
    std::string whole = fmt::format("(case {} of {{ ", can_infer ? subject : "(" + subject + " : T)");
    for (std::size_t left = 2 + dice_.below(2); left-- > 0;) {
      Variables inside = variables;
      whole += pattern(inside, left == 0 ? 0 : 2);
      whole += join({" -> ", term(inside, depth), "; "});
    }
    return whole + "})";
  }

  std::string term(const Variables& variables, unsigned depth) {
    if (depth-- == 0) return atom(variables);
    Variables inside = variables;
    const std::string x = inside.emplace_back(fresh());
    const auto part = [&] { return term(variables, depth); };
    switch (dice_.below(16)) {
      case 0: return join({"(Succ ", part(), ")"});
      case 1:
      case 2: return join({"(Two", terms(2, variables, depth), ")"});
      case 3: return join({"(Five", terms(5, variables, depth), ")"});
      case 4: return join({"(let ", x, " = (", part(), " : T) in ", term(inside, depth), ")"});
      case 5: return join({"(call (\\", x, ". ", term(inside, depth), ") ", part(), ")"});
      case 6: return join({dice_.one_in(2) ? "(pair " : "(first ", part(), " ", part(), ")"});
      case 7: return join({"(call (first ", part(), ") ", dice_.one_in(2) ? "(spin Zero)" : part(), ")"});
      case 8: return join({"(subst ", part(), " by same ", atom(variables), ")"});
      case 9: return join({"(typed (T -> T) (pair ", part(), ") ", part(), ")"});
      case 10:
      case 11:
      case 12: return match(variables, depth);
      default: return fuel_.empty() ? part() : call_of(dice_.below(arities_.size()), variables, depth);
    }
  }

  Dice dice_;
  std::vector<std::size_t> arities_;
  std::string fuel_;  ///< empty where there can be no call
  std::size_t names_ = 0;
};

class Runner {
 public:
  Runner(Mode mode, const std::string& text)
      : workspace_(mode.options()), session_(workspace_, &workspace_.check(source_of(text))) {
    const std::vector<Diagnostic> diagnostics = workspace_.take_diagnostics();
    if (verdict_of(diagnostics) != Verdict::accepted) FAIL(messages_of(diagnostics) << text);
  }

  /// The start of the value. Nothing if that is beyond the limits.
  std::optional<std::string> value_of(const std::string& term, Unfolding unfolding) {
    constexpr std::size_t most_nodes = 150;
    const auto answer = session_.evaluate(source_of(term), unfolding, most_nodes);
    workspace_.take_diagnostics();
    return answer ? std::optional(answer->value) : std::nullopt;
  }

  /// Leaves the thunks that were under way as they were.
  void give_up_on(const std::string& term, std::uint64_t steps) {
    Budget& budget = workspace_.loader().checker().budget;
    budget.restart();
    const Budget::Ration ration(budget, steps);
    value_of(term, Unfolding::calls);
  }

  bool accepts(const std::string& declaration) {
    session_.declare(source_of(declaration));
    return verdict_of(workspace_.take_diagnostics()) == Verdict::accepted;
  }

 private:
  Workspace workspace_;
  Session session_;
};

constexpr std::array compiling_modes{Mode{Dialect::rebound, 0}, Mode{Dialect::rebound, 2},
                                     Mode{Dialect::rebound, 0, false}, Mode{Dialect::rebound, 2, false}};

TEST_CASE("compiled code computes what the walker does, even after giving up") {
  std::uint32_t compared = 0;
  const std::uint32_t seeds = scaled(150);
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    Functions functions(seed);
    const std::string call = functions.some_call({});
    const std::string text = functions.text + "shared = " + functions.some_call({}) + "\n";
    Runner walker(Mode{Dialect::rebound}, text);
    const auto expected = walker.value_of(call, Unfolding::all);
    const auto expected_shared = walker.value_of("Two shared shared", Unfolding::all);
    if (!expected || !expected_shared) continue;
    ++compared;
    for (const Mode mode : compiling_modes) {
      INFO("seed " << seed << ", " << mode.name() << "\n" << text << call);
      Runner runner(mode, text);
      for (std::uint64_t steps = 2; steps < 100; steps += 1 + steps / 3) runner.give_up_on("shared", steps);
      CHECK(runner.value_of(call, Unfolding::all) == expected);
      CHECK(runner.value_of("Two shared shared", Unfolding::all) == expected_shared);
    }
  }
  CHECK(compared > seeds * 9 / 10);
}

TEST_CASE("where compiled code is stuck, it goes on as the walker does once the variables are known") {
  std::uint32_t compared = 0;
  const std::uint32_t seeds = scaled(100);
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    Functions functions(seed);
    const std::string open = functions.some_call({"x", "x"});
    const std::string text = fmt::format("{}of_x : T -> T\nof_x = \\x. {}\n", functions.text, open);
    const auto expected = Runner(Mode{Dialect::rebound}, text).value_of("of_x (Two 1 Leaf)", Unfolding::all);
    if (!expected || expected->find("...") != std::string::npos) continue;
    ++compared;
    std::string value = *expected;
    std::ranges::replace(value, '\n', ' ');
    const auto claim = [&](const std::string& result) {
      return fmt::format("claim = (\\x p. subst Refl by p : (x : T) -> x = Two 1 Leaf -> of_x x = {})",
                         result);
    };
    for (const Mode mode : compiling_modes) {
      INFO("seed " << seed << ", " << mode.name() << "\n" << text << claim(value));
      Runner runner(mode, text);
      CHECK(runner.accepts(claim(value)));
      CHECK_FALSE(runner.accepts(claim("Succ (" + value + ")")));
    }
  }
  CHECK(compared > seeds / 2);
}

}  // namespace
}  // namespace pi::testing
